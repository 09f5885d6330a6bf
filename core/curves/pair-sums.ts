import type { StudyWindow } from "../geometry/window.ts";
import { accumulate, DistanceBins } from "./distance-bins.ts";
import { pairEnds, PairWalk } from "./pair-walk.ts";
import { PlanePairs } from "./plane-pairs.ts";
import type { CurvePlan, Estimator } from "./summary-function.ts";

// Every curve of pairs is one of the two sums here. Both run over ordered pairs (i, j), with the plan's edge weights
// e, its types, and the points' own weights w. Both are scaled by |W| / Σ wᵢwⱼ, taken over all pairs near or far.

/** Σ e wᵢwⱼ over the pairs within each r. */
export function sumPairsWithin(plan: CurvePlan, window: StudyWindow): Estimator {
  const bins = new DistanceBins(plan.at);
  if (PlanePairs.canServe(plan, window, bins)) {
    const pairs = new PlanePairs(plan, window, bins);
    return (points) => pairs.estimate(points);
  }
  const pairs = new PairWalk(plan, window, bins, bins.reach);
  return (points) => {
    const steps = new Float64Array(bins.count + 1);
    const factors = pairs.walk(pairEnds(points, plan), (distances, weights, found, usable) => {
      let total = 0;
      for (let i = 0; i < found; i++) {
        const bin = bins.firstHolding(distances[i]);
        if (bin >= usable) continue;
        steps[bin] += weights[i];
        total += weights[i];
      }
      steps[usable] -= total;
    });
    accumulate(steps);
    // Weights that were added and taken away again can leave a trace below zero.
    return factors.map((factor, bin) => factor * Math.max(0, steps[bin]));
  };
}

interface SmoothingHooks {
  /** A further factor for each pair, the same from either end. */
  ofPair?(point: number, neighbour: number): number;
  /** Hears of each term: its two points, the index of its r, and its size before scaling. */
  onTerm?(point: number, neighbour: number, bin: number, term: number): void;
}

/** Σ e wᵢwⱼ κ(r − d) at each r, where κ is Epanechnikov's kernel of the plan's bandwidth. */
export function smoothPairs(plan: CurvePlan, window: StudyWindow, { ofPair, onTerm }: SmoothingHooks = {}): Estimator {
  const { at, bandwidth = 0 } = plan, bins = new DistanceBins(at);
  const pairs = new PairWalk(plan, window, bins, bins.reach + bandwidth);
  return (points) => {
    const sums = new Float64Array(at.length);
    const factors = pairs.walk(pairEnds(points, plan), (distances, weights, found, usable, point, neighbours) => {
      for (let i = 0; i < found; i++) {
        const weight = ofPair ? weights[i] * ofPair(point, neighbours[i]) : weights[i];
        for (let bin = bins.firstHolding(Math.max(0, distances[i] - bandwidth)); bin < usable; bin++) {
          const away = (at[bin] - distances[i]) / bandwidth;
          if (away >= 1) break;
          if (away <= -1) continue;
          const term = weight * (1 - away * away);
          sums[bin] += term;
          onTerm?.(point, neighbours[i], bin, term);
        }
      }
    });
    return factors.map((factor, bin) => factor * sums[bin] * 0.75 / bandwidth);
  };
}
