import { observedIntervals } from "../../../data/time/observed.ts";
import { OrderSorter } from "../../../numeric/order-sorter.ts";
import type { Random } from "../../../numeric/random.ts";
import {
  countTies,
  type Impulses,
  type Observations,
  observedImpulses,
  observedTime,
  pickImpulses,
  sortImpulses,
} from "../model/impulses.ts";

/** The instants, such as midnights, to which a series' times were rounded. */
export interface TimeGrid {
  origin: number;
  step: number;
  /** How far, in steps, a time may lie from its instant. */
  slack: number;
  /** Whether a step can show only one event, as where spikes were binned or ties dropped. */
  isBinary: boolean;
}

/** In steps. A step such as a twenty-fourth is never printed exactly. */
const SLACK = 0.01;
/** In days, and how far the firsts of months stray from steps of that length, in steps. */
const MONTH = 30.436875, MONTH_SLACK = 0.07;
const MAX_SAMPLED = 2000, MAX_TRIED = 60, MIN_HITS = 10;

/** A step that is being tried is given up after this many times, and more for each that it has hit. */
const PATIENCE = 40;

/** Jittered repeats leave only some times on the grid; by chance 2% are. */
const MIN_SHARE = 0.2;

/** Counts the grid's instants that hold a time, outwards from one that does, and refines the step as it goes. */
function followGrid(
  times: Float64Array,
  anchor: number,
  step: number,
  patience = Infinity,
): { origin: number; step: number; hits: number } {
  const origin = times[anchor];
  let products = 0, squares = 0, hits = 1;
  for (const way of [1, -1]) {
    for (let i = anchor + way, last = 0; i >= 0 && i < times.length; i += way) {
      if (way * (i - anchor) > patience + 4 * hits / MIN_SHARE) break;
      const offset = times[i] - origin, count = Math.round(offset / step);
      if (count === last || Math.abs(offset - count * step) > SLACK * step) continue;
      last = count;
      hits++;
      products += count * offset;
      squares += count * count;
      step = products / squares;
    }
  }
  return { origin, step, hits };
}

function firstDistinct(times: Float64Array, most: number): Float64Array {
  const distinct = new Float64Array(most);
  let count = 0;
  for (let i = 0; i < times.length && count < most; i++) if (times[i] !== times[i - 1]) distinct[count++] = times[i];
  return distinct.subarray(0, count);
}

type Grid = Omit<TimeGrid, "isBinary"> & { hits: number };

/** Calendar months, in any unit: whole days apart, the closest two by 28 to 31, and all near steps of the mean month. */
function monthGrid(sample: Float64Array): Grid | undefined {
  if (sample.length < MIN_HITS) return undefined;
  let shortest = Infinity;
  for (let i = 1; i < sample.length; i++) shortest = Math.min(shortest, sample[i] - sample[i - 1]);
  const missOf = (time: number, step: number) => (time - sample[0]) / step - Math.round((time - sample[0]) / step);
  const areOn = (step: number, slack: number) => sample.every((time) => Math.abs(missOf(time, step)) <= slack);
  if (areOn(shortest, SLACK)) return undefined;
  // A twentieth of a day allows for summer time.
  for (const days of [28, 29, 30, 31].filter((days) => areOn(shortest / days, 0.05))) {
    const step = MONTH * shortest / days, misses = sample.map((time) => missOf(time, step));
    const low = Math.min(...misses), high = Math.max(...misses);
    if (high - low > 2 * MONTH_SLACK) continue;
    return { origin: sample[0] + step * (low + high) / 2, step, slack: MONTH_SLACK, hits: sample.length };
  }
}

function evenGrid(times: Float64Array, sample: Float64Array, finest: number): Grid | undefined {
  const gapAfter = (i: number) => sample[i + 1] - sample[i];
  const anchors = [...sample.keys()].slice(0, -1).sort((a, b) => gapAfter(a) - gapAfter(b));
  const trials = anchors.filter((_, rank) => rank % Math.ceil(anchors.length / MAX_TRIED) === 0).flatMap((anchor) =>
    [1, 2, 3].map((parts) => followGrid(sample, anchor, gapAfter(anchor) / parts, PATIENCE))
  );
  // Half the true step fits as well as it does, so the longest of the good ones is taken.
  const most = Math.max(...trials.map(({ hits }) => hits));
  if (most < Math.max(MIN_HITS, MIN_SHARE * sample.length)) return undefined;
  const best = trials.filter(({ hits }) => hits >= 0.8 * most).reduce((a, b) => b.step > a.step ? b : a);
  return best.step < finest ? undefined : { ...followGrid(times, times.indexOf(best.origin), best.step), slack: SLACK };
}

/** The grid of a series' times, if they have one with a step of `finest` or more. */
export function findTimeGrid(series: Impulses, finest: number): TimeGrid | undefined {
  const sorter = new OrderSorter();
  if (series.trials) sorter.sort(series.times);
  const times = series.trials ? sorter.sorted.subarray(0, series.times.length) : series.times,
    sample = firstDistinct(times, MAX_SAMPLED);
  const grid = monthGrid(sample) ?? evenGrid(times, sample, finest);
  if (!grid || grid.step < finest) return undefined;
  const { hits, ...place } = grid;
  // One event in every step is a metronome, and no sign of rounding.
  if (hits === times.length && hits === Math.round((times.at(-1)! - times[0]) / grid.step) + 1) return undefined;
  return { ...place, isBinary: countTies(series) === 0 && hits >= 0.99 * (times.length - countTies({ times })) };
}

/** Where an input's event goes among the series' events of the same step, whose true order is unknown. */
export type StepOrder = "first" | "random" | "last";

/** The steps before the instants that were observed. An instant at an interval's end counts only if it has events. */
function observedSteps(observations: Observations, { origin, step, slack }: TimeGrid): [number, number][] {
  const stepsTo = (time: number) => (time - origin) / step, spans: [number, number][] = [];
  const filled = new Set(
    observedImpulses(observations.sources[0], observations).times.map((time) => Math.round(stepsTo(time))),
  );
  for (const [start, end] of observedIntervals(observations)) {
    let first = Math.ceil(stepsTo(start) + slack), last = Math.floor(stepsTo(end) - slack);
    if (filled.has(first - 1)) first--;
    if (filled.has(last + 1)) last++;
    if (spans.length > 0 && spans.at(-1)![1] >= first - 1) spans.at(-1)![1] = Math.max(last, spans.at(-1)![1]);
    else if (last >= first) spans.push([first - 1, last]);
  }
  return spans.map(([from, to]) => [origin + from * step, origin + to * step]);
}

/** The chance that a step holds an event. Where events shun the step after another, as spikes do, it is that step's. */
function filledShare({ times }: Impulses, step: number, duration: number): number {
  const share = Math.min(0.99, times.length * step / duration), expected = share * times.length;
  const adjacent = times.filter((time, i) => Math.abs(time - times[i - 1] - step) < step / 2).length;
  return adjacent < expected - 3 * Math.sqrt(expected) ? adjacent / times.length : share;
}

/**
 * The series as it might have been before rounding, with each event anywhere in a step and lost repeats put back. That
 * step is the one before the event's time, so that by default an input at the same instant stays out of its past.
 */
export function spreadOverGrid(
  observations: Observations,
  grid: TimeGrid,
  random: Random,
  orders: StepOrder[] = [],
): Observations {
  const { period, sources: [series, ...inputs], trialCount } = observations, { origin, step, slack, isBinary } = grid;
  const stepsTo = (time: number) => (time - origin) / step, instant = (count: number) => origin + count * step;
  const intervals = observedSteps(observations, grid);
  const filled = isBinary ? filledShare(series, step, observedTime({ period, intervals, trialCount })) : 0;
  const rows = [...series.times.keys()].flatMap((row) => {
    // In a Poisson series that fills this share of the steps, those that follow the first of a step.
    const lost = isBinary ? random.poisson(Math.log1p(-filled * random.uniform()) - Math.log1p(-filled)) : 0;
    return new Array<number>(1 + lost).fill(row);
  });
  const retime = (impulses: Impulses, place: (steps: number) => number) =>
    sortImpulses({ ...impulses, times: impulses.times.map((time) => instant(place(stepsTo(time)))) });
  const placeInput = (input: Impulses, order: StepOrder = "last") =>
    retime(input, (steps) => {
      const snapped = Math.abs(steps - Math.round(steps)) <= slack ? Math.round(steps) : steps;
      if (order === "last") return snapped;
      return input.weights ? snapped - 1 : Math.floor(snapped) - (order === "first" ? 1 : random.uniform());
    });
  const sources = [
    retime(pickImpulses(series, rows), (steps) => Math.round(steps) - random.uniform()),
    ...inputs.map((input, i) => placeInput(input, orders[i])),
  ];
  if (!observations.intervals) return { period: intervals[0], trialCount, sources };
  const [start, end] = [Math.min(period[0] - step, intervals[0][0]), Math.max(period[1], intervals.at(-1)![1])];
  return { period: [start, end], intervals, trialCount, sources };
}
