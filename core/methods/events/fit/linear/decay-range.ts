import { sortedQuantile } from "../../../../numeric/summaries.ts";
import { type Impulses, type Observations, observedTime, shortGap } from "../../model/impulses.ts";
import type { DecayRange } from "./decay-search.ts";

/** For each event, the time since the latest earlier one of a source in its trial, ascending. */
export function lagsAfter(source: Impulses, events: Impulses, negligible = 0): Float64Array {
  const lags = new Float64Array(events.times.length);
  let count = 0;
  for (let i = 0, next = 0; i < events.times.length; i++) {
    const time = events.times[i], trial = events.trials?.[i] ?? 0;
    const isEarlier = (j: number) => ((source.trials?.[j] ?? 0) - trial || source.times[j] - (time - negligible)) < 0;
    while (next < source.times.length && isEarlier(next)) next++;
    if (next > 0 && (source.trials?.[next - 1] ?? 0) === trial) lags[count++] = time - source.times[next - 1];
  }
  return lags.subarray(0, count).sort();
}

/**
 * From a twentieth of the time observed down to the short gaps between events, and to the shortest lags after an
 * input's. `step` is that of rounded times, within which a response can be faster than any gap.
 */
export function defaultDecayRange(observations: Observations, step?: number): DecayRange {
  const { sources: [series, ...inputs], period } = observations, length = period[1] - period[0];
  const low = Math.max(20 / observedTime(observations), 2 / length);
  const lags = inputs.filter(({ weights }) => !weights).map((input) => lagsAfter(input, series, 1e-11 * length))
    // A few events that follow an input closely can be all the evidence, however long the series.
    .map((lags) => sortedQuantile(lags, Math.min(0.05, 4 / lags.length)));
  const shortest = Math.min(...[shortGap(series.times, 0.05), ...lags].filter((lag) => lag > 0), length);
  const high = step && shortest < 1.2 * step ? 4 / step : 1 / shortest;
  // In a short, even series the two limits meet or cross.
  return [Math.min(low, high / 2), high];
}
