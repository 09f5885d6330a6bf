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

export const rows: BenchRow[] = [
  growthRow("AG-curve of a million points", curveOf("ag")),
  growthRow("G of a million points", curveOf("G")),
  growthRow(`K of a million points, to ${NEIGHBOURS} neighbours`, curveOf("K")),
  growthRow("Self-exciting fit of a million events", selfExciting),
];
