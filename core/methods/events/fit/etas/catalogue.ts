import { intervalAt, sharedIntervals, totalLength } from "../../../../data/time/observed.ts";
import type { Random } from "../../../../numeric/random.ts";
import type { EventRecord } from "../../model/event-family.ts";

/** The events at or above a threshold. Plain data. */
export interface Catalogue {
  times: Float64Array;
  magnitudes: Float64Array;
  minMagnitude: number;
  period: [number, number];
  /** Where the likelihood runs. Events elsewhere trigger, but are not fitted. */
  intervals: [number, number][];
}

export function fittedDuration({ intervals }: Pick<Catalogue, "intervals">): number {
  return totalLength(intervals);
}

/** The numbers of the events that lie in the intervals. */
export function fittedEvents({ times, intervals }: Pick<Catalogue, "times" | "intervals">): Int32Array {
  const fitted = new Int32Array(times.length);
  let count = 0, i = 0;
  for (const [from, to] of intervals) {
    for (; i < times.length && times[i] <= to; i++) if (times[i] >= from) fitted[count++] = i;
  }
  return fitted.subarray(0, count);
}

/** The first of the largest events. */
export function largestEvent({ magnitudes }: Pick<Catalogue, "magnitudes">): number {
  let largest = 0;
  for (let i = 1; i < magnitudes.length; i++) if (magnitudes[i] > magnitudes[largest]) largest = i;
  return largest;
}

const OPENING_SHARE = 0.05, FEWEST_AFTER_OPENING = 15;

/**
 * What follows the largest shock, if the catalogue opens with it. The record then starts because of that shock, and
 * fitting it as one of the background would make the background too high.
 */
export function afterOpeningShock(catalogue: Catalogue): Catalogue | undefined {
  const { times, intervals, period: [start, end] } = catalogue, opening = times[largestEvent(catalogue)];
  if (opening < intervals[0][0] || opening - start > OPENING_SHARE * (end - start)) return undefined;
  const next = times.find((time) => time > opening) ?? end, from = opening + 1e-3 * (next - opening);
  const after = { ...catalogue, intervals: sharedIntervals(intervals, [[from, Infinity]]) };
  return fittedEvents(after).length >= FEWEST_AFTER_OPENING ? after : undefined;
}

export function catalogueRecord({ times, magnitudes, period, intervals }: Catalogue): EventRecord {
  return { period, intervals, sources: [{ times }], magnitudes };
}

/** Each event anywhere within half a step of its rounded time. Those of one step keep the order of their rows. */
export function spreadCatalogue(catalogue: Catalogue, step: number, random: Random): Catalogue {
  const { times, intervals } = catalogue;
  const spread = times.map((time) => {
    const within = intervals[intervalAt(intervals, time)];
    // One that is not fitted stays where it is, so that it stays unfitted.
    if (!within) return time;
    const from = Math.max(within[0], time - step / 2), to = Math.min(within[1], time + step / 2);
    return from + (to - from) * random.uniform();
  });
  return { ...catalogue, times: spread.sort() };
}
