// Fits work in the functions L_k(2u) e^(−u) of u = decay × lag. They span the same responses as u^k e^(−u), but are
// orthogonal, so ten terms stay well conditioned.
import { RECIPROCALS } from "./exponential-polynomial.ts";
import { fade } from "../fade.ts";

/** Fills `weights` so that sums of the functions over past events, convolved with them, move on by `u`. */
export function shiftWeights(u: number, terms: number, weights: Float64Array): void {
  weights[0] = fade(u);
  weights[1] = -2 * u * weights[0];
  for (let m = 2; m < terms; m++) {
    weights[m] = (2 * (m - 1 - u) * weights[m - 1] - (m - 2) * weights[m - 2]) * RECIPROCALS[m];
  }
}

/** Turns such sums, in place, into their integrals over all later u, times `factor`. */
export function integrateToInfinity(sums: Float64Array, offset: number, terms: number, factor: number): void {
  for (let k = 0, carried = 0; k < terms; k++) {
    const value = sums[offset + k];
    sums[offset + k] = factor * (value + carried);
    carried = -carried - 2 * value;
  }
}

/** The same response as multiples of u^k e^(−u) / k!, times `factor`. */
export function gammaMasses(coefficients: ArrayLike<number>, offset: number, terms: number, factor: number): number[] {
  const masses: number[] = [];
  for (let j = 0; j < terms; j++, factor *= -2) {
    let total = 0;
    for (let k = j, binomial = 1; k < terms; k++) {
      total += binomial * coefficients[offset + k];
      binomial = binomial * (k + 1) / (k + 1 - j);
    }
    masses.push(factor * total);
  }
  return masses;
}
