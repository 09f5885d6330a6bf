import { openData } from "../../../core/data/open-data.ts";
import type { Source } from "../../../core/data/types.ts";
import { Random } from "../../../core/numeric/random.ts";
import { findAnalysis } from "../../../core/registry.ts";
import type { AnalysisRequest } from "../../../core/run.ts";
import { Context } from "../../../core/tasks/context.ts";
import { inlineHost } from "../../../core/tasks/host.ts";
import { prepareStep } from "../../../core/workflows/steps.ts";
import { dataFile, tableFile } from "../../validation/notebook.ts";
import { UNIT_SQUARE } from "../data.ts";
import {
  type BenchRow,
  checkAgreement,
  costBeside,
  fasterThan,
  jobTime,
  jobTimesInTurn,
  type Measurement,
  rTime,
  tenTimes,
  threadTime,
} from "../row.ts";
import { showRatio } from "../timing.ts";

const READ_BEI = `readGrid <- function(path) {
    head <- read.table(path, nrows = 6, row.names = 1)[, 1]; size <- head[5]
    values <- as.matrix(read.table(path, skip = 6))[head[2]:1, ]
    im(values, xrange = head[3] + c(0, head[1]) * size, yrange = head[4] + c(0, head[2]) * size)
  }
  table <- read.csv(files[1]); trees <- ppp(table$x, table$y, c(0, 1000), c(0, 500))
  maps <- list(elevation = readGrid(files[2]), slope = readGrid(files[3]))`;

/** The files take as long to read as the fit does, and the peer's clock starts after that. So does this one. */
async function beiAgainstPpm(): Promise<Measurement> {
  const [data, ...inputs] = ["bei.csv", "bei-elevation.asc", "bei-slope.asc"].map(dataFile), window = [0, 1000, 0, 500];
  const opened = await openData({ data, inputs }, { window }, 1, ["map"]);
  const fit = await threadTime(() =>
    prepareStep(findAnalysis("fit-trend"), opened, { bootstrap: 0 }).run(new Context(inlineHost(), 1))
  );
  const whole = await jobTime({ analysis: "fit-trend", data, inputs, params: { window, bootstrap: 0 } });
  const theirs = await rTime(READ_BEI, "coef(ppm(trees ~ elevation + slope, data = maps))", data, ...inputs);
  checkAgreement("The coefficients", whole.value.tables.coefficients.estimate as number[], theirs.value, 0.01);
  const race = fasterThan("spatstat `ppm`", theirs.seconds, fit.seconds, 5);
  return { ...race, outcome: `${race.outcome}; ${showRatio(theirs.seconds / whole.seconds)} from the files' bytes` };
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
    const request = (explain: boolean) => ({ analysis: "classify", data: data(), params: { ...params, explain } });
    const [alone, checked] = await jobTimesInTurn(request(false), request(true));
    return costBeside("The first test alone", alone.seconds, checked.seconds, max);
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
