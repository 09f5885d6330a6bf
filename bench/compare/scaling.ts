import type { AnalysisRequest } from "../../core/analyses/run-analysis.ts";
import { formatNumber } from "../../core/format.ts";
import { quantile } from "../../core/numeric/summaries.ts";
import type { Engine } from "../../workers/engine.ts";
import { runCommand } from "./command-line.ts";
import { distancesTo, excitedEvents, uniformPoints, UNIT_SQUARE } from "./data.ts";
import type { Engines } from "./run-race.ts";
import { showRatio, showTime, timeJob } from "./timing.ts";

type Row = Record<string, string>;

const NEIGHBOURS = 50;

function curveOf(statistic: string): (count: number) => AnalysisRequest {
  return (count) => {
    const r = statistic === "K" ? distancesTo(Math.sqrt(NEIGHBOURS / (Math.PI * count))) : undefined;
    return { analysis: "curve", data: uniformPoints(count), params: { window: UNIT_SQUARE, statistic, r } };
  };
}

const GROWING: Record<string, (count: number) => AnalysisRequest> = {
  "AG-curve": curveOf("ag"),
  "G": curveOf("G"),
  [`K, to ${NEIGHBOURS} neighbours`]: curveOf("K"),
  "Self-exciting fit": (count) => {
    const { data, period } = excitedEvents(count);
    return { analysis: "fit-intensity", data, params: { period, selfTerms: 1, bootstrap: 0 } };
  },
};

/** The median of five runs of each, taken in turn after one to warm up. */
async function alternate(...jobs: [Engine, AnalysisRequest][]): Promise<number[]> {
  const times = jobs.map((): number[] => []);
  for (let round = 0; round <= 5; round++) {
    for (const [i, job] of jobs.entries()) times[i].push((await timeJob(...job)).seconds);
  }
  return times.map((seconds) => quantile(seconds.slice(1), 0.5));
}

/** Ten times the data: the time of a job in the pool, and the peak memory of a whole `stipple run`. */
export async function growth({ all }: Engines): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [Job, requestFor] of Object.entries(GROWING)) {
    const small = requestFor(1e5), large = requestFor(1e6);
    const [short, long] = await alternate([all, small], [all, large]);
    const peak = async (request: AnalysisRequest) => `${formatNumber((await runCommand(request)).megabytes)} MB`;
    rows.push({
      Job,
      "100,000": `${showTime(short)}, ${await peak(small)}`,
      "1,000,000": `${showTime(long)}, ${await peak(large)}`,
      "Ratio of times": showRatio(long / short),
    });
  }
  return rows;
}

export async function sharing({ all, one }: Engines): Promise<Row> {
  const request = {
    analysis: "classify",
    data: uniformPoints(1000),
    params: { window: UNIT_SQUARE, simulations: 4999 },
  };
  const [together, alone] = await alternate([all, request], [one, request]);
  return {
    Measure: `${all.status().workers} workers beside one: \`classify\`, 1,000 points, 4,999 simulations`,
    Result: `${showRatio(alone / together)} (${showTime(together)} and ${showTime(alone)})`,
  };
}
