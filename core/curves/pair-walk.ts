import { checkpoint } from "../checkpoint.ts";
import { NeighbourSearch } from "../geometry/neighbours.ts";
import { coordinatesWhere, type PointSet } from "../geometry/point-set.ts";
import { tabulateOverlap } from "../geometry/overlap-table.ts";
import { sphereShare } from "../geometry/sphere-share.ts";
import type { StudyWindow } from "../geometry/window.ts";
import { withRoom } from "../numeric/buffers.ts";
import { accumulate, type DistanceBins } from "./distance-bins.ts";
import type { CurvePlan } from "./summary-function.ts";

/** Less of a circle or a window than this is rounding, and stands for none: the weight is then infinite. */
const LEAST_SHARE = 1e-12;

/** Past this many pairs, a polygon's overlaps come from a table. */
const MAX_EXACT_OVERLAPS = 3000;

/** The points that take part in a sum over pairs. */
export interface PairEnds {
  coordinates: Float64Array;
  count: number;
  /** For each point in turn, what it counts for as a centre and as a neighbour. Left out where all count for 1. */
  roles?: Float64Array;
}

/** Types and weights come to the same thing: a point of the wrong type for one end has no weight there. */
export function pairEnds(
  { coordinates, types, weights }: PointSet,
  { dimension, types: pair }: CurvePlan,
): PairEnds {
  const all = coordinates.length / dimension;
  if (!pair && !weights) return { coordinates, count: all };
  const isCentre = (i: number) => !pair || types![i] === pair.from,
    isNeighbour = (i: number) => !pair || types![i] === pair.to;
  const takesPart = (i: number) => isCentre(i) || isNeighbour(i), roles = new Float64Array(2 * all);
  let count = 0;
  for (let i = 0; i < all; i++) {
    if (!takesPart(i)) continue;
    const weight = weights ? weights[i] : 1;
    roles[2 * count] = isCentre(i) ? weight : 0;
    roles[2 * count++ + 1] = isNeighbour(i) ? weight : 0;
  }
  return { coordinates: coordinatesWhere(coordinates, dimension, takesPart), count, roles };
}

/** The total weight of the centres, of the neighbours, and of the ordered pairs of two different points. */
function pairTotals({ count, roles }: PairEnds): { centres: number; neighbours: number; pairs: number } {
  if (!roles) return { centres: count, neighbours: count, pairs: count * (count - 1) };
  let centres = 0, neighbours = 0, pairs = 0;
  for (let i = 0; i < count; i++) {
    pairs += roles[2 * i] * neighbours + roles[2 * i + 1] * centres;
    centres += roles[2 * i];
    neighbours += roles[2 * i + 1];
  }
  return { centres, neighbours, pairs };
}

/** One point's neighbours with their whole weights. They count only at the first `usable` values of r. */
type Tally = (
  distances: Float64Array,
  weights: Float64Array,
  found: number,
  usable: number,
  point: number,
  neighbours: Int32Array,
) => void;

export function edgeWeight(share: number): number {
  return share > LEAST_SHARE ? 1 / share : Infinity;
}

/**
 * About how many pairs lie within reach in the plane. An approximation goes by this, and not by each pattern's own, so
 * that the data and the simulations are measured alike.
 */
export function plannedPairs({ intensity }: CurvePlan, { volume }: StudyWindow, reach: number): number {
  return intensity ** 2 * volume * Math.PI * reach ** 2 / 2;
}

/** Walks over the near pairs of one pattern after another, in any window and with any correction, and keeps none. */
export class PairWalk {
  readonly #search: NeighbourSearch;
  /** Whether a pair is met from both of its ends. If not, one meeting stands for both of its orders. */
  readonly #isOrdered: boolean;
  readonly #offset: Float64Array;
  readonly #overlap: StudyWindow["overlap"];
  #weights = new Float64Array(0);

  constructor(
    private readonly plan: CurvePlan,
    private readonly window: StudyWindow,
    private readonly bins: DistanceBins,
    private readonly reach: number,
  ) {
    const { dimension, correction } = plan, torus = correction === "periodic" ? window : undefined;
    this.#isOrdered = correction === "isotropic" || correction === "border";
    this.#search = new NeighbourSearch({ dimension, reach, ordered: this.#isOrdered, torus });
    this.#offset = new Float64Array(dimension);
    const { shape } = this.window, pairs = plannedPairs(plan, this.window, reach);
    const isCostly = correction === "translation" && shape.kind === "polygon" && pairs > MAX_EXACT_OVERLAPS;
    this.#overlap = isCostly ? tabulateOverlap(window, shape, reach) : (offset) => this.window.overlap(offset);
  }

  /** Returns, for each r, the factor that turns a sum of weights into an estimate. */
  walk(ends: PairEnds, tally: Tally): Float64Array {
    const { bins, window } = this, { coordinates, roles } = ends, isBorder = this.plan.correction === "border";
    const centres = new Float64Array(bins.count + 1);
    this.#weights = withRoom(this.#weights, ends.count);
    this.#search.forEachPoint(coordinates, (point, near) => {
      const asCentre = roles ? roles[2 * point] : 1;
      if (asCentre === 0 && this.#isOrdered) return;
      const found = this.#weighEnds(ends, point, near);
      this.#weighEdges(coordinates, point, found);
      const usable = isBorder ? bins.countUpTo(window.boundaryDistance(coordinates, point)) : bins.count;
      if (usable > 0) centres[usable - 1] += asCentre;
      tally(this.#search.squaredDistances, this.#weights, found, usable, point, this.#search.neighbours);
    });
    const { neighbours, pairs } = pairTotals(ends), usedAt = accumulate(centres.subarray(0, -1).reverse()).reverse();
    return usedAt.map((used) => used === 0 ? NaN : window.volume / (isBorder ? used * neighbours : pairs));
  }

  /** Starts the weights, turns squares into distances, and drops the pairs that count for nothing. Returns how many stay. */
  #weighEnds({ roles }: PairEnds, point: number, near: number): number {
    const { neighbours, squaredDistances: distances } = this.#search, weights = this.#weights;
    let found = near;
    if (roles) {
      const asCentre = roles[2 * point], asNeighbour = this.#isOrdered ? 0 : roles[2 * point + 1];
      found = 0;
      for (let i = 0; i < near; i++) {
        const other = neighbours[found] = neighbours[i];
        distances[found] = distances[i];
        weights[found] = asCentre * roles[2 * other + 1] + asNeighbour * roles[2 * other];
        found += Number(weights[found] !== 0);
      }
    } else weights.fill(this.#isOrdered ? 1 : 2, 0, found);
    for (let i = 0; i < found; i++) distances[i] = Math.sqrt(distances[i]);
    return found;
  }

  #weighEdges(coordinates: Float64Array, point: number, found: number): void {
    const { window, plan: { correction, dimension } } = this, weights = this.#weights, offset = this.#offset;
    const { neighbours, squaredDistances: distances } = this.#search;
    if (correction === "isotropic") {
      const margin = window.boundaryDistance(coordinates, point);
      if (found === 0 || margin >= this.reach) return;
      const shares = dimension === 2
        ? window.circleShares(coordinates[2 * point], coordinates[2 * point + 1], distances, found)
        : distances.subarray(0, found).map(sphereShare(window, coordinates.subarray(3 * point, 3 * point + 3)));
      for (let i = 0; i < found; i++) if (distances[i] > margin) weights[i] *= edgeWeight(shares[i]);
    } else if (correction === "translation") {
      for (let i = 0; i < found; i++) {
        if (i % 64 === 63) checkpoint();
        for (let axis = 0; axis < dimension; axis++) {
          offset[axis] = coordinates[neighbours[i] * dimension + axis] - coordinates[point * dimension + axis];
        }
        weights[i] *= edgeWeight(this.#overlap(offset) / window.volume);
      }
    }
  }
}
