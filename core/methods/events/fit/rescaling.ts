import { OrderSorter } from "../../../numeric/order-sorter.ts";
import { fade } from "../model/fade.ts";

export interface Rescaling {
  /** 1 − exp(−gap) for each gap in rescaled time, ascending: uniform, if the model is right. */
  uniforms: Float64Array;
  /** Kolmogorov and Smirnov's distance from the uniform law. */
  distance: number;
  pValue: number;
  /** The distance that a right model passes one time in twenty. */
  critical: number;
}

/** P(K > x) for Kolmogorov's limiting law. */
export function kolmogorovSurvival(x: number): number {
  if (x < 0.15) return 1;
  let total = 0;
  for (let k = 40; k > 0; k--) total = 2 * Math.exp(-2 * (k * x) ** 2) - total;
  return Math.min(1, total);
}

/** Tests whether the rescaled times of the events are a Poisson process of unit rate. */
export function checkRescaling(rescaledTimes: Float64Array): Rescaling {
  const count = rescaledTimes.length, uniforms = new Float64Array(count), sorter = new OrderSorter();
  for (let i = 0; i < count; i++) uniforms[i] = 1 - fade(rescaledTimes[i] - (i > 0 ? rescaledTimes[i - 1] : 0));
  sorter.sort(uniforms);
  uniforms.set(sorter.sorted.subarray(0, count));
  let distance = 0;
  for (let i = 0; i < count; i++) distance = Math.max(distance, uniforms[i] - i / count, (i + 1) / count - uniforms[i]);
  // Stephens's factor makes the limiting law serve for short series.
  const factor = Math.sqrt(count) + 0.12 + 0.11 / Math.sqrt(count);
  return { uniforms, distance, pValue: kolmogorovSurvival(factor * distance), critical: 1.3581 / factor };
}
