import { NeighbourSearch } from "../../../geometry/neighbours.ts";
import { families } from "../model/families.ts";
import type { Potential } from "../model/potential.ts";
import type { GibbsSetting } from "../model/setting.ts";

/** Distances in a constant ratio: node k lies at `range` × exp((1 − k) × `step`). */
export interface DistanceGrid {
  range: number;
  step: number;
}

/**
 * A pattern's pairs within a grid's range, each shared among four nodes by cubic interpolation. A sum of any smooth
 * function over the pairs is then a sum over the nodes, whose cost does not depend on the number of points.
 */
export interface PairTable {
  weights: Float64Array;
  /** The least distance between two points, or the range if that is less. */
  closest: number;
}

/** The grid ends where distances are lost in the rounding of coordinates. */
const DEEPEST = 40;

export function pairTabulator(
  setting: GibbsSetting,
  { range, step }: DistanceGrid,
): (coordinates: Float64Array) => PairTable {
  const { dimension, periodic, window } = setting, squaredRange = range * range, perLog = -0.5 / step;
  const torus = periodic && window.kind === "box" ? window : undefined;
  const search = new NeighbourSearch({ dimension, reach: range, torus });
  const weights = new Float64Array(Math.ceil(DEEPEST / step) + 4);
  const positionOf = (squared: number) => 1 + Math.min(DEEPEST / step, perLog * Math.log(squared / squaredRange));
  return (coordinates) => {
    let closest = squaredRange;
    search.forEachPoint(coordinates, (_, found) => {
      const { squaredDistances } = search;
      let least = closest;
      for (let i = 0; i < found; i++) {
        const squared = squaredDistances[i], position = positionOf(squared), node = position | 0, t = position - node;
        const inner = t * (t - 1) / 6, outer = (t + 1) * (t - 2) / 2;
        weights[node - 1] -= inner * (t - 2);
        weights[node] += outer * (t - 1);
        weights[node + 1] -= outer * t;
        weights[node + 2] += inner * (t + 1);
        if (squared < least) least = squared;
      }
      closest = least;
    });
    const used = (positionOf(closest) | 0) + 3,
      table = { weights: weights.slice(0, used), closest: Math.sqrt(closest) };
    weights.fill(0, 0, used);
    return table;
  };
}

/** Φ at a grid's first `count` nodes. */
export function nodeEnergies({ family, shape, length }: Potential, grid: DistanceGrid, count: number): Float64Array {
  const { energy } = families[family], energies = new Float64Array(count), ratio = Math.exp(-2 * grid.step);
  let squared = (grid.range / length) ** 2 / ratio;
  for (let node = 0; node < count; node++, squared *= ratio) energies[node] = energy(shape, squared);
  return energies;
}

/** The sum over pairs of the function that has these values at the nodes. */
export function sumOverPairs(weights: Float64Array, values: Float64Array): number {
  let total = 0;
  for (let node = 0; node < weights.length; node++) total += weights[node] * values[node];
  return total;
}

export function totalEnergy({ weights }: PairTable, potential: Potential, grid: DistanceGrid): number {
  return sumOverPairs(weights, nodeEnergies(potential, grid, weights.length));
}
