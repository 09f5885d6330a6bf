import { totalLength } from "../../data/time/observed.ts";
import type { TimeInterval } from "../../data/types.ts";
import { sum } from "../../numeric/summaries.ts";

/** One run of a replicate: the events that are counted, and those after which they are looked for. Both ascend. */
export interface ReplicateRun {
  targets: Float64Array;
  /** The targets themselves, for a series' response to its own events. */
  sources: Float64Array;
  intervals: TimeInterval[];
}

/** The times in each interval. */
function byInterval(times: Float64Array, intervals: TimeInterval[]): Float64Array[] {
  let at = 0;
  return intervals.map(([start, end]) => {
    while (times[at] < start) at++;
    const first = at;
    while (times[at] <= end) at++;
    return times.subarray(first, at);
  });
}

export function timeOfRuns(runs: ReplicateRun[]): number {
  return totalLength(runs.flatMap(({ intervals }) => intervals));
}

export function observedEvents(runs: ReplicateRun[]): number {
  return sum(runs.flatMap(({ targets, intervals }) => byInterval(targets, intervals).map(({ length }) => length)));
}

/** The rate between each edge and the next; NaN where nothing was observed. */
export function ratesBetween(runs: ReplicateRun[], edges: Float64Array): Float64Array {
  const bins = edges.length - 1, width = (edges[bins] - edges[0]) / bins;
  const counts = new Float64Array(bins), exposures = new Float64Array(bins);
  for (const { targets, intervals } of runs) {
    byInterval(targets, intervals).forEach((times, i) => {
      for (const time of times) counts[Math.min(bins - 1, Math.floor((time - edges[0]) / width))]++;
      const [start, end] = intervals[i];
      for (let bin = 0; bin < bins; bin++) {
        exposures[bin] += Math.max(0, Math.min(end, edges[bin + 1]) - Math.max(start, edges[bin]));
      }
    });
  }
  return counts.map((count, bin) => count / exposures[bin]);
}

/**
 * The mean number of events within each lag after a source's event, less what the mean rate gives. Nothing is counted
 * or expected past the end of an interval. NaN where no source has an event.
 */
export function excessAfter(runs: ReplicateRun[], lags: Float64Array): Float64Array {
  const isSelf = runs[0].sources === runs[0].targets, excess = new Float64Array(lags.length);
  const rate = (observedEvents(runs) - Number(isSelf)) / timeOfRuns(runs);
  let count = 0;
  for (const { sources, targets, intervals } of runs) {
    const following = byInterval(targets, intervals);
    byInterval(sources, intervals).forEach((starts, i) => {
      const times = following[i], end = intervals[i][1];
      count += starts.length;
      lags.forEach((lag, k) => {
        let first = 0, past = 0;
        for (const start of starts) {
          while (times[first] <= start) first++;
          while (times[past] <= start + lag) past++;
          excess[k] += past - first - rate * Math.min(lag, end - start);
        }
      });
    });
  }
  return excess.map((total) => total / count);
}
