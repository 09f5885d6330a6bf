import type { Observation, Trial } from "./fit-pattern.ts";
import { integrateOver } from "./palm-likelihood.ts";

/**
 * The Palm log-likelihood of a fit with each distance r weighted by 1/(1 + the mean number of neighbours within r).
 * Pairs at long range come in large, dependent blocks: unweighted, their noise drowns the shape of a cluster.
 */
export function weightedScore(
  { palmIntensity }: Trial,
  { pairs, coordinates, setting: { range } }: Observation,
): number {
  const { distances, weights } = pairs.coarse.pairs, points = coordinates.length / 2;
  let before = 0;
  const within = weights.map((weight) => ((before += weight) - weight / 2) / points);
  const weightAt = (r: number): number => {
    const above = distances.findIndex((distance) => distance >= r), below = above - 1;
    if (above <= 0) return 1 / (1 + within.at(above)!);
    const share = (r - distances[below]) / (distances[above] - distances[below]);
    return 1 / (1 + within[below] + share * (within[above] - within[below]));
  };
  const intensity = (r: number) => palmIntensity(r * range) * range * range;
  return integrateOver(pairs.coarse.pairs, (r) => weightAt(r) * Math.log(intensity(r))) -
    integrateOver(pairs.coarse.exposure, (r) => weightAt(r) * intensity(r));
}
