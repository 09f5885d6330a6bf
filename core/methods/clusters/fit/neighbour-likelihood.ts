import { checkpoint } from "../../../checkpoint.ts";
import { nearestNeighbours } from "../../../geometry/nearest.ts";
import { cubicWeights } from "../../../numeric/cubic-weights.ts";
import { minimise } from "../../../numeric/optimise.ts";
import { evenSteps, mean, sum } from "../../../numeric/summaries.ts";
import { neighbourLaw } from "../model/neighbour-law.ts";
import { distanceSlack, type PairSetting } from "./compress-pairs.ts";
import type { ClusterQuantities } from "./fit-models.ts";

/** How far each point is from its nearest neighbour, or from the boundary where that is nearer. */
export interface NeighbourDistances {
  seen: number[];
  censored: number[];
}

/** Distances of zero are left out: they have no density, or say nothing. */
export function neighbourDistances(
  coordinates: Float64Array,
  { window, periodic }: PairSetting,
  keep = (_point: number) => true,
): NeighbourDistances {
  const found: NeighbourDistances = { seen: [], censored: [] }, slack = distanceSlack(window);
  if (coordinates.length < 4) return found;
  nearestNeighbours(coordinates, 2, { torus: periodic ? window : undefined }).distances.forEach((distance, i) => {
    if (!keep(i)) return;
    const boundary = periodic ? Infinity : window.boundaryDistance(coordinates, i);
    if (Math.min(distance, boundary) <= slack) return;
    if (boundary < distance - slack) found.censored.push(boundary);
    else found.seen.push(distance);
  });
  return found;
}

const LOG_STEP = 0.125;

/** Spreads a weight over the four nodes about a position, as cubic interpolation would read it. */
function spread(weights: number[], position: number, weight: number): void {
  const node = Math.floor(position);
  cubicWeights(position - node).forEach((share, i) => weights[node + i] = (weights[node + i] ?? 0) + weight * share);
}

/**
 * The nearest-neighbour log-likelihood of the share `a`, given the Palm estimates of two Thomas processes. The law is
 * found at a few dozen distances, and the data become weights on those, so its cost does not grow with n.
 */
export function neighbourLikelihood(
  { seen, censored }: NeighbourDistances,
  palm: ClusterQuantities,
): (a: number) => number {
  const { lambda, c1, c2, sigma1, sigma2 } = palm;
  // log(1 − G)/r² and g/(1 − G)/r are smooth in log r, and level below this.
  const floor = Math.min(sigma1, 1 / Math.sqrt(lambda)) / 1000;
  const position = (r: number) => Math.max(0, Math.log(r / floor)) / LOG_STEP;
  const survivalWeights: number[] = [], hazardWeights: number[] = [];
  let constant = 0;
  for (const r of [...seen, ...censored]) spread(survivalWeights, position(r), r * r);
  for (const r of seen) {
    spread(hazardWeights, position(r), 1);
    constant += Math.log(r);
  }
  const nodes = survivalWeights.flatMap((survivalWeight, i) => {
    const r = floor * Math.exp((i - 1) * LOG_STEP);
    return { r, survivalWeight, hazardWeight: hazardWeights[i] ?? 0, law: neighbourLaw(r, sigma1, sigma2) };
  });
  return (a) => {
    checkpoint();
    return nodes.reduce((total, { r, survivalWeight, hazardWeight, law }) => {
      const { logSurvival, hazard } = law({ lambda, c1, c2, a });
      return total + survivalWeight * logSurvival / (r * r) + hazardWeight * Math.log(hazard / r);
    }, constant);
  };
}

const TREND_CLASSES = 4;

/**
 * The same for a pattern. A trend hardly changes between neighbours, so about each point it only multiplies λ and both
 * cluster sizes. The points are put in a few classes by that multiple.
 */
export function shareLikelihood(
  coordinates: Float64Array,
  setting: PairSetting,
  palm: ClusterQuantities,
): (a: number) => number {
  const { trend } = setting;
  if (!trend) return neighbourLikelihood(neighbourDistances(coordinates, setting), palm);
  const ratios = new Float64Array(coordinates.length / 2).map((_, i) =>
    trend(coordinates[2 * i], coordinates[2 * i + 1])
  );
  const sorted = ratios.toSorted(),
    edge = (k: number) => sorted[Math.floor(k * sorted.length / TREND_CLASSES)] ?? Infinity;
  const parts = Array.from({ length: TREND_CLASSES }, (_, k) => {
    const isIn = (ratio: number) => ratio >= edge(k) && ratio < edge(k + 1), ratio = mean(ratios.filter(isIn));
    const local = { ...palm, lambda: ratio * palm.lambda, c1: ratio * palm.c1, c2: ratio * palm.c2 };
    return ratio > 0
      ? neighbourLikelihood(neighbourDistances(coordinates, setting, (i) => isIn(ratios[i])), local)
      : () => 0;
  });
  return (a) => sum(parts.map((part) => part(a)));
}

export function logOdds(share: number): number {
  return Math.log(share / (1 - share));
}

export function shareOfOdds(odds: number): number {
  return 1 / (1 + Math.exp(-odds));
}

/** The log odds of `a` from 0.005 to 0.995. */
const ODDS = evenSteps(-5.3, 5.3, 15);

/** The share with the greatest likelihood, and whether it is at an end of the search. */
export function likeliestShare(likelihood: (a: number) => number): { a: number; atLimit: boolean } {
  const cost = (odds: number) => -likelihood(shareOfOdds(odds));
  const costs = ODDS.map(cost), best = Math.max(0, costs.indexOf(Math.min(...costs)));
  const { x } = minimise(cost, ODDS[best - 1] ?? ODDS[best], ODDS[best + 1] ?? ODDS[best], 1e-7);
  return { a: shareOfOdds(x), atLimit: Math.abs(x) > -ODDS[0] - 0.01 };
}
