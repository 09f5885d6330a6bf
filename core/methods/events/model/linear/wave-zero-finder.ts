import { type ExponentialPart, RECIPROCALS, shift, upperBound } from "./exponential-polynomial.ts";
import type { WaveSum } from "./waves.ts";

/**
 * Finds every change of sign of exponential polynomials plus waves, which may have any number of them. With a bound on
 * the second derivative, each stride is one in which the function cannot reach zero, or cannot turn. A table of the
 * sharpest cycle allows longer ones. So none is missed.
 */
export class WaveZeroFinder {
  /** The zeros last found, ascending, and the function's slope at each. */
  readonly zeros: number[] = [];
  readonly slopes: number[] = [];
  readonly #here: Float64Array;
  #slope = 0.5;

  constructor(private readonly parts: ExponentialPart[], private readonly waves: WaveSum, size: number) {
    this.#here = new Float64Array(size);
  }

  /** How many zeros there are in a span, given the coefficients at its start and the waves' time there. */
  find(start: Float64Array, time: number, span: number): number {
    if (this.#keepsItsSign(start, span)) return 0;
    let count = 0, from = 0, value = this.#valueAt(start, time, 0);
    while (from < span) {
      const isNegative = value < 0, bend = this.#curvatureBound(span - from), slope = this.#slope;
      const away = isNegative ? -slope : slope;
      const side = isNegative ? -1 : 1,
        worst = side * upperBound(this.parts, this.#here, span - from, isNegative ? 1 : -1);
      const stride = Math.max(
        Math.max(away + Math.sqrt(slope * slope + 2 * bend * Math.abs(value)), Math.abs(slope)) / bend,
        this.waves.staysFor(time + from, worst, side),
      );
      const to = stride < span - from ? from + Math.max(stride, 1e-12 * span) : span;
      const next = this.#valueAt(start, time, to);
      if (next < 0 !== isNegative) {
        this.zeros[count] = this.#solve(start, time, from, to, value, next);
        this.slopes[count++] = this.#slope;
        this.#valueAt(start, time, to);
      }
      if (to < span && this.#keepsItsSign(this.#here, span - to)) break;
      from = to;
      value = next;
    }
    return count;
  }

  #keepsItsSign(coefficients: Float64Array, span: number): boolean {
    const { parts, waves } = this;
    return upperBound(parts, coefficients, span, -1) < waves.lowest ||
      upperBound(parts, coefficients, span, 1) < -waves.highest;
  }

  /** Also leaves the coefficients there in `#here`, and the slope in `#slope`. */
  #valueAt(start: Float64Array, time: number, lag: number): number {
    const { parts, waves } = this, here = this.#here;
    shift(parts, start, lag, here);
    let value = 0, slope = 0;
    for (let i = 0; i < parts.length; i++) {
      const { decay, scale, offset, terms } = parts[i];
      value += here[offset];
      slope += (terms > 1 ? scale * here[offset + 1] : 0) - decay * here[offset];
    }
    value += waves.valueAt(time + lag);
    this.#slope = slope + waves.slope;
    return value;
  }

  /** From `#here` on. */
  #curvatureBound(span: number): number {
    const { parts } = this, here = this.#here;
    let total = this.waves.curvature + 1e-300;
    for (let i = 0; i < parts.length; i++) {
      const { decay, scale, offset, terms } = parts[i];
      let bound = 0;
      for (let m = 0, power = 1; m < terms; m++) {
        const next = m + 1 < terms ? here[offset + m + 1] : 0, last = m + 2 < terms ? here[offset + m + 2] : 0;
        // A decaying part's derivatives average the differences of its coefficients, with Poisson weights.
        if (decay > 0) bound = Math.max(bound, Math.abs(here[offset + m] - 2 * next + last));
        else bound += Math.abs(last) * power;
        power *= scale * span * RECIPROCALS[m + 1];
      }
      total += bound * scale * scale;
    }
    return total;
  }

  /** Newton's method from the chord's zero, within a bracket in which the function is monotone. */
  #solve(start: Float64Array, time: number, low: number, high: number, atLow: number, atHigh: number): number {
    // An error ε in a zero costs the integral ε², and Newton's last step has squared the error once already.
    const tolerance = 1e-4 * (high - low);
    let lag = low + (high - low) * atLow / (atLow - atHigh);
    for (let iteration = 0; iteration < 60; iteration++) {
      const value = this.#valueAt(start, time, lag), next = lag - value / this.#slope;
      if (value < 0 === atLow < 0) low = lag;
      else high = lag;
      const isInside = next >= low && next <= high;
      if (isInside && Math.abs(next - lag) <= tolerance) return next;
      lag = isInside ? next : (low + high) / 2;
    }
    return lag;
  }
}
