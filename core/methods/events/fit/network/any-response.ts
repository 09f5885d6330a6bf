import { type MonteCarloOutcome, monteCarloTest } from "../../../../inference/monte-carlo-test.ts";
import { logSteps } from "../../../../numeric/summaries.ts";
import type { Context } from "../../../../tasks/context.ts";
import { defineTask } from "../../../../tasks/task.ts";
import { type MergedSeries, scatterEvents } from "./merged-series.ts";
import { SharedPass } from "./shared-pass.ts";

export interface AnyResponse extends MonteCarloOutcome<number> {
  /** Roughly that of the clearest response. */
  decay: number;
}

interface Screen {
  merged: MergedSeries;
  decays: number[];
}

/** Decays in steps of about this ratio, from one end of a range to the other. */
export function decaysByRatio([low, high]: [number, number], ratio: number): number[] {
  return low === high
    ? [low]
    : [...logSteps(low, high, Math.max(3, 1 + Math.round(Math.log(high / low) / Math.log(ratio))))];
}

/**
 * How far the events of any series follow those of any, itself included, more or less often than chance: the log of the
 * sum, over pairs and decays, of a likelihood ratio for the pair's weighted count. It needs no fit.
 */
function responseEvidence({ merged, decays }: Screen): { evidence: number; decay: number } {
  const pass = new SharedPass(merged), size = merged.seriesCount, seen = new Float64Array(size);
  let top = 0, total = 0, clearest = decays[0];
  for (const decay of decays) {
    pass.compute(decay);
    for (const knots of pass.eventKnots) {
      seen.fill(0);
      for (const knot of knots) {
        const reach = pass.reachOf(knot), row = pass.previous[knot] * size;
        for (let k = 0; reach > 0 && k < size; k++) seen[k] += reach * pass.sums[row + k];
      }
      seen.forEach((observed, k) => {
        const expected = pass.integrals[k] * knots.length / pass.duration;
        if (expected === 0) return;
        // Exponential weights give the sum a variance of decay / 2 times its mean.
        const logRatio = ((observed && observed * Math.log(observed / expected)) - observed + expected) * 2 / decay;
        total = logRatio > top ? 1 + total * Math.exp(top - logRatio) : total + Math.exp(logRatio - top);
        if (logRatio > top) [top, clearest] = [logRatio, decay];
      });
    }
  }
  return { evidence: top + Math.log(total), decay: clearest };
}

/** A range less its fastest part, as far as no pair shows anything there: those decays cost the most to fit. */
export function withoutBlankDecays(merged: MergedSeries, [low, high]: [number, number]): [number, number] {
  const decays = decaysByRatio([low, high], 3), noise = 2 * Math.log(merged.seriesCount) + 4;
  const rate = merged.times.length / (merged.trialStarts.length - 1) / (merged.period[1] - merged.period[0]);
  const last = decays.findLastIndex((decay) =>
    decay <= 3 * rate || responseEvidence({ merged, decays: [decay] }).evidence > noise
  );
  return [low, decays[Math.max(2, last + 1)] ?? high];
}

const scatteredTask = defineTask(
  "network-without-responses",
  ({ merged, decays }: Screen) => (random) =>
    responseEvidence({ merged: scatterEvents(merged, random), decays }).evidence,
);

/** Against independent series at constant rates. Without a response there is no decay, and χ² would not apply. */
export async function testAnyResponse(
  merged: MergedSeries,
  decayRange: [number, number],
  plan: { simulations: number; alpha: number },
  context: Context,
): Promise<AnyResponse> {
  const input = { merged, decays: decaysByRatio(decayRange, 6) }, stage = "Testing for any response by simulation";
  context.progress({ stage });
  const { evidence: observed, decay } = responseEvidence(input);
  const outcome = await monteCarloTest({
    ...plan,
    task: scatteredTask,
    input,
    statistic: (evidence) => evidence,
    observed,
    stage,
  }, context);
  return { ...outcome, decay };
}
