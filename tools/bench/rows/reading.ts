import { fileURLToPath } from "node:url";
import { bounded } from "../../bounds.ts";
import { distancesTo, uniformPoints, UNIT_SQUARE } from "../data.ts";
import { type BenchRow, checkAgreement, costBeside, fasterThan, jobTime, rTime } from "../row.ts";
import { MAP_WRITERS, POINT_WRITERS, samplePoints } from "../sample-files.ts";
import { showRatio } from "../timing.ts";

const POINTS = 300_000, CELLS = 1e7, GROWTH = 12;

/** Reads a file in a process of its own, after a small one of its kind has loaded the reader: the middle of three runs. */
async function readAlone(small: Uint8Array, bytes: Uint8Array): Promise<{ seconds: number; megabytes: number }> {
  const folder = Deno.makeTempDirSync(), paths = [`${folder}/small`, `${folder}/file`];
  try {
    [small, bytes].forEach((file, i) => Deno.writeFileSync(paths[i], file));
    const args = ["run", "-A", fileURLToPath(new URL("../read-once.ts", import.meta.url)), ...paths];
    const runs = await Array.fromAsync({ length: 3 }, async () => {
      const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
      const measured = JSON.parse(new TextDecoder().decode(stdout).trim().split("\n")[1]);
      if (measured.refusal) throw new Error(measured.refusal);
      return measured;
    });
    return runs.sort((a, b) => a.seconds - b.seconds)[1];
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

function growthRow(job: string, write: (size: number) => Uint8Array, size: number): BenchRow {
  return {
    job,
    async measure() {
      const small = write(200),
        short = await readAlone(small, write(size / 10)),
        long = await readAlone(small, write(size));
      const cost = costBeside("A tenth of the data", short.seconds, long.seconds, GROWTH);
      const memory = bounded(long.megabytes / short.megabytes, { max: GROWTH }, showRatio);
      return { ...cost, outcome: `${cost.outcome}, in ${Math.round(long.megabytes)} MB: ${memory} as much` };
    },
  };
}

const fromBytes: BenchRow = {
  job: "G of a million points, from the CSV's bytes",
  async measure() {
    const data = uniformPoints(1e6), r = distancesTo(0.002);
    const ours = await jobTime({
      analysis: "curve",
      data,
      params: { window: UNIT_SQUARE, statistic: "G", correction: "none", r },
    });
    const theirs = await rTime(
      "library(data.table); r <- 0.002 * (1:128) / 128",
      "d <- fread(files[1]); cumsum(tabulate(ceiling(nndist(d$x, d$y) / r[1]), 128)) / nrow(d)",
      data,
    );
    checkAgreement("G", ours.value.tables.curve.observed as number[], theirs.value, 1e-5);
    return fasterThan("data.table `fread` with spatstat `nndist`", theirs.seconds, ours.seconds, 2);
  },
};

export const rows: BenchRow[] = [
  fromBytes,
  ...Object.entries(POINT_WRITERS).map(([format, write]) =>
    growthRow(`${format}, 300,000 points`, (count) => write(samplePoints(count)), POINTS)
  ),
  ...Object.entries(MAP_WRITERS).map(([format, write]) => growthRow(`${format}, ten million cells`, write, CELLS)),
];
