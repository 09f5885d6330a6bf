import { pickItems } from "../../../data/keep-points.ts";
import { intervalAt, observedIntervals, totalLength } from "../../../data/time/observed.ts";
import type { Events, Series } from "../../../data/types.ts";
import { concatenate } from "../../../numeric/buffers.ts";
import type { Random } from "../../../numeric/random.ts";
import { mean, quantile, sortedQuantile } from "../../../numeric/summaries.ts";

/** What a response acts on: events, each of weight 1 unless there are `weights`. */
export interface Impulses {
  times: Float64Array;
  weights?: Float64Array;
  /** Counted from 0. Impulses are then in the order of their trials, and of time within each. */
  trials?: Uint32Array;
}

/** When the series were watched. */
export interface Recording {
  period: [number, number];
  /** Ascending and apart; by default the whole period. Events outside them act, but are not fitted. */
  intervals?: [number, number][];
  /** Independent runs over that period, each with an empty history. */
  trialCount?: number;
}

/** All that was observed. The first source is the series to be explained, and the rest are its inputs. */
export interface Observations extends Recording {
  sources: Impulses[];
}

/** The time observed, in all trials together. */
export function observedTime(recording: Recording): number {
  return (recording.trialCount ?? 1) * totalLength(observedIntervals(recording));
}

export function pickImpulses({ times, weights, trials }: Impulses, rows: ArrayLike<number>): Impulses {
  return {
    times: pickItems(times, rows),
    weights: weights && pickItems(weights, rows),
    trials: trials && pickItems(trials, rows),
  };
}

export function keepImpulses(impulses: Impulses, isKept: (time: number, trial: number) => boolean): Impulses {
  const { times, trials } = impulses, rows = new Int32Array(times.length);
  let count = 0;
  for (let row = 0; row < times.length; row++) if (isKept(times[row], trials ? trials[row] : 0)) rows[count++] = row;
  return count === times.length ? impulses : pickImpulses(impulses, rows.subarray(0, count));
}

/** Those that fall in the observed intervals. */
export function observedImpulses(impulses: Impulses, { intervals }: Recording): Impulses {
  return intervals ? keepImpulses(impulses, (time) => intervalAt(intervals, time) >= 0) : impulses;
}

/** The observed events of every source that has no weights, as one ascending list. Trials are laid over each other. */
export function pooledTimes(observations: Observations): Float64Array {
  const all = observations.sources.filter(({ weights }) => !weights).map((source) =>
    observedImpulses(source, observations).times
  );
  return concatenate(all).sort().filter((time) => time >= observations.period[0] && time <= observations.period[1]);
}

/** How much of the period was observed before each of some ascending times, in one trial. */
export function observedBefore(recording: Recording, times: Float64Array): Float64Array {
  const intervals = observedIntervals(recording);
  let next = 0, passed = 0;
  return times.map((time) => {
    for (; next < intervals.length && intervals[next][1] <= time; next++) {
      passed += intervals[next][1] - intervals[next][0];
    }
    return passed + (next < intervals.length ? Math.max(0, time - intervals[next][0]) : 0);
  });
}

export function sortImpulses(impulses: Impulses): Impulses {
  const { times, weights, trials } = impulses;
  if (!weights && !trials) return { times: times.toSorted() };
  const order = (a: number, b: number) => (trials ? trials[a] - trials[b] : 0) || times[a] - times[b];
  return pickImpulses(impulses, [...times.keys()].sort(order));
}

/** The same observations on a clock that is ahead. */
export function delayed({ period, intervals, trialCount, sources }: Observations, by: number): Observations {
  const move = ([start, end]: [number, number]): [number, number] => [start + by, end + by];
  return {
    period: move(period),
    intervals: intervals?.map(move),
    trialCount,
    sources: sources.map((source) => ({ ...source, times: source.times.map((time) => time + by) })),
  };
}

/** The same trials under each other's numbers, which keeps all that repeats from trial to trial and nothing else. */
export function shuffleTrials(impulses: Impulses, trialCount: number, random: Random): Impulses {
  const numbers = random.shuffle([...Array(trialCount).keys()]);
  return sortImpulses({ ...impulses, trials: impulses.trials!.map((trial) => numbers[trial]) });
}

/** How many share their time with the one before, in the same trial. */
export function countTies({ times, trials }: Impulses): number {
  let ties = 0;
  for (let i = 1; i < times.length; i++) {
    if (times[i] === times[i - 1] && (!trials || trials[i] === trials[i - 1])) ties++;
  }
  return ties;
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
  return { step: mean(regular), irregular: gaps.length - regular.length };
}

export function impulsesOf({ times, values, trials }: Series): Impulses {
  if (!values) return { times, trials };
  const { step } = samplingStep(times);
  return { times, trials, weights: values.map((value) => value * step) };
}

export function observationsOf(
  { output: { times, trials }, inputs, period, intervals, trialNames }: Events,
): Observations {
  return { period, intervals, trialCount: trialNames?.length, sources: [{ times, trials }, ...inputs.map(impulsesOf)] };
}
