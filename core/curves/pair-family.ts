import { checkpoint } from "../checkpoint.ts";
import { NeighbourSearch } from "../geometry/neighbours.ts";
import { shortSide, type StudyWindow } from "../geometry/window.ts";
import { withRoom } from "../numeric/buffers.ts";
import { formatQuantity } from "../text/format.ts";
import { undefinedWarnings } from "./curve-display.ts";
import { accumulate, chooseDistances, type DistanceBins, radiusHolding } from "./distance-bins.ts";
import { nearestFamily } from "./nearest-family.ts";
import { type Correction, CORRECTIONS, type CurveFamily, summaryFunction } from "./summary-function.ts";

const MAX_NEIGHBOURS = 1000;

/** The curves that sum over all near pairs. */
export const pairFamily: CurveFamily = {
  name: "pairs",
  corrections: ({ dimension, shape }) =>
    CORRECTIONS.filter((name) => name === "isotropic" ? dimension === 2 : name !== "periodic" || shape.kind === "box"),
  defaultCorrection: ({ dimension }) => dimension === 2 ? "isotropic" : "translation",
  bytes: (_, count) => 100 * count,
  source: nearestFamily.source,
  warnings(plan, observed, window, unit) {
    const half = shortSide(window) / 2, { title } = summaryFunction(plan.statistic);
    const tooFar = `${title} is unreliable beyond half the window's short side, ${formatQuantity(half, unit)}.`;
    return [
      ...plan.correction !== "none" && plan.at.at(-1)! > half ? [tooFar] : [],
      ...undefinedWarnings(plan, observed, unit),
    ];
  },
};

export function pairDistances(window: StudyWindow, count: number, given?: number[]): Float64Array {
  return chooseDistances(given, Math.min(shortSide(window) / 4, radiusHolding(MAX_NEIGHBOURS, window, count)));
}

/** Less of a circle or a window than this is rounding, and stands for none: the weight is then infinite. */
const LEAST_SHARE = 1e-12;

/** One point's neighbours with their edge weights. They count only at the first `usable` values of r. */
type Tally = (distances: Float64Array, weights: Float64Array, found: number, usable: number) => void;

function weightOf(share: number): number {
  return share > LEAST_SHARE ? 1 / share : Infinity;
}

/** Walks over the weighted pairs of one pattern after another, and keeps none of them. */
export class WeightedPairs {
  readonly #search: NeighbourSearch;
  readonly #offset: Float64Array;
  #weights = new Float64Array(0);

  constructor(
    private readonly correction: Correction,
    private readonly window: StudyWindow,
    private readonly bins: DistanceBins,
    private readonly reach: number,
  ) {
    const { dimension } = window, ordered = correction === "isotropic" || correction === "border";
    this.#search = new NeighbourSearch({
      dimension,
      reach,
      ordered,
      torus: correction === "periodic" ? window : undefined,
    });
    this.#offset = new Float64Array(dimension);
  }

  /** Returns, for each r, the factor that turns a sum of weights into an estimate. */
  walk(coordinates: Float64Array, tally: Tally): Float64Array {
    const { bins, window, correction } = this, search = this.#search, count = coordinates.length / window.dimension;
    const centres = new Float64Array(bins.count + 1);
    this.#weights = withRoom(this.#weights, count);
    search.forEachPoint(coordinates, (point, found) => {
      const distances = search.squaredDistances;
      for (let i = 0; i < found; i++) distances[i] = Math.sqrt(distances[i]);
      this.#weigh(coordinates, point, distances, found);
      const usable = correction === "border" ? bins.countUpTo(window.boundaryDistance(coordinates, point)) : bins.count;
      centres[usable]--;
      tally(distances, this.#weights, found, usable);
    });
    centres[0] += count;
    const others = correction === "border" ? count : count - 1;
    return accumulate(centres).subarray(0, -1).map((used) => window.volume / (used * others));
  }

  #weigh(coordinates: Float64Array, point: number, distances: Float64Array, found: number): void {
    const { window, correction } = this, { dimension } = window, weights = this.#weights, offset = this.#offset;
    if (correction === "isotropic") {
      const margin = window.boundaryDistance(coordinates, point);
      weights.fill(1, 0, found);
      if (found === 0 || margin >= this.reach) return;
      const shareInside = window.circleShare(coordinates[2 * point], coordinates[2 * point + 1], this.reach);
      for (let i = 0; i < found; i++) if (distances[i] > margin) weights[i] = weightOf(shareInside(distances[i]));
    } else if (correction === "translation") {
      const { neighbours } = this.#search;
      for (let i = 0; i < found; i++) {
        if (i % 64 === 63) checkpoint();
        for (let axis = 0; axis < dimension; axis++) {
          offset[axis] = coordinates[neighbours[i] * dimension + axis] - coordinates[point * dimension + axis];
        }
        weights[i] = 2 * weightOf(window.overlap(offset) / window.volume);
      }
    } else {
      // A pair that is found from one end only stands for both of its orders.
      weights.fill(correction === "border" ? 1 : 2, 0, found);
    }
  }
}
