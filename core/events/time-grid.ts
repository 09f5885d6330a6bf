import type { Random } from "../numeric/random.ts";
import type { Observations } from "./impulses.ts";

/** The instants, such as midnights, to which a series' times were rounded. */
export interface TimeGrid {
  origin: number;
  step: number;
  /** Of the steps that hold events, the share with one on the grid: under 1 where only some times were rounded. */
  share: number;
  /** What became of a second event in one step. */
  repeats: "kept" | "dropped" | "moved";
}

/** In steps. A step such as a twenty-fourth is never printed exactly. */
const SLACK = 0.01;
const MOST_SAMPLED = 2000, MOST_TRIED = 60, FEWEST_HITS = 10;

/** Jittered repeats leave only some times on the grid; by chance 2% are. */
const LEAST_SHARE = 0.2;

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

/** The grid of ascending times, if they have one with a step of `finest` or more. */
export function findTimeGrid(times: Float64Array, finest: number): TimeGrid | undefined {
  const distinct = times.filter((time, i) => time !== times[i - 1]), sample = distinct.subarray(0, MOST_SAMPLED);
  const gapAfter = (i: number) => sample[i + 1] - sample[i];
  const anchors = [...sample.keys()].slice(0, -1).sort((a, b) => gapAfter(a) - gapAfter(b));
  const trials = anchors.filter((_, rank) => rank % Math.ceil(anchors.length / MOST_TRIED) === 0).flatMap((anchor) =>
    [1, 2, 3].map((parts) => followGrid(sample, anchor, gapAfter(anchor) / parts))
  );
  // Half the true step fits as well as it does, so the longest of the good ones is taken.
  const most = Math.max(...trials.map(({ hits }) => hits));
  if (most < Math.max(FEWEST_HITS, LEAST_SHARE * sample.length)) return undefined;
  const best = trials.filter(({ hits }) => hits >= 0.8 * most).reduce((a, b) => b.step > a.step ? b : a);
  if (best.step < finest) return undefined;
  const { origin, step, hits } = followGrid(distinct, distinct.indexOf(best.origin), best.step);
  const nearest = (time: number) => Math.round((time - origin) / step);
  const occupied = distinct.filter((time, i) => nearest(time) !== nearest(distinct[i - 1])).length;
  const repeats = distinct.length < times.length ? "kept" : occupied < distinct.length ? "moved" : "dropped";
  // One event in every step is a metronome, and no sign of rounding.
  if (hits === times.length && hits === nearest(times.at(-1)!) - nearest(times[0]) + 1) return undefined;
  return { origin, step, share: hits / occupied, repeats };
}

/** A series as it might have been before rounding: each event anywhere in its step, and dropped repeats put back. */
export function spreadOverGrid(
  times: Float64Array,
  { step, share, repeats }: TimeGrid,
  [start, end]: [number, number],
  random: Random,
): Float64Array {
  const filled = repeats === "dropped" ? Math.min(0.99, share * times.length * step / (end - start)) : 0;
  const rate = -Math.log1p(-filled), spread: number[] = [];
  for (const time of times) {
    const from = Math.max(start, time - step / 2), to = Math.min(end, time + step / 2);
    // At that rate, those that follow the first in a step which is known to hold one.
    const lost = filled > 0 ? random.poisson(Math.max(0, rate + Math.log1p(-filled * random.uniform()))) : 0;
    for (let i = 0; i <= lost; i++) spread.push(from + (to - from) * random.uniform());
  }
  return Float64Array.from(spread).sort();
}

/** Returns the function that rounds a simulated series as the real one was. */
export function gridRounder(
  { origin, step, share, repeats }: TimeGrid,
  { period: [start], sources }: Observations,
): (times: Float64Array, end: number, random: Random) => Float64Array {
  const nearest = (time: number) => Math.round((time - origin) / step),
    first = Math.ceil((start - origin) / step - SLACK);
  // A tie with an input must be met to the last bit, or it would be a lag.
  const exact = new Map<number, number>();
  for (const { times } of sources.slice(1)) {
    for (const time of times) {
      if (Math.abs(time - origin - nearest(time) * step) <= SLACK * step) exact.set(nearest(time), time);
    }
  }
  return (times, end, random) => {
    const last = Math.floor((end - origin) / step + SLACK), rounded: number[] = [];
    let before = NaN, isRounded = true;
    for (const time of times) {
      const count = Math.max(first, Math.min(last, nearest(time))), isRepeat = count === before;
      before = count;
      if (!isRepeat) isRounded = random.uniform() < share;
      if (isRounded && isRepeat && repeats === "dropped") continue;
      const instant = exact.get(count) ?? origin + count * step;
      const jitter = isRepeat && repeats === "moved" ? step * (random.uniform() - 0.5) : 0;
      rounded.push(isRounded ? Math.max(start, Math.min(end, instant + jitter)) : time);
    }
    return Float64Array.from(rounded).sort();
  };
}
