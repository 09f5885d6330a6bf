import { checkpoint } from "../checkpoint.ts";
import { rejectable } from "./global-envelope.ts";

/** A global test by the greatest departure in standard deviations (Myllymäki et al. 2017), which ranks nothing. */
export interface StudentisedEnvelope {
  centre: Float64Array;
  spread: Float64Array;
  /** The observed departures. */
  scores: Float64Array;
  /** Where the greatest of them is. */
  clearest: number;
  /** Each simulation's greatest departure, ascending. */
  greatest: number[];
  /** A departure beyond this is significant, allowing for the number of cells. */
  limit: number;
}

/** A count on a scale where chance moves it by about a half, whatever its size. */
export function rootCount(count: number): number {
  return Math.sqrt(count + 3 / 8);
}

/** Keeps a count that is nearly always 0 from having the loudest say. */
const LEAST_SPREAD = 0.25;

/** For values on the scale of `rootCount`. The data count as one more simulation, which keeps the test exact. */
export function studentisedEnvelope(
  observed: ArrayLike<number>,
  simulated: ArrayLike<number>[],
  alpha: number,
): StudentisedEnvelope {
  checkpoint();
  const curves = [observed, ...simulated], { length } = observed;
  const centre = new Float64Array(length), squares = new Float64Array(length);
  for (const values of curves) for (let i = 0; i < length; i++) centre[i] += values[i] / curves.length;
  for (const values of curves) for (let i = 0; i < length; i++) squares[i] += (values[i] - centre[i]) ** 2;
  const spread = squares.map((total) => Math.sqrt(total / curves.length + LEAST_SPREAD ** 2));
  const greatest = simulated.map((values) => {
    let most = 0;
    for (let i = 0; i < length; i++) most = Math.max(most, Math.abs(values[i] - centre[i]) / spread[i] || 0);
    return most;
  }).sort((a, b) => a - b);
  const scores = centre.map((middle, i) => (observed[i] - middle) / spread[i] || 0);
  const clearest = scores.reduce((best, score, i) => Math.abs(score) > Math.abs(scores[best]) ? i : best, 0);
  const limit = greatest[greatest.length - rejectable(alpha, curves.length)] ?? Infinity;
  return { centre, spread, scores, clearest, greatest, limit };
}
