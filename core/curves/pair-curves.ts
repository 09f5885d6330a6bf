import { NeighbourSearch } from "../geometry/neighbours.ts";
import type { StudyWindow } from "../geometry/window.ts";
import { withRoom } from "../numeric/buffers.ts";
import { unitBallVolume } from "../numeric/special.ts";
import { checkpoint } from "../checkpoint.ts";
import type { Correction, CurvePlan, Estimator } from "./curve-plan.ts";
import { accumulate, DistanceBins } from "./distance-bins.ts";
import { RectanglePairs } from "./rectangle-pairs.ts";

/** Less of a circle or a window than this is rounding, and stands for none: the weight is then infinite. */
const LEAST_SHARE = 1e-12;

/** One point's neighbours with their edge weights. They count only at the first `usable` values of r. */
type Tally = (distances: Float64Array, weights: Float64Array, found: number, usable: number) => void;

function weightOf(share: number): number {
  return share > LEAST_SHARE ? 1 / share : Infinity;
}

/** Walks over the weighted pairs of one pattern after another, and keeps none of them. */
class WeightedPairs {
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

function rectangleEstimator(window: StudyWindow, bins: DistanceBins): Estimator {
  const pairs = new RectanglePairs(window, bins);
  return (coordinates) => {
    const count = coordinates.length / 2, factor = window.volume / (count * (count - 1));
    return accumulate(pairs.sums(coordinates)).map((total) => factor * total);
  };
}

export function ripleyEstimator({ at, correction }: CurvePlan, window: StudyWindow): Estimator {
  const bins = new DistanceBins(at);
  if (correction === "isotropic" && RectanglePairs.canServe(window, bins)) return rectangleEstimator(window, bins);
  const pairs = new WeightedPairs(correction, window, bins, bins.reach);
  return (coordinates) => {
    const steps = new Float64Array(bins.count + 1);
    const factors = pairs.walk(coordinates, (distances, weights, found, usable) => {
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
    return factors.map((factor, bin) => factor * steps[bin]);
  };
}

export function besagEstimator(plan: CurvePlan, window: StudyWindow): Estimator {
  const estimateK = ripleyEstimator(plan, window),
    ball = unitBallVolume(window.dimension),
    power = 1 / window.dimension;
  return (coordinates) => estimateK(coordinates).map((k) => power === 0.5 ? Math.sqrt(k / ball) : (k / ball) ** power);
}

export function pairCorrelationEstimator({ at, correction, bandwidth }: CurvePlan, window: StudyWindow): Estimator {
  const { dimension } = window, bins = new DistanceBins(at);
  const pairs = new WeightedPairs(correction, window, bins, bins.reach + bandwidth);
  const surfaces = at.map((r) => dimension * unitBallVolume(dimension) * r ** (dimension - 1));
  return (coordinates) => {
    const sums = new Float64Array(at.length);
    const factors = pairs.walk(coordinates, (distances, weights, found, usable) => {
      for (let i = 0; i < found; i++) {
        for (let bin = bins.firstHolding(Math.max(0, distances[i] - bandwidth)); bin < usable; bin++) {
          const away = (at[bin] - distances[i]) / bandwidth;
          if (away >= 1) break;
          if (away > -1) sums[bin] += weights[i] * (1 - away * away);
        }
      }
    });
    return factors.map((factor, bin) => factor * sums[bin] * 0.75 / bandwidth / surfaces[bin]);
  };
}
