import { fileURLToPath } from "node:url";
import type { Source } from "../../../core/data/types.ts";
import { Random } from "../../../core/numeric/random.ts";
import type { Cell } from "../../../core/results/result.ts";
import type { AnalysisRequest } from "../../../core/run.ts";
import { serialise } from "../../../workers/engine/serialise.ts";
import { bounded } from "../../bounds.ts";
import { tableFile } from "../../validation/notebook.ts";
import { excitedEvents, UNIT_SQUARE } from "../data.ts";
import type { BenchRow } from "../row.ts";
import type { MemoryUse } from "../run-once.ts";
import { showRatio } from "../timing.ts";

type Job = Omit<AnalysisRequest, "analysis">;
type Columns = Record<string, (row: number, random: Random) => Cell>;

/** Less than this cannot be told from the compiler's memory and the collector's slack, and counts as this much. */
const FLOOR_MEGABYTES = 25;

const rounded = (value: number): number => Math.round(1e7 * value) / 1e7;
const uniform = (_: number, random: Random): number => rounded(random.uniform());

function file(rows: number, columns: Columns): Source {
  const random = new Random(1, "memory");
  const cells = Object.entries(columns).map((
    [name, cell],
  ) => [name, Array.from({ length: rows }, (_, i) => cell(i, random))]);
  return tableFile(Object.fromEntries(cells));
}

function points(count: number, params: Job["params"], more: Columns = {}): Job {
  return { data: file(count, { x: uniform, y: uniform, ...more }), params: { window: UNIT_SQUARE, ...params } };
}

function events(count: number, params: Job["params"], more: Columns = {}): Job {
  const { times, period } = excitedEvents(count);
  return { data: file(count, { time: (row) => rounded(times[row]), ...more }), params: { period, ...params } };
}

function withInput(count: number, params: Job["params"]): Job {
  return {
    ...events(count, params),
    inputs: [file(count, { time: (row, random) => rounded(0.4 * (row + random.uniform())) })],
  };
}

/** Clusters of ten, each in a small square. */
function clustered(count: number, params: Job["params"]): Job {
  const near = (axis: string) => (row: number, random: Random) =>
    rounded(0.99 * new Random(1, axis, Math.floor(row / 10)).uniform() + 0.1 / Math.sqrt(count) * random.uniform());
  return points(count, params, { x: near("x"), y: near("y") });
}

const groupsOf = (count: number) => (row: number) => `g${row % count}`;
const batch = (analysis: string, params: Job["params"]) => ({ groupBy: "image", analysis, params });

/** Each starts with its analysis's name. Where it can be done in seconds, the size makes the memory that of the data. */
export const JOBS: Record<string, () => Job> = {
  "batch: Delaunay graphs of 30 groups of 10,000 points": () =>
    points(3e5, batch("graph", { graph: "delaunay" }), { image: groupsOf(30) }),
  "batch: G of 1,000 groups of 50 points": () =>
    points(5e4, batch("curve", { statistic: "G" }), { image: groupsOf(1000) }),
  "batch: maps of density of 200 groups": () =>
    points(2e4, batch("density", { bandwidth: 0.1 }), { image: groupsOf(200) }),
  "simulate: 300,000 points in 8 dimensions": () => ({
    params: { model: { name: "uniform", n: 3e5 }, window: Array(4).fill(UNIT_SQUARE).flat() },
  }),
  "graph: Delaunay, 200,000 points": () => points(2e5, { graph: "delaunay" }),
  "graph: spanning tree, 200,000 points": () => points(2e5, { graph: "mst" }),
  "dendrogram: 200,000 points": () => points(2e5, { linkage: "single" }),
  "curve: G of 500,000 points": () => points(5e5, { statistic: "G" }),
  "classify: 200,000 points": () => points(2e5, { statistics: ["G"], simulations: 19, explain: false }),
  "classify: 19,999 simulations": () => points(30, { simulations: 19_999, explain: false }),
  "density: 300,000 points": () => points(3e5, { bandwidth: 0.02 }),
  "find-clusters: 200,000 points": () => clustered(2e5, { simulations: 0 }),
  "fit-trend: 300,000 points": () => points(3e5, { trend: 1, bootstrap: 0 }),
  "fit-cluster: 100,000 points": () => clustered(1e5, { model: "thomas", bootstrap: 0, simulations: 0 }),
  "fit-potential: 300 points": () =>
    points(300, { potential: "gaussian", likelihood: "virial", bootstrap: 0, posteriorDraws: 200 }),
  "compare-types: 100,000 points": () => points(1e5, { null: "labelling", simulations: 19 }, { type: groupsOf(2) }),
  "mark-dependence: 20,000 points": () =>
    points(2e4, { simulations: 19, columns: { mark: "size" } }, { size: uniform }),
  "space-time: 50,000 points": () => points(5e4, { simulations: 19, period: [0, 1] }, { time: uniform }),
  "compare-groups: 400 images of 500 points": () =>
    points(2e5, { replicate: "image", condition: "drug" }, { image: groupsOf(400), drug: groupsOf(2) }),
  "explore: 20,000 clustered points": () => clustered(2e4, { simulations: 19, bootstrap: 0 }),
  "fit-intensity: 200,000 events": () => events(2e5, { selfTerms: 1, bootstrap: 0 }),
  "causality: two series of 50,000 events": () => withInput(5e4, { maxTerms: 1, bootstrap: 0 }),
  "fit-etas: 20,000 events": () =>
    events(2e4, { bootstrap: 0 }, { mag: (_, random) => rounded(3 - Math.log10(1 - random.uniform())) }),
  "fit-network: 5 series of 2,000 events": () => events(1e4, { bootstrap: 0 }, { type: groupsOf(5) }),
  "power: 9,999 simulations a trial": () => ({
    params: { model: { name: "uniform", n: 30 }, trials: 2, simulations: 9999 },
  }),
  "edge-theory: its defaults": () => ({}),
  "ag-theory: 1,000 points": () => ({ params: { points: 1000, simulations: 199 } }),
  "ag-sweep: up to 20,000 points": () => ({ params: { values: [1000, 20_000], simulations: 20 } }),
  "palm-theory: a Thomas process": () => ({ params: { model: { name: "thomas", mu: 20, nu: 15, sigma: 0.03 } } }),
};

export async function runAlone(job: string): Promise<MemoryUse> {
  const path = Deno.makeTempFileSync(), { params, ...files } = JOBS[job]();
  try {
    Deno.writeFileSync(path, serialise({ analysis: job.split(":")[0], ...files, params: { seed: 1, ...params } }));
    const youngSpace = "--v8-flags=--min-semi-space-size=16,--max-semi-space-size=16";
    const args = ["run", "-A", youngSpace, fileURLToPath(new URL("../run-once.ts", import.meta.url)), path];
    const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
    if (!success) throw new Error(new TextDecoder().decode(stderr));
    return JSON.parse(new TextDecoder().decode(stdout));
  } finally {
    Deno.removeSync(path);
  }
}

export const rows: BenchRow[] = Object.keys(JOBS).map((job) => ({
  job,
  async measure() {
    const { cost, seconds, megabytes, resultBytes } = await runAlone(job),
      estimate = (cost.bytes + cost.bytesPerWorker) / 1e6;
    // A result that grows with the data must be foreseen, so that one too large is refused at the start.
    if (resultBytes > Math.max(1.5e6, 2 * (cost.resultBytes ?? 0))) {
      throw new Error(`${job}: the result was not foreseen.`);
    }
    const ratio = Math.max(estimate, FLOOR_MEGABYTES) / Math.max(megabytes, FLOOR_MEGABYTES);
    return {
      seconds,
      beside: `It took ${Math.round(megabytes)} MB`,
      outcome: `Estimated at ${Math.round(estimate)} MB: ${bounded(ratio, { min: 0.5, max: 2 }, showRatio)} as much`,
    };
  },
}));
