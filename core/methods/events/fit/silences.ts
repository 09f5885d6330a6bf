import { observedIntervals } from "../../../data/time/observed.ts";
import { quantile } from "../../../numeric/summaries.ts";
import { type Observations, pooledTimes } from "../model/impulses.ts";

export interface Silences {
  /** The stretches in which no series has an event for longer than chance allows, less a margin at either end. */
  silences: [number, number][];
  /** What is left of the observed intervals. */
  intervals: [number, number][];
}

/** Where all the series fall silent together, as when a recorder fails. */
export function findSilences(observations: Observations): Silences {
  const times = pooledTimes(observations), gaps = times.subarray(1).map((time, i) => time - times[i]);
  // The mean gap while recording, from the median, which the silences hardly move.
  const margin = quantile(gaps.filter((gap) => gap > 0), 0.5) / Math.LN2, longest = margin * Math.log(2 * times.length);
  const silences: [number, number][] = [], intervals: [number, number][] = [];
  let next = 0;
  for (const [start, end] of observedIntervals(observations)) {
    let from = start;
    for (let last = start, isFirst = true, isLast = false; !isLast; isFirst = false) {
      isLast = !(times[next] <= end);
      const time = isLast ? end : times[next++];
      if (time - last > longest) {
        const silence: [number, number] = [isFirst ? start : last + margin, isLast ? end : time - margin];
        silences.push(silence);
        if (silence[0] > from) intervals.push([from, silence[0]]);
        from = silence[1];
      }
      last = time;
    }
    if (end > from) intervals.push([from, end]);
  }
  return { silences, intervals };
}
