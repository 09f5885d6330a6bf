import { Random } from "../../../core/numeric/random.ts";
import { tableFile } from "../../validation/notebook.ts";
import type { AnalysisRequest } from "../../../core/run.ts";
import { distancesTo, excitedEvents, uniformPoints, UNIT_SQUARE } from "../data.ts";
import { type BenchRow, tenTimes } from "../row.ts";

const NEIGHBOURS = 50;

function curveOf(statistic: string): (count: number) => AnalysisRequest {
  return (count) => {
    const r = statistic === "K" ? distancesTo(Math.sqrt(NEIGHBOURS / (Math.PI * count))) : undefined;
    return { analysis: "curve", data: uniformPoints(count), params: { window: UNIT_SQUARE, statistic, r } };
  };
}

function selfExciting(count: number): AnalysisRequest {
  const { data, period } = excitedEvents(count);
  return { analysis: "fit-intensity", data, params: { period, selfTerms: 1, bootstrap: 0 } };
}

function growthRow(job: string, requestFor: (count: number) => AnalysisRequest): BenchRow {
  return { job, measure: () => tenTimes(requestFor, 1e6, { max: 15, megabytes: 1000 }) };
}

/** Each places point i of about `count`, in a window that is given with it. */
const AWKWARD: Record<string, (count: number, random: Random) => [window: number[], place: (i: number) => number[]]> = {
  "clustered": (count, random) => {
    const centres = Array.from({ length: count / 100 }, () => [random.uniform(), random.uniform()]),
      spread = 0.2 / Math.sqrt(count);
    return [
      [-0.1, 1.1, -0.1, 1.1],
      (i) => centres[i % centres.length].map((centre) => centre + spread * random.normal()),
    ];
  },
  "gridded": (count) => {
    const side = Math.ceil(Math.sqrt(count));
    return [UNIT_SQUARE, (i) => [i % side / side, Math.floor(i / side) / side]];
  },
  "duplicated": (count, random) => {
    const places = Array.from({ length: count / 10 }, () => [random.uniform(), random.uniform()]);
    return [UNIT_SQUARE, (i) => places[i % places.length]];
  },
  "long, thin": (count, random) => [[0, count / 100, 0, 1], () => [random.uniform() * count / 100, random.uniform()]],
};

/** The three curves of `classify`, with one simulation, so that the data's own cost shows. */
function awkwardRow(kind: string): BenchRow {
  function requestFor(count: number): AnalysisRequest {
    const [window, place] = AWKWARD[kind](count, new Random(1, kind)),
      places = Array.from({ length: count }, (_, i) => place(i));
    const r = distancesTo(Math.sqrt(NEIGHBOURS * window[1] / (Math.PI * count)));
    const data = tableFile({ x: places.map(([x]) => x), y: places.map(([, y]) => y) });
    return { analysis: "classify", data, params: { window, r, simulations: 1, explain: false } };
  }
  return { job: `AG, L and G of 300,000 ${kind} points`, measure: () => tenTimes(requestFor, 3e5, { max: 15 }) };
}

export const rows: BenchRow[] = [
  growthRow("AG-curve of a million points", curveOf("ag")),
  growthRow("G of a million points", curveOf("G")),
  growthRow(`K of a million points, to ${NEIGHBOURS} neighbours`, curveOf("K")),
  growthRow("Self-exciting fit of a million events", selfExciting),
  ...Object.keys(AWKWARD).map(awkwardRow),
];
