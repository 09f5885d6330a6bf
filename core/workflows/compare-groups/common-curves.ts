import { type CurveSet, curveSetEstimator, planCurves } from "../../curves/curve-set.ts";
import { type CurvePlan, type CurveSettings, summaryFunction } from "../../curves/summary-function.ts";
import { createWindow, shortSide } from "../../geometry/window.ts";
import { unitBallVolume } from "../../numeric/special.ts";
import { quantile, sum } from "../../numeric/summaries.ts";
import { defineTask } from "../../tasks/task.ts";
import { formatQuantity } from "../../text/format.ts";
import {
  ALIKE,
  conditionMeans,
  disparity,
  drawPoints,
  type PatternExperiment,
  type ReplicatePoints,
} from "./balance.ts";
import { setAside } from "./replicates.ts";

/** With fewer pairs than this to count, a curve's value depends on the number of points as well as their arrangement. */
const FEWEST_PAIRS = 5;

/** Of random points, how many pairs lie within a ball of volume 1 of each other. */
function pairsPerVolume({ counts: [first, second], volume }: ReplicatePoints): number {
  return first * (second ?? (first - 1) / 2) / volume;
}

function planOwn(
  { pattern: { window }, counts }: ReplicatePoints,
  statistics: string[],
  settings: CurveSettings,
): CurveSet {
  const count = sum(counts), types = counts.length > 1 ? new Uint16Array(count).fill(1, counts[0]) : undefined;
  return planCurves({ window, count, types }, statistics, { ...settings, types: types && { from: 0, to: 1 } });
}

function countsPairs({ statistic }: Pick<CurvePlan, "statistic">): boolean {
  return summaryFunction(statistic).family.name === "pairs";
}

/** The replicates that have a say in what is typical: all but those with far fewer points than most. */
function typicalOf({ replicates }: PatternExperiment): ReplicatePoints[] {
  const all = replicates.map(({ content }) => content), median = quantile(all.map(({ counts }) => sum(counts)), 0.5);
  return all.filter(({ counts }) => sum(counts) >= median / 4);
}

/** For each curve, the distances and the smoothing that suit the typical replicate. */
function commonPlans(experiment: PatternExperiment, statistics: string[], settings: CurveSettings) {
  const own = typicalOf(experiment).map((points) => planOwn(points, statistics, settings).curves);
  return own[0].map(({ statistic }, index) => {
    const plans = own.map((curves) => curves[index]).sort((a, b) => a.at.at(-1)! - b.at.at(-1)!);
    const bandwidth = quantile(plans.map(({ bandwidth = 0 }) => bandwidth), 0.5);
    return {
      statistic,
      at: plans[countsPairs({ statistic }) ? (plans.length - 1) >> 1 : plans.length >> 1].at,
      bandwidth,
    };
  });
}

/** Sets aside the replicates that are too small, or too sparse, for the distances that suit the typical one. */
export function withoutMisfits(
  experiment: PatternExperiment,
  statistics: string[],
  settings: CurveSettings,
): PatternExperiment {
  const reach = Math.max(...commonPlans(experiment, statistics, settings).map(({ at }) => at.at(-1)!));
  const typical = typicalOf(experiment), { dimension, unit } = typical[0].pattern;
  const sideOf = ({ pattern }: ReplicatePoints): number => shortSide(createWindow(pattern.window));
  const pairsOf = (points: ReplicatePoints): number =>
    pairsPerVolume(points) * unitBallVolume(dimension) * reach ** dimension;
  const leastSide = Math.min(1.5 * reach, quantile(typical.map(sideOf), 0.5) / 3);
  const leastPairs = Math.min(FEWEST_PAIRS, quantile(typical.map(pairsOf), 0.5) / 4);
  const distances = `distances up to ${formatQuantity(reach, unit)}`;
  return setAside(
    experiment,
    (points) =>
      sideOf(points) < leastSide
        ? `a window too small for ${distances}`
        : pairsOf(points) < leastPairs && `being too sparse to have pairs at ${distances}`,
  );
}

/** Where conditions differ in their numbers of points, the shortest distance at which counts of pairs are comparable. */
function shortestComparable(experiment: PatternExperiment): number {
  if (disparity(experiment, "count") <= ALIKE) return 0;
  const { dimension } = experiment.replicates[0].content.pattern;
  return (FEWEST_PAIRS / Math.min(...conditionMeans(experiment, pairsPerVolume)) / unitBallVolume(dimension)) **
    (1 / dimension);
}

/** One set of curves for each replicate, all at the same distances and with the same smoothing. */
export function planCommonCurves(
  experiment: PatternExperiment,
  statistics: string[],
  settings: CurveSettings,
): CurveSet[] {
  const shortest = settings.r ? 0 : shortestComparable(experiment);
  const common = commonPlans(experiment, statistics, settings).map((plan) => {
    const least = countsPairs(plan) ? Math.min(shortest, 0.75 * plan.at.at(-1)!) : 0;
    return { ...plan, at: plan.at.filter((r) => r >= least) };
  });
  return experiment.replicates.map(({ content }) => {
    const set = planOwn(content, statistics, settings);
    return { ...set, curves: set.curves.map((plan, index) => ({ ...plan, ...common[index] })) };
  });
}

/** Task i measures replicate i, on as many of its points as its set was planned for. */
export const measureReplicates = defineTask(
  "measure-replicates",
  ({ sets, replicates }: { sets: CurveSet[]; replicates: ReplicatePoints[] }) => (random, index) =>
    curveSetEstimator(sets[index])(drawPoints(replicates[index], random)),
);
