import { sum } from "../../../numeric/summaries.ts";
import type { SiblingDensity } from "../model/sibling-density.ts";
import type { CompressedPairs, PalmNodes } from "./compress-pairs.ts";
import type { DistanceNodes } from "./distance-histogram.ts";

/** The best Palm intensity `lambda` + `siblings` × density for one sibling density, in units of the range. */
export interface CriterionFit {
  /** The rise in Palm log-likelihood, or the fall in contrast, from a Poisson process. */
  improvement: number;
  lambda: number;
  siblings: number;
}

export type Criterion = (density: SiblingDensity) => CriterionFit;

/** Some pairs must be left to unrelated points, or μ would be 0. */
const MAX_SIBLINGS = 1 - 1e-9;

export function integrateOver({ distances, weights }: DistanceNodes, f: (r: number) => number): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i] * f(distances[i]);
  return total;
}

/** The share that maximises Σ w log(1 + share × excess) − share × cost, by Newton's method within a bracket. */
function bestShare(weights: Float64Array, excess: Float64Array, cost: number, start: number): number {
  let low = 0, high = MAX_SIBLINGS, share = start;
  for (let step = 0; step < 100; step++) {
    let slope = -cost, curvature = 0;
    for (let i = 0; i < weights.length; i++) {
      const term = excess[i] / (1 + share * excess[i]);
      slope += weights[i] * term;
      curvature += weights[i] * term * term;
    }
    if (slope > 0) low = share;
    else high = share;
    if (high - low <= 1e-12 * high) break;
    const newton = share + slope / curvature;
    if (Math.abs(newton - share) < 1e-7 * Math.min(share, 1 - share)) return newton;
    if (share === 0) share = high / 8;
    else if (newton > low && newton < high) share = newton;
    else share = step === 0 && low === 0 ? 0 : (low + high) / 2;
  }
  return share;
}

/**
 * The Palm likelihood, maximised over ν, and over λ unless that is given. A free λ makes the expected number of pairs
 * the number seen, so either way there is one unknown: the share of them that are siblings.
 */
export function palmCriterion({ pairs, exposure }: PalmNodes, lambda?: number): Criterion {
  const { distances, weights } = pairs, excess = new Float64Array(weights.length);
  const count = sum(weights), area = sum(exposure.weights);
  // Siblings displace unrelated pairs where λ is free, and add to the expected number where it is not.
  const [level, displaced, cost] = lambda === undefined ? [count / area, 1, 0] : [lambda, 0, count];
  // A search asks about one density after another that is much like it.
  let share = 0;
  return (density) => {
    const mass = integrateOver(exposure, density), scale = count / (mass * level);
    for (let i = 0; i < excess.length; i++) excess[i] = density(distances[i]) * scale - displaced;
    share = bestShare(weights, excess, cost, share < 0.99 ? share : 0);
    let improvement = -share * cost;
    for (let i = 0; i < excess.length; i++) improvement += weights[i] * Math.log(1 + share * excess[i]);
    return { improvement, lambda: (1 - share * displaced) * level, siblings: share * count / mass };
  };
}

/** The log-likelihood, in the data's own unit, of a constant Palm intensity: the best, or `lambda` per squared range. */
export function poissonPalmLikelihood({ count, fine }: CompressedPairs, range: number, lambda?: number): number {
  const area = sum(fine.exposure.weights), level = lambda ?? count / area;
  return (count === 0 ? 0 : count * Math.log(level / (range * range))) - level * area;
}
