import { type ExponentialPart, RECIPROCALS, upperBound } from "./exponential-polynomial.ts";
import { fade } from "../fade.ts";

/**
 * Finds every change of sign of a sum of exponential polynomials within a span.
 *
 * Applying d/dt + c to the function removes one term from the part with decay c, and doing so over and over gives a
 * ladder of ever simpler functions. By Rolle's theorem the zeros on one rung separate those on the rung above, and by
 * Budan and Fourier's the signs down the ladder at both ends bound their number. So none can be missed.
 */
export class ZeroFinder {
  /** The zeros last found, ascending, and the function's slope at each. */
  zeros: Float64Array;
  readonly slopes: Float64Array;
  #separators: Float64Array;
  readonly #size: number;
  readonly #ladder: Float64Array;
  readonly #ladderAtEnd: Float64Array;
  readonly #startsNegative: Uint8Array;
  readonly #endsNegative: Uint8Array;
  /** One decaying part over a constant: the rungs are then the constant plus each coefficient in turn. */
  readonly #isSimple: boolean;
  #slope = 0.5;

  /** @param parts In descending order of decay, the last of them with none. */
  constructor(private readonly parts: ExponentialPart[]) {
    const last = parts[parts.length - 1], size = this.#size = last.offset + last.terms;
    [this.zeros, this.slopes, this.#separators] = [0, 1, 2].map(() => new Float64Array(size));
    [this.#ladder, this.#ladderAtEnd] = [0, 1].map(() => new Float64Array(size * size));
    [this.#startsNegative, this.#endsNegative] = [0, 1].map(() => new Uint8Array(size));
    this.#isSimple = parts.length <= 2 && last.terms === 1;
  }

  /** How many zeros there are, given the coefficients at both ends of the span. */
  find(start: Float64Array, end: Float64Array, span: number): number {
    if (this.#isSimple && this.#simpleSignChanges(start) === this.#simpleSignChanges(end)) return 0;
    if (upperBound(this.parts, start, span, -1) < 0 || upperBound(this.parts, start, span, 1) < 0) return 0;
    this.#buildLadder(start, this.#ladder, this.#startsNegative);
    this.#buildLadder(end, this.#ladderAtEnd, this.#endsNegative);
    let count = 0;
    for (let rung = this.#firstRungWithAtMostOneZero(); rung >= 0; rung--) count = this.#climbTo(rung, count, span);
    return count;
  }

  #simpleSignChanges(coefficients: Float64Array): number {
    const last = this.#size - 1, constant = coefficients[last];
    let changes = 0, wasNegative = constant < 0;
    for (let m = last - 1; m >= 0; m--) {
      const isNegative = constant + coefficients[m] < 0;
      if (isNegative !== wasNegative) changes++;
      wasNegative = isNegative;
    }
    return changes;
  }

  /** Row r of the ladder has lost r terms: its parts before `spent` have none left, and that one has fewer. */
  #buildLadder(coefficients: Float64Array, ladder: Float64Array, isNegative: Uint8Array): void {
    const { parts } = this, size = this.#size;
    for (let m = 0; m < size; m++) ladder[m] = coefficients[m];
    for (let rung = 0, spent = 0; rung < size; rung++) {
      if (rung === parts[spent].offset + parts[spent].terms) spent++;
      const row = rung * size, removed = parts[spent];
      let value = 0;
      for (let i = spent; i < parts.length; i++) {
        const { decay, scale, offset, terms } = parts[i], first = row + offset;
        const left = i === spent ? offset + terms - rung : terms;
        const raise = scale / removed.scale, keep = (removed.decay - decay) / removed.scale;
        value += ladder[first];
        for (let m = 0; m < left && rung + 1 < size; m++) {
          ladder[first + size + m] = keep * ladder[first + m] + (m + 1 < left ? raise * ladder[first + m + 1] : 0);
        }
      }
      isNegative[rung] = value < 0 ? 1 : 0;
    }
  }

  #firstRungWithAtMostOneZero(): number {
    const starts = this.#startsNegative, ends = this.#endsNegative;
    let first = this.#size - 1;
    for (let rung = first - 1, most = 0; rung >= 0; rung--) {
      most += (starts[rung] ^ starts[rung + 1]) - (ends[rung] ^ ends[rung + 1]);
      if (most <= 1) first = rung;
    }
    return first;
  }

  /** Replaces the `count` zeros of the rung below with those of this rung. */
  #climbTo(rung: number, count: number, span: number): number {
    const separators = this.zeros;
    this.zeros = this.#separators;
    this.#separators = separators;
    let found = 0, from = 0, wasNegative = this.#startsNegative[rung] === 1;
    for (let i = 0; i <= count; i++) {
      const to = i < count ? separators[i] : span;
      const isNegative = i < count ? this.#valueAt(rung, to) < 0 : this.#endsNegative[rung] === 1;
      if (isNegative !== wasNegative) {
        this.zeros[found] = this.#solve(rung, from, to, wasNegative);
        this.slopes[found++] = this.#slope;
      }
      from = to;
      wasNegative = isNegative;
    }
    return found;
  }

  /** Also leaves the slope there in `#slope`. */
  #valueAt(rung: number, time: number): number {
    const { parts } = this, ladder = this.#ladder;
    let value = 0, slope = 0;
    for (let i = 0; i < parts.length; i++) {
      const { decay, scale, offset, terms } = parts[i], left = Math.min(terms, offset + terms - rung);
      if (left <= 0) continue;
      const first = rung * this.#size + offset, scaled = scale * time;
      let polynomial = ladder[first + left - 1], derivative = 0;
      for (let m = left - 1; m > 0; m--) {
        derivative = (polynomial + derivative * scaled) * RECIPROCALS[m];
        polynomial = ladder[first + m - 1] + polynomial * scaled * RECIPROCALS[m];
      }
      const faded = decay === 0 ? 1 : fade(decay * time);
      value += faded * polynomial;
      slope += faded * (scale * derivative - decay * polynomial);
    }
    this.#slope = slope;
    return value;
  }

  /** Newton's method within a bracket. In a long quiet span the zero is near the start, so it strides out from there. */
  #solve(rung: number, low: number, high: number, rises: boolean): number {
    let stride = 1 / this.parts[0].scale, lastStep = Infinity, time = Math.min((low + high) / 2, low + stride);
    // An error ε in a zero costs the integral ε², and Newton's last step has squared the error once already.
    const tolerance = 1e-7 * Math.min(stride, high - low) + 1e-15 * high;
    for (let iteration = 0; iteration < 200; iteration++) {
      const value = this.#valueAt(rung, time);
      if (value < 0 === rises) low = time;
      else high = time;
      const step = -value / this.#slope, next = time + step, isInside = next >= low && next <= high;
      if (isInside && Math.abs(step) <= tolerance) return next;
      if (high - low <= 1e-3 * tolerance) break;
      const isClosing = isInside && Math.abs(step) < 0.7 * lastStep;
      lastStep = isClosing ? Math.abs(step) : Infinity;
      time = isClosing ? next : Math.min((low + high) / 2, low + (stride *= 2));
    }
    return time;
  }
}
