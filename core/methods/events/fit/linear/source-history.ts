import { checkpoint } from "../../../../checkpoint.ts";
import { RECIPROCALS } from "../../model/linear/exponential-polynomial.ts";
import { fade } from "../../model/fade.ts";
import { shiftWeights } from "../../model/linear/laguerre.ts";
import type { Timeline } from "../../model/timeline.ts";

/** Smaller sums are set to zero, because arithmetic on denormal numbers is a hundred times slower. */
const NEGLIGIBLE = 1e-100;

/** e^(−u) is negligible from here on. */
const FORGOTTEN = -Math.log(NEGLIGIBLE);

const weights = new Float64Array(RECIPROCALS.length), state = new Float64Array(RECIPROCALS.length);

/** One source's past at every knot: the weighted sum of each Laguerre function over its earlier impulses. */
export class SourceHistory {
  /** The weight that arrives at the end of an observed span, and all the weight without regard to sign. */
  readonly total: number;
  readonly size: number;
  /** Row by row, `terms` sums for each knot. */
  sums = new Float64Array(0);
  terms = 0;
  decay = NaN;
  /** The range, zero included, of the first sum. It also bounds the sum of u^k e^(−u) / k! for every k. */
  lowest = 0;
  highest = 0;

  private readonly knots: Float64Array;

  constructor({ knots, observed }: Timeline, readonly jumps: Float64Array) {
    this.knots = knots;
    let total = 0, size = 0;
    for (let i = 0; i < jumps.length; i++) {
      if (i > 0 && observed[i - 1] === 1) total += jumps[i];
      size += Math.abs(jumps[i]);
    }
    this.total = total;
    this.size = size;
  }

  /** Makes sure that it holds at least `terms` sums for this decay. */
  compute(decay: number, terms: number): void {
    if (terms === 0 || (decay === this.decay && terms <= this.terms)) return;
    if (this.sums.length < terms * this.knots.length) this.sums = new Float64Array(terms * this.knots.length);
    this.decay = NaN;
    this.terms = terms;
    if (terms === 1) this.#computeExponential(decay);
    else this.#computeAll(decay);
    this.decay = decay;
  }

  /** Writes the first `terms` sums at `lag` after a knot, that knot's own impulse included. */
  sumsAfter(knot: number, lag: number, terms: number, into: Float64Array, offset: number): void {
    const { sums } = this, row = knot * this.terms, jump = this.jumps[knot];
    if (lag === 0) {
      for (let k = 0; k < terms; k++) into[offset + k] = sums[row + k] + jump;
      return;
    }
    shiftWeights(this.decay * lag, terms, weights);
    for (let k = 0; k < terms; k++) {
      let total = 0;
      for (let j = 0; j <= k; j++) total += (sums[row + j] + jump) * weights[k - j];
      into[offset + k] = total;
    }
  }

  #computeExponential(decay: number): void {
    const { knots, jumps, sums } = this;
    let lowest = 0, highest = 0, total = sums[0] = 0;
    // Two loops, so that no exponential waits for the sum before it. Time runs back where a new trial starts.
    for (let i = 1; i < knots.length; i++) {
      const u = decay * (knots[i] - knots[i - 1]);
      sums[i] = u < 0 || u > FORGOTTEN ? 0 : fade(u);
    }
    for (let i = 1; i < knots.length; i++) {
      total += jumps[i - 1];
      if (total > highest) highest = total;
      if (total < lowest) lowest = total;
      total *= sums[i];
      if (Math.abs(total) < NEGLIGIBLE) total = 0;
      sums[i] = total;
    }
    this.lowest = lowest;
    this.highest = highest;
  }

  #computeAll(decay: number): void {
    const { knots, jumps, sums, terms } = this;
    let lowest = 0, highest = 0;
    sums.fill(0, 0, terms);
    for (let i = 1; i < knots.length; i++) {
      if ((i & 0xffff) === 0) checkpoint();
      const row = i * terms, jump = jumps[i - 1];
      if (knots[i] < knots[i - 1]) weights.fill(0);
      else shiftWeights(decay * (knots[i] - knots[i - 1]), terms, weights);
      for (let k = 0; k < terms; k++) {
        state[k] = sums[row - terms + k] + jump;
        let total = 0;
        for (let j = 0; j <= k; j++) total += state[j] * weights[k - j];
        sums[row + k] = Math.abs(total) < NEGLIGIBLE ? 0 : total;
      }
      if (state[0] > highest) highest = state[0];
      if (state[0] < lowest) lowest = state[0];
    }
    this.lowest = lowest;
    this.highest = highest;
  }
}
