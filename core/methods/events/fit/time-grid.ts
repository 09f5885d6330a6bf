import { risesStrictly } from "../../../data/duplicates.ts";
import type { Random } from "../../../numeric/random.ts";
import { type Observations, until } from "../model/impulses.ts";

/** The instants, such as midnights, to which a series' times were rounded. */
export interface TimeGrid {
  origin: number;
  step: number;
  /** Whether a step can show only one event, as where spikes were binned or ties dropped. */
  isBinary: boolean;
}

/** In steps. A step such as a twenty-fourth is never printed exactly. */
const SLACK = 0.01;
const MAX_SAMPLED = 2000, MAX_TRIED = 60, MIN_HITS = 10;

/** Jittered repeats leave only some times on the grid; by chance 2% are. */
const MIN_SHARE = 0.2;

/** Counts the grid's instants that hold a time, outwards from one that does, and refines the step as it goes. */
function followGrid(times: Float64Array, anchor: number, step: number): { origin: number; step: number; hits: number } {
  const origin = times[anchor];
  let products = 0, squares = 0, hits = 1;
  for (const way of [1, -1]) {
    for (let i = anchor + way, last = 0; i >= 0 && i < times.length; i += way) {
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

/** The grid of ascending times, if they have one with a step of `finest` or more. */
export function findTimeGrid(times: Float64Array, finest: number): TimeGrid | undefined {
  const sample = firstDistinct(times, MAX_SAMPLED);
  const gapAfter = (i: number) => sample[i + 1] - sample[i];
  const anchors = [...sample.keys()].slice(0, -1).sort((a, b) => gapAfter(a) - gapAfter(b));
  const trials = anchors.filter((_, rank) => rank % Math.ceil(anchors.length / MAX_TRIED) === 0).flatMap((anchor) =>
    [1, 2, 3].map((parts) => followGrid(sample, anchor, gapAfter(anchor) / parts))
  );
  // Half the true step fits as well as it does, so the longest of the good ones is taken.
  const most = Math.max(...trials.map(({ hits }) => hits));
  if (most < Math.max(MIN_HITS, MIN_SHARE * sample.length)) return undefined;
  const best = trials.filter(({ hits }) => hits >= 0.8 * most).reduce((a, b) => b.step > a.step ? b : a);
  if (best.step < finest) return undefined;
  const { origin, step, hits } = followGrid(times, times.indexOf(best.origin), best.step);
  // One event in every step is a metronome, and no sign of rounding.
  if (hits === times.length && hits === Math.round((times.at(-1)! - times[0]) / step) + 1) return undefined;
  return { origin, step, isBinary: risesStrictly(times) && hits >= 0.99 * times.length };
}

/**
 * The series as it might have been before rounding, with each event anywhere in a step and lost repeats put back. That
 * step is the one before the event's time, so that an input at the same instant stays out of its past.
 */
export function spreadOverGrid(
  { period, sources: [{ times }, ...inputs] }: Observations,
  { origin, step, isBinary }: TimeGrid,
  random: Random,
): Observations {
  const stepsTo = (time: number) => (time - origin) / step, instant = (count: number) => origin + count * step;
  // An instant at either end of the period may not have been observed, and counts only if it has events.
  const first = Math.min(Math.round(stepsTo(times[0])), Math.ceil(stepsTo(period[0]) + SLACK));
  const last = Math.max(Math.round(stepsTo(times.at(-1)!)), Math.floor(stepsTo(period[1]) - SLACK));
  const filled = Math.min(0.99, times.length / (last - first + 1)), spread: number[] = [];
  for (const time of times) {
    // In a Poisson series that fills this share of the steps, those that follow the first of a step.
    const lost = isBinary ? random.poisson(Math.log1p(-filled * random.uniform()) - Math.log1p(-filled)) : 0;
    for (let i = 0; i <= lost; i++) spread.push(instant(Math.round(stepsTo(time)) - random.uniform()));
  }
  const end = instant(last);
  return {
    period: [Math.min(period[0], instant(first - 1)), end],
    sources: [{ times: Float64Array.from(spread).sort() }, ...inputs.map((input) => until(input, end))],
  };
}
