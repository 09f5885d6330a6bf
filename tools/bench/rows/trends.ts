import type { Source } from "../../../core/data/types.ts";
import { Random } from "../../../core/numeric/random.ts";
import type { AnalysisRequest } from "../../../core/run.ts";
import { dataFile, tableFile } from "../../validation/notebook.ts";
import { UNIT_SQUARE } from "../data.ts";
import { type BenchRow, checkAgreement, costBeside, fasterThan, jobTime, rTime, tenTimes } from "../row.ts";

const READ_BEI = `readGrid <- function(path) {
    head <- read.table(path, nrows = 6, row.names = 1)[, 1]; size <- head[5]
    values <- as.matrix(read.table(path, skip = 6))[head[2]:1, ]
    im(values, xrange = head[3] + c(0, head[1]) * size, yrange = head[4] + c(0, head[2]) * size)
  }
  table <- read.csv(files[1]); trees <- ppp(table$x, table$y, c(0, 1000), c(0, 500))
  maps <- list(elevation = readGrid(files[2]), slope = readGrid(files[3]))`;

async function beiAgainstPpm() {
  const [data, ...inputs] = ["bei.csv", "bei-elevation.asc", "bei-slope.asc"].map(dataFile);
  const ours = await jobTime({
    analysis: "fit-trend",
    data,
    inputs,
    params: { window: [0, 1000, 0, 500], bootstrap: 0 },
  });
  const theirs = await rTime(READ_BEI, "coef(ppm(trees ~ elevation + slope, data = maps))", data, ...inputs);
  checkAgreement("The coefficients", ours.value.tables.coefficients.estimate as number[], theirs.value, 0.01);
  return fasterThan("spatstat `ppm`", theirs.seconds, ours.seconds, 5);
}

/** Independent points that grow denser towards the east. */
function slopingPoints(count: number): Source {
  const random = new Random(1, "slope", count), column = () => new Float64Array(count).map(() => random.uniform());
  return tableFile({ x: column().map((u) => Math.log1p(2 * u) / Math.log(3)), y: column() });
}

function growthRow(analysis: string): BenchRow {
  const requestFor = (count: number): AnalysisRequest => ({
    analysis,
    data: slopingPoints(count),
    params: { window: UNIT_SQUARE },
  });
  return {
    job: `\`${analysis}\` of a million points`,
    measure: () => tenTimes(requestFor, 1e6, { max: 12, megabytes: 1000 }),
  };
}

/** The whole of `classify` beside its first test alone. */
function secondTestsRow(job: string, data: () => Source, params: Record<string, unknown>, max: number): BenchRow {
  async function measure() {
    const time = async (explain: boolean) =>
      (await jobTime({ analysis: "classify", data: data(), params: { ...params, explain } })).seconds;
    return costBeside("The first test alone", await time(false), await time(true), max);
  }
  return { job, measure };
}

/** Clusters on pixels, some of them repeated, with no window: every check of a plain pattern is made, and survived. */
function awkwardClusters(): Source {
  const random = new Random(1, "awkward"), x: number[] = [], y: number[] = [];
  for (let cluster = 0; cluster < 100; cluster++) {
    const centre = [Math.sqrt(random.uniform()), random.uniform()];
    for (let i = 0; i < 10; i++) {
      [x, y].forEach((column, axis) => column.push(Math.round(500 * (centre[axis] + 0.02 * random.normal()))));
    }
  }
  return tableFile({ x, y });
}

export const rows: BenchRow[] = [
  { job: "The bei trees on two maps, `bootstrap` 0", measure: beiAgainstPpm },
  growthRow("density"),
  growthRow("fit-trend"),
  secondTestsRow("`classify` with its checks, nothing found", () => dataFile("japanese-pines.csv"), {
    window: UNIT_SQUARE,
  }, 1.2),
  secondTestsRow("`classify` with its checks, 1,000 clustered points", awkwardClusters, {}, 4),
];
