import type { AnalysisRequest } from "../../../core/run.ts";
import { formatNumber } from "../../../core/text/format.ts";
import { runCommand } from "./command-line.ts";
import { distancesTo, excitedEvents, uniformPoints, UNIT_SQUARE } from "./data.ts";
import type { Engines } from "./run-race.ts";
import { medianSeconds, showRatio, showTime, timeJob } from "./timing.ts";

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

/** Ten times the data: the time of a job in the pool, and the peak memory of a whole `stipple run`. */
export async function growth({ all }: Engines): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [Job, requestFor] of Object.entries(GROWING)) {
    const small = requestFor(1e5), large = requestFor(1e6);
    const [short, long] = await medianSeconds(5, () => timeJob(all, small), () => timeJob(all, large));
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
