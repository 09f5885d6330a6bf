import { checkpoint } from "../checkpoint.ts";
import { NeighbourSearch } from "./neighbours.ts";
import { canonicalOrder, canonicalPlaces, squaredDistance } from "./points.ts";

/** Decimals that differ by exactly a limit seldom do in binary, and must still count as within it. */
export const ROUNDING_MARGIN = 1 + 1e-9;

const MAX_SAMPLED = 2000;

/** The squared distances among a sample of the points, and how many of all the pairs each stands for. */
export function samplePairs(coordinates: Float64Array, dimension: number): { squared: Float64Array; weight: number } {
  const count = coordinates.length / dimension, sampled = Math.min(count, MAX_SAMPLED);
  const squared = new Float64Array(sampled * (sampled - 1) / 2), row = (i: number) => Math.floor(i * count / sampled);
  for (let i = 1, at = 0; i < sampled; i++) {
    checkpoint();
    for (let j = 0; j < i; j++) squared[at++] = squaredDistance(coordinates, dimension, row(i), row(j));
  }
  return { squared, weight: count * (count - 1) / 2 / squared.length };
}

/** About how many unordered pairs lie within a distance. It is quick however many there are. */
export function estimatePairs(coordinates: Float64Array, dimension: number, distance: number): number {
  const { squared, weight } = samplePairs(coordinates, dimension);
  return weight * squared.reduce((within, value) => within + Number(value <= distance ** 2), 0);
}

/** Classes of distance, as `DistanceBins` has them. */
interface Rings {
  count: number;
  reach: number;
  firstHolding(distance: number): number;
}

/**
 * The unordered pairs within reach, ring by ring, for tests in which the places stay put. The points are numbered anew
 * so that neighbours lie together in memory, and the order of the rows does not matter.
 */
export class ClosePairs {
  /** The original index of each point. */
  readonly order: Int32Array;
  /** Ring k holds the pairs from `starts[k]` up to `starts[k + 1]`. */
  readonly starts: Int32Array;
  /** The two points of each pair in turn. */
  readonly ends: Int32Array;

  constructor(given: Float64Array, dimension: number, rings: Rings) {
    const rows = canonicalOrder(given, dimension), coordinates = canonicalPlaces(given, dimension, rows);
    const search = new NeighbourSearch({ dimension, reach: rings.reach }), count = coordinates.length / dimension;
    const order = this.order = new Int32Array(count), starts = this.starts = new Int32Array(rings.count + 1);
    const numbers = new Int32Array(count);
    const ringOf = (i: number) => Math.min(rings.firstHolding(Math.sqrt(search.squaredDistances[i])), rings.count - 1);
    let visited = 0;
    search.forEachPoint(coordinates, (point, found) => {
      order[numbers[point] = visited++] = rows[point];
      for (let i = 0; i < found; i++) starts[ringOf(i) + 1]++;
    });
    for (let ring = 0; ring < rings.count; ring++) starts[ring + 1] += starts[ring];
    const ends = this.ends = new Int32Array(2 * starts[rings.count]), next = starts.slice();
    search.forEachPoint(coordinates, (point, found) => {
      for (let i = 0; i < found; i++) {
        const at = 2 * next[ringOf(i)]++;
        ends[at] = numbers[point];
        ends[at + 1] = numbers[search.neighbours[i]];
      }
    });
  }
}
