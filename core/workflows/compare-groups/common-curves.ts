import type { Pattern } from "../../data/types.ts";
import { unitBallVolume } from "../../numeric/special.ts";
import { quantile } from "../../numeric/summaries.ts";
import { type CurveSet, curveSetEstimator, planCurves } from "../../curves/curve-set.ts";
import { type CurveSettings, summaryFunction } from "../../curves/summary-function.ts";
import { defineTask } from "../../tasks/task.ts";
import { ALIKE, conditionMeans, countOf, disparity, drawPoints, patternIntensity } from "./balance.ts";
import type { Experiment } from "./replicates.ts";

/** With fewer pairs than this to count, a curve's value depends on the number of points as well as their arrangement. */
const FEWEST_PAIRS = 5;

/** Where conditions differ in their numbers of points, the shortest distance at which counts of pairs are comparable. */
function shortestComparable(design: Experiment): number {
  if (disparity(design, countOf) <= ALIKE) return 0;
  const { dimension } = design.replicates[0].pattern;
  const pairsPerVolume = Math.min(
    ...conditionMeans(design, (pattern) => patternIntensity(pattern) * (pattern.count - 1) / 2),
  );
  return (FEWEST_PAIRS / pairsPerVolume / unitBallVolume(dimension)) ** (1 / dimension);
}

/** One set of curves for each replicate, all at the same distances and with the same smoothing. */
export function planCommonCurves(design: Experiment, statistics: string[], settings: CurveSettings): CurveSet[] {
  const own = design.replicates.map(({ pattern }) => planCurves(pattern, statistics, settings));
  const shortest = settings.r ? 0 : shortestComparable(design);
  const common = own[0].curves.map(({ statistic }, index) => {
    const plans = own.map(({ curves }) => curves[index]);
    const byReach = plans.map(({ at }) => at).sort((a, b) => a.at(-1)! - b.at(-1)!), [least] = byReach;
    // Counts of pairs are sound only as far as the smallest window allows; the other curves merely level off.
    const at = summaryFunction(statistic).family.name === "pairs"
      ? least.filter((r) => r >= Math.min(shortest, 0.75 * least.at(-1)!))
      : byReach[byReach.length >> 1];
    return { at, bandwidth: quantile(plans.map(({ bandwidth = 0 }) => bandwidth), 0.5) };
  });
  return own.map((set) => ({ ...set, curves: set.curves.map((plan, index) => ({ ...plan, ...common[index] })) }));
}

/** Task i measures pattern i, on as many of its points as its set was planned for. */
export const measureReplicates = defineTask(
  "measure-replicates",
  ({ sets, patterns }: { sets: CurveSet[]; patterns: Pattern[] }) => (random, index) =>
    curveSetEstimator(sets[index])({ coordinates: drawPoints(patterns[index], sets[index].count, random) }),
);
