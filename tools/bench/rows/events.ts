import type { AnalysisRequest } from "../../../core/run.ts";
import { tableFile } from "../../validation/notebook.ts";
import { bounded } from "../../bounds.ts";
import { excitedEvents, plainPass } from "../data.ts";
import { type BenchRow, checkAgreement, costBeside, jobTime, jobTimesInTurn, threadTime } from "../row.ts";
import { showTime } from "../timing.ts";

const EVENTS = 100_000, PIECES = 1000;

function selfExciting(data: AnalysisRequest["data"], options: Record<string, unknown>): AnalysisRequest {
  return { analysis: "fit-intensity", data, params: { selfTerms: 1, bootstrap: 0, ...options } };
}

const plainPasses: BenchRow = {
  job: "Self-exciting fit of 100,000 events",
  async measure() {
    const { times, data, period } = excitedEvents(EVENTS), ours = await jobTime(selfExciting(data, { period }));
    const { mu, selfMass, decay, logLikelihood } = ours.value.summary as Record<string, number>;
    const pass = await threadTime(() => plainPass(times, period[1], mu, selfMass, decay));
    checkAgreement("The log-likelihood", [logLikelihood], [pass.value], 1e-9);
    checkAgreement("The decay", [decay], [2], 0.05);
    const outcome = `${bounded(ours.seconds / pass.seconds, { max: 30 })} passes`;
    return { seconds: ours.seconds, beside: `A plain pass: ${showTime(pass.seconds)}`, outcome };
  },
};

/** @param cut The same events in pieces of one length, as a file and its options. */
function brokenUp(job: string, cut: (times: Float64Array, length: number) => AnalysisRequest): BenchRow {
  return {
    job,
    async measure() {
      const { times, data, period } = excitedEvents(EVENTS);
      const [whole, broken] = await jobTimesInTurn(selfExciting(data, { period }), cut(times, period[1] / PIECES));
      checkAgreement(
        "The self mass",
        [Number(broken.value.summary.selfMass)],
        [Number(whole.value.summary.selfMass)],
        0.03,
      );
      return costBeside("Unbroken", whole.seconds, broken.seconds, 2);
    },
  };
}

const trials = brokenUp("The same events as 1,000 trials", (times, length) => {
  const trial = times.map((time) => Math.floor(time / length));
  const data = tableFile({
    trial: trial.map((number) => number + 1),
    time: times.map((time, i) => time - trial[i] * length),
  });
  return selfExciting(data, { period: [0, length], columns: { trial: "trial" } });
});

/** A gap of a hundredth of its length follows each interval. */
const intervals = brokenUp("The same events in 1,000 intervals", (times, length) => {
  const data = tableFile({ time: times.map((time) => time + 0.01 * length * Math.floor(time / length)) });
  return selfExciting(data, {
    period: Array.from({ length: PIECES }, (_, i) => [1.01 * length * i, 1.01 * length * i + length]),
  });
});

export const rows: BenchRow[] = [plainPasses, trials, intervals];
