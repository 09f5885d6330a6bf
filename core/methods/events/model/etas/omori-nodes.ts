// Omori's law as a sum of exponentials: (t + c)^(−p) = ∫ exp(pu − (t + c)eᵘ) du / Γ(p), by the trapezoid rule. Sums
// over past events then obey one recursion for each node, and the nodes' rates do not depend on the parameters.
import { logGamma } from "../../../../numeric/special.ts";

/** Every second rate is three times the last, so that one node's fading is the cube of another's. */
const STEP = Math.log(3) / 2;
/** The slowest rate, over the longest lag, and the fastest, over c. */
const SLOWEST = 0.01, FASTEST = 40;

/** Rate 0, then an even number of rising rates: enough for lags up to `reach` and this c. */
export function omoriRates(reach: number, c: number): Float64Array {
  const slowest = SLOWEST / Math.max(reach, c), pairs = Math.ceil(Math.log(FASTEST / c / slowest) / (2 * STEP));
  return Float64Array.from({ length: 1 + 2 * pairs }, (_, k) => k === 0 ? 0 : slowest * Math.exp((k - 1) * STEP));
}

/** The multiple of each exp(−rate × t) in (t + c)^(−p). */
export function omoriWeights(rates: Float64Array, c: number, p: number): Float64Array {
  const scale = Math.log(STEP) - logGamma(p) + p * Math.log(rates[1]);
  const weights = rates.map((rate, k) => Math.exp(scale + p * STEP * (k - 1) - c * rate));
  // The endless tail of slower nodes is shared between the constant and the slowest, keeping its mass and mean rate.
  const mass = 1 / Math.expm1(STEP * p), moment = 1 / Math.expm1(STEP * (p + 1));
  weights[0] = Math.exp(scale) * (mass - moment);
  weights[1] *= 1 + moment;
  return weights;
}

/** 1 − e^(−u), which keeps its digits where e^(−u) would round to 1. */
export function lossOver(u: number): number {
  if (u > 2 * SLOWEST) return -Math.expm1(-u);
  return u * (1 - u * (1 / 2 - u * (1 / 6 - u * (1 / 24 - u * (1 / 120 - u * (1 / 720))))));
}

/** The loss at three times the rate. */
export function tripleLoss(loss: number): number {
  return loss * (3 - loss * (3 - loss));
}

/** Beyond this loss nothing is left of a node, nor of any faster one. */
export const TOTAL_LOSS = 1 - 1e-14;
