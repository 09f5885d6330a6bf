import { smoothPairs } from "../../../curves/pair-sums.ts";
import type { CurvePlan, Estimator } from "../../../curves/summary-function.ts";
import type { StudyWindow } from "../../../geometry/window.ts";

/** At about 12 bytes each. They are those of some 3,000 points. */
const MAX_KEPT_TERMS = 1e6;

/**
 * At each r, the smoothed mean over pairs of a function of their two marks. Shuffling the marks leaves the places as
 * they are, so the pairs' weights are kept from one call to the next where they are few enough.
 */
export class PairMeans {
  readonly #walk: Estimator;
  #places?: Float64Array;
  #marks: Float64Array = new Float64Array(0);
  #sums = new Float64Array(0);
  #totals = new Float64Array(0);
  /** For each pair in turn: its two points, and the first and last r that it counts at. */
  #pairs: number[] = [];
  #weights: number[] = [];

  constructor(
    private readonly plan: CurvePlan,
    window: StudyWindow,
    private readonly ofMarks: (a: number, b: number) => number,
  ) {
    this.#walk = smoothPairs(plan, window, (point, neighbour, bin, weight) => {
      this.#sums[bin] += weight * ofMarks(this.#marks[point], this.#marks[neighbour]);
      this.#totals[bin] += weight;
      if (this.#weights.length >= MAX_KEPT_TERMS) return;
      const pairs = this.#pairs, last = pairs.length - 4;
      if (last >= 0 && pairs[last] === point && pairs[last + 1] === neighbour) pairs[last + 3] = bin;
      else pairs.push(point, neighbour, bin, bin);
      this.#weights.push(weight);
    });
  }

  of(coordinates: Float64Array, marks: Float64Array): Float64Array {
    this.#sums = new Float64Array(this.plan.at.length), this.#marks = marks;
    if (coordinates !== this.#places) this.#places = coordinates, this.#pairs = [], this.#weights = [];
    if (this.#weights.length > 0 && this.#weights.length < MAX_KEPT_TERMS) this.#replay();
    else {
      this.#totals = new Float64Array(this.#sums.length);
      this.#walk({ coordinates });
    }
    return this.#sums.map((total, bin) => total / this.#totals[bin]);
  }

  /** Adds the terms in the walk's own order, so that both give the same bits. */
  #replay(): void {
    const sums = this.#sums, marks = this.#marks, pairs = this.#pairs, weights = this.#weights;
    for (let at = 0, term = 0; at < pairs.length; at += 4) {
      const value = this.ofMarks(marks[pairs[at]], marks[pairs[at + 1]]);
      for (let bin = pairs[at + 2], last = pairs[at + 3]; bin <= last; bin++) sums[bin] += weights[term++] * value;
    }
  }
}
