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

const network: BenchRow = {
  job: "Network of 50 series, 25,000 events, with its tests and checks",
  async measure() {
    const links = Array.from({ length: 40 }, (_, from): [number, number, number] => [from, from + 7, 0.25]);
    const truth: NetworkTruth = { series: 50, mu: 0.6, decay: 10, selfMass: 0.2, links, end: 500 };
    const data = networkFile(truth, 1), options = networkOptions(truth);
    const whole = await jobTime({ analysis: "fit-network", data, params: options });
    checkAgreement("The number of links", [Number(whole.value.summary.links)], [links.length], 0.2);
    // The same model for one output, without any test: the series s1 with the other 49 as inputs.
    const only = (series: number) => ({ filter: [{ column: "unit", equals: `s${series}` }] }),
      others = Array.from({ length: 49 }, (_, i) => i + 2);
    const params = {
      period: options.period,
      selfTerms: 1,
      inputTerms: 1,
      bootstrap: 0,
      ...only(1),
      inputOptions: others.map(only),
    };
    const one = await jobTime({ analysis: "fit-intensity", data, inputs: others.map(() => data), params });
    return costBeside("One series, the others as inputs", one.seconds, whole.seconds, 5);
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
