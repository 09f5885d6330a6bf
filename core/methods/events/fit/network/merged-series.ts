import { intervalAt, observedIntervals } from "../../../../data/time/observed.ts";
import { OrderSorter } from "../../../../numeric/order-sorter.ts";
import type { Random } from "../../../../numeric/random.ts";
import { type Impulses, type Observations } from "../../model/impulses.ts";
import type { TimeGrid } from "../time-grid.ts";

/** The events of many series on one clock. Plain data. */
export interface MergedSeries {
  seriesCount: number;
  /** By trial, and then by time. */
  times: Float64Array;
  /** The series of each event, from 0. */
  owners: Int32Array;
  /** Where each trial's events begin, and lastly their number. A record without trials is one trial. */
  trialStarts: Int32Array;
  period: [number, number];
  /** Where every series was observed, within each trial. Events elsewhere act, but are not fitted. */
  intervals: [number, number][];
  /** Where the times were rounded. */
  grid?: TimeGrid;
}

type EventRows = Pick<MergedSeries, "times" | "owners" | "trialStarts">;

function inOrder(times: Float64Array, owners: Int32Array, trials: ArrayLike<number>, trialCount: number): EventRows {
  const trialStarts = new Int32Array(trialCount + 1);
  for (let i = 0; i < times.length; i++) trialStarts[trials[i] + 1]++;
  for (let trial = 0; trial < trialCount; trial++) trialStarts[trial + 1] += trialStarts[trial];
  const next = trialStarts.slice(), sorted = { times: times.slice(), owners: owners.slice(), trialStarts };
  for (const i of new OrderSorter().sort(times)) {
    const place = next[trials[i]]++;
    sorted.times[place] = times[i];
    sorted.owners[place] = owners[i];
  }
  return sorted;
}

export function mergeSeries(observations: Observations, grid?: TimeGrid): MergedSeries {
  const { sources, period, trialCount = 1 } = observations,
    total = sources.reduce((all, { times }) => all + times.length, 0);
  const times = new Float64Array(total), owners = new Int32Array(total), trials = new Int32Array(total);
  let filled = 0;
  sources.forEach((source, owner) => {
    times.set(source.times, filled);
    if (source.trials) trials.set(source.trials, filled);
    owners.fill(owner, filled, filled += source.times.length);
  });
  const intervals = observedIntervals(observations);
  return { seriesCount: sources.length, period, intervals, grid, ...inOrder(times, owners, trials, trialCount) };
}

function trialsOf({ times, trialStarts }: MergedSeries): Uint32Array {
  const trials = new Uint32Array(times.length);
  for (let trial = 1; trial < trialStarts.length; trial++) {
    trials.fill(trial - 1, trialStarts[trial - 1], trialStarts[trial]);
  }
  return trials;
}

/** The events of all the series as one. */
export function pooledImpulses(observations: Observations): Impulses {
  const merged = mergeSeries(observations);
  return { times: merged.times, trials: observations.trialCount === undefined ? undefined : trialsOf(merged) };
}

/** Independent Poisson series with the same counts, observed and rounded in the same way. */
export function scatterEvents(merged: MergedSeries, random: Random): MergedSeries {
  const { intervals, trialStarts, grid } = merged, trialCount = trialStarts.length - 1;
  let total = 0;
  const stretches = intervals.map(([from, to]): [number, number] => [total, total += to - from]);
  const times = merged.times.map((time) => {
    if (intervalAt(intervals, time) < 0) return time;
    const place = total * random.uniform(), i = intervalAt(stretches, place), [from, to] = intervals[i];
    const drawn = from + place - stretches[i][0];
    const rounded = grid ? grid.origin + grid.step * Math.round((drawn - grid.origin) / grid.step) : drawn;
    return Math.min(to, Math.max(from, rounded));
  });
  const trials = merged.owners.map(() => random.below(trialCount));
  return { ...merged, ...inOrder(times, merged.owners, trials, trialCount) };
}

/** Each series keeps its trials whole, in an order of its own: only what repeats from trial to trial stays shared. */
export function pairTrialsAtRandom(merged: MergedSeries, random: Random): MergedSeries {
  const { seriesCount, times, owners, trialStarts } = merged, trialCount = trialStarts.length - 1;
  const orders = Array.from({ length: seriesCount }, () => random.shuffle([...Array(trialCount).keys()]));
  const trials = trialsOf(merged).map((trial, i) => orders[owners[i]][trial]);
  return { ...merged, ...inOrder(times, owners, trials, trialCount) };
}
