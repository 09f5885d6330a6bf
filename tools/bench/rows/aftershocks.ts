import type { AnalysisRequest } from "../../../core/run.ts";
import { branchingCatalogue, catalogueFile, TYPICAL_ETAS } from "../../validation/aftershocks/catalogues.ts";
import { networkFile, networkOptions, type NetworkTruth } from "../../validation/networks/simulated-network.ts";
import { plainPass } from "../data.ts";
import { type BenchRow, checkAgreement, costBeside, jobTime, tenTimes, threadTime } from "../row.ts";

function catalogueOf(count: number): { times: Float64Array; request: AnalysisRequest } {
  const shocks = branchingCatalogue(TYPICAL_ETAS, 1.5 * count, 1).slice(0, count),
    times = Float64Array.from(shocks, ({ time }) => time);
  const params = { period: [0, Math.ceil(times[count - 1])] };
  return { times, request: { analysis: "fit-etas", data: catalogueFile(shocks), params } };
}

async function passTime(times: Float64Array): Promise<number> {
  const passes = 50, end = times[times.length - 1];
  return (await threadTime(() => Array.from({ length: passes }, () => plainPass(times, end, 0.5, 0.4, 2)))).seconds /
    passes;
}

function fitOf(count: number): BenchRow {
  return {
    job: `ETAS fit with its comparisons and tables, ${count.toLocaleString("en-US")} events`,
    async measure() {
      const { times, request } = catalogueOf(count), { seconds, value: { summary } } = await jobTime(request);
      checkAgreement("p and α", [Number(summary.p), Number(summary.alpha)], [TYPICAL_ETAS.p, TYPICAL_ETAS.alpha], 0.04);
      return costBeside("A plain pass", await passTime(times), seconds, 400);
    },
  };
}

/** Each of its series has about 500 events, and four in five drive another. */
export function networkOf(series: number): AnalysisRequest {
  const links = Array.from({ length: 0.8 * series }, (_, from): [number, number, number] => [from, from + 3, 0.25]);
  const truth: NetworkTruth = { series, mu: 0.6, decay: 10, selfMass: 0.2, links, end: 500 };
  return { analysis: "fit-network", data: networkFile(truth, 1), params: networkOptions(truth) };
}

/** Twice the series have four times the links, each over twice the events. */
const network: BenchRow = {
  job: "Network of 50 series, 25,000 events, with its tests and checks",
  async measure() {
    const whole = await jobTime(networkOf(50)), half = await jobTime(networkOf(25));
    checkAgreement("The number of links", [Number(whole.value.summary.links)], [40], 0.2);
    return costBeside("25 series", half.seconds, whole.seconds, 10);
  },
};

export const rows: BenchRow[] = [
  fitOf(20_000),
  {
    job: "ETAS fit, a million events",
    measure: () => tenTimes((count) => catalogueOf(count).request, 1e6, { max: 12, megabytes: 1000 }),
  },
  network,
];
