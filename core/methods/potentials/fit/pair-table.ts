import { NeighbourSearch } from "../../../geometry/neighbours.ts";
import { unitBallVolume } from "../../../numeric/special.ts";
import { dot } from "../../../numeric/summaries.ts";
import { familyOf } from "../model/families.ts";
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

/** Pairs are first pooled in bins this many to a doubling of squared distance, as a power of 2, over so many doublings. */
const BIN_BITS = 8, OCTAVES = 12;

const float = new Float64Array(1), words = new Int32Array(float.buffer);

/**
 * Where pairs far outnumber the bins, those of one bin are shared out together from their mean, which spares each a
 * logarithm. The bins are a tenth of a step wide at most, so this adds far less than the cubic's own error.
 */
function poolsPairs({ count, spacing, dimension }: GibbsSetting, { range, step }: DistanceGrid): boolean {
  const neighbours = Math.min(count, unitBallVolume(dimension) * (range / spacing) ** dimension);
  return step >= 0.0199 && count * neighbours / 2 > 2 * (OCTAVES << BIN_BITS);
}

export function pairTabulator(setting: GibbsSetting, grid: DistanceGrid): (coordinates: Float64Array) => PairTable {
  const { dimension, periodic, window } = setting,
    { range, step } = grid,
    toRange = 1 / (range * range),
    perLog = -0.5 / step;
  const torus = periodic && window.kind === "box" ? window : undefined;
  const search = new NeighbourSearch({ dimension, reach: range, torus });
  const weights = new Float64Array(Math.ceil(DEEPEST / step) + 4);
  const bins = new Float64Array(poolsPairs(setting, grid) ? 2 * (OCTAVES << BIN_BITS) : 0),
    firstBin = (1023 - OCTAVES) << BIN_BITS;
  /** `squared` is in units of the range. */
  const positionOf = (squared: number) => 1 + Math.min(DEEPEST / step, Math.max(0, perLog * Math.log(squared)));
  const add = (squared: number, pairs: number): void => {
    const position = positionOf(squared), node = position | 0, t = position - node;
    const inner = pairs * t * (t - 1) / 6, outer = pairs * (t + 1) * (t - 2) / 2;
    weights[node - 1] -= inner * (t - 2);
    weights[node] += outer * (t - 1);
    weights[node + 1] -= outer * t;
    weights[node + 2] += inner * (t + 1);
  };
  return (coordinates) => {
    let closest = 1;
    search.forEachPoint(coordinates, (_, found) => {
      const { squaredDistances } = search;
      let least = closest;
      for (let i = 0; i < found; i++) {
        const squared = float[0] = squaredDistances[i] * toRange, at = 2 * ((words[1] >> 20 - BIN_BITS) - firstBin);
        if (squared < least) least = squared;
        if (at >= 0 && at < bins.length) {
          bins[at]++;
          bins[at + 1] += squared;
        } else add(squared, 1);
      }
      closest = least;
    });
    for (let at = 0; at < bins.length; at += 2) {
      if (bins[at] > 0) add(Math.max(closest, bins[at + 1] / bins[at]), bins[at]);
    }
    const used = (positionOf(closest) | 0) + 3,
      table = { weights: weights.slice(0, used), closest: range * Math.sqrt(closest) };
    weights.fill(0, 0, used);
    bins.fill(0);
    return table;
  };
}

/** Φ at a grid's first `count` nodes. */
export function nodeEnergies(potential: Potential, grid: DistanceGrid, count: number): Float64Array {
  const { shape, length } = potential, { energy } = familyOf(potential);
  const energies = new Float64Array(count), ratio = Math.exp(-2 * grid.step);
  let squared = (grid.range / length) ** 2 / ratio;
  for (let node = 0; node < count; node++, squared *= ratio) energies[node] = energy(shape, squared);
  return energies;
}

export function totalEnergy({ weights }: PairTable, potential: Potential, grid: DistanceGrid): number {
  return dot(weights, nodeEnergies(potential, grid, weights.length));
}
