import type { Series } from "../../../data/types.ts";
import { mean, quantile, sortedQuantile } from "../../../numeric/summaries.ts";

/** What a response acts on: events, each of weight 1 unless there are `weights`. */
export interface Impulses {
  times: Float64Array;
  weights?: Float64Array;
}

/** All that was observed. The first source is the series to be explained, and the rest are its inputs. */
export interface Observations {
  period: [number, number];
  sources: Impulses[];
}

export function until({ times, weights }: Impulses, end: number): Impulses {
  const count = times.findLastIndex((time) => time <= end) + 1;
  return { times: times.subarray(0, count), weights: weights?.subarray(0, count) };
}

/** The gaps between successive distinct times. */
function positiveGaps(times: Float64Array): Float64Array {
  const gaps = new Float64Array(times.length);
  let count = 0;
  for (let i = 1; i < times.length; i++) if (times[i] > times[i - 1]) gaps[count++] = times[i] - times[i - 1];
  return gaps.subarray(0, count);
}

/** A low quantile of the positive gaps. Those above a cheap ceiling are not sorted, since there may be millions. */
export function shortGap(times: Float64Array, probability: number): number {
  const gaps = positiveGaps(times), needed = Math.ceil((gaps.length - 1) * probability) + 1;
  for (let ceiling = probability * mean(gaps) / 4, short = 0;; ceiling *= 2) {
    for (let i = short; i < gaps.length; i++) {
      const gap = gaps[i];
      if (gap > ceiling) continue;
      gaps[i] = gaps[short];
      gaps[short++] = gap;
    }
    if (short < Math.min(needed, gaps.length)) continue;
    gaps.subarray(0, short).sort();
    return sortedQuantile(gaps, probability);
  }
}

/** The step of a sampled series, and how many of its gaps are of another length. */
export function samplingStep(times: Float64Array): { step: number; irregular: number } {
  const gaps = positiveGaps(times), middle = quantile(gaps.subarray(1 - gaps.length % 2), 0.5);
  // The median passes over missing samples, and the mean then undoes the rounding of times such as 0.333.
  const regular = gaps.filter((gap) => Math.abs(gap - middle) <= 0.2 * middle);
  return { step: mean(regular), irregular: times.length - 1 - regular.length };
}

export function impulsesOf({ times, values }: Series): Impulses {
  if (!values) return { times };
  const { step } = samplingStep(times);
  return { times, weights: values.map((value) => value * step) };
}
