import type { StudyWindow } from "../geometry/window.ts";
import { unitBallVolume } from "../numeric/special.ts";
import { countTo } from "../numeric/summaries.ts";

const DISTANCE_STEPS = 128;

/** A distance that equals r on paper can exceed it by rounding, as 0.4 − 0.1 exceeds 0.3. */
const TIE_TOLERANCE = 1e-12;

/** Finds, in constant time, where a distance falls among ascending values of r. */
export class DistanceBins {
  readonly count: number;
  /** No distance beyond this is within any r. */
  readonly reach: number;
  /** Each r, widened for ties, and then infinity. */
  readonly limits: Float64Array;
  /** For each of many even slots, the first bin that a distance in it can have. */
  readonly firstBins: Int32Array;
  readonly slotsPerUnit: number;

  constructor(r: Float64Array) {
    const limits = this.limits = Float64Array.of(...r.map((value) => value * (1 + TIE_TOLERANCE)), Infinity);
    const slots = 32 * r.length;
    this.count = r.length;
    this.reach = limits[r.length - 1];
    // Slots end just past even steps of r, so that hardly any distance needs a second look.
    this.slotsPerUnit = this.reach > 0 ? slots / this.reach * (1 - TIE_TOLERANCE) : 0;
    this.firstBins = new Int32Array(slots + 1);
    for (let slot = 0, bin = 0; slot <= slots; slot++) {
      while (bin < r.length && limits[bin] * this.slotsPerUnit < slot) bin++;
      this.firstBins[slot] = bin;
    }
  }

  /** The index of the first r with distance ≤ r, or `count` where there is none. */
  firstHolding(distance: number): number {
    if (distance > this.reach) return this.count;
    let bin = this.firstBins[distance * this.slotsPerUnit | 0];
    while (distance > this.limits[bin]) bin++;
    return bin;
  }

  /** How many of the r are at most this distance. */
  countUpTo(distance: number): number {
    return this.firstHolding(distance * (1 + 2 * TIE_TOLERANCE) + Number.MIN_VALUE);
  }
}

/** Replaces each value by the sum of it and those before it. */
export function accumulate(values: Float64Array): Float64Array {
  for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
  return values;
}

/** The radius of a ball that holds this many of a random pattern's points, on average. */
export function radiusHolding(points: number, { dimension, volume }: StudyWindow, count: number): number {
  return (points * volume / count / unitBallVolume(dimension)) ** (1 / dimension);
}

/** The distances that were given, or else even steps up to the greatest. */
export function chooseDistances(given: number[] | undefined, greatest: number): Float64Array {
  if (given) return Float64Array.from(new Set(given)).sort();
  return Float64Array.from(countTo(DISTANCE_STEPS), (step) => greatest * step / DISTANCE_STEPS);
}
