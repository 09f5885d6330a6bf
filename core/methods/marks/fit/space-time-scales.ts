import { samplePairs } from "../../../geometry/close-pairs.ts";
import { nearestNeighbours } from "../../../geometry/nearest.ts";
import { findRoot } from "../../../numeric/optimise.ts";
import { logSteps, quantile, sortedQuantile } from "../../../numeric/summaries.ts";
import { shareWithinLag } from "./space-time-pairs.ts";

// The distances depend on the places alone and the lags on the times alone, so choosing them leaves the test exact.

const STEPS = 7;
/** The longest distance holds this share of all pairs, or gives a point this many neighbours if that is less. */
const MAX_SHARE = 0.15, MAX_NEIGHBOURS = 100;
/** The shortest lag holds at most this share of all pairs, and in large data as little as these many pairs in reach. */
const SHORTEST_SHARE = 0.01, FEWEST_PAIRS = 200;
const ROUND_NUMBERS = [1, 1.5, 2, 3, 5, 7, 10];

function roundNumber(value: number): number {
  const power = Math.floor(Math.log10(value)), away = (lead: number) => Math.abs(Math.log(lead * 10 ** power / value));
  return Number(`${ROUND_NUMBERS.reduce((best, lead) => away(lead) < away(best) ? lead : best)}e${power}`);
}

function ladder(shortest: number, longest: number, round: (value: number) => number): number[] {
  return [...new Set(logSteps(Math.min(shortest, longest), longest, STEPS).map(round))];
}

/** The step to which ascending times were rounded, if they were. */
export function timeStepOf(sorted: Float64Array): number | undefined {
  const gaps = sorted.subarray(1).map((time, i) => time - sorted[i]).filter((gap) => gap > 0).sort();
  const short = gaps.subarray(0, Math.max(20, Math.ceil(gaps.length / 2)));
  const fits = (step: number) => short.every((gap) => Math.abs(gap / step - Math.round(gap / step)) < 0.01);
  // A few gaps can fit a step by chance, but then no two times are equal.
  if (gaps.length < 5 && gaps.length === sorted.length - 1) return undefined;
  const step = [1, 2, 3].map((parts) => gaps[0] / parts).find(fits);
  return step && Number(step.toPrecision(9));
}

/** From among the nearest neighbours' distances out to a wide neighbourhood. Undefined where all places are one. */
export function chooseRings(coordinates: Float64Array, dimension: number): number[] | undefined {
  const count = coordinates.length / dimension, share = Math.min(MAX_SHARE, MAX_NEIGHBOURS / count);
  // Filtering two million numbers would take several times their memory.
  const all = samplePairs(coordinates, dimension).squared.sort(), squared = all.subarray(all.lastIndexOf(0) + 1);
  if (squared.length === 0) return undefined;
  const longest = Math.sqrt(sortedQuantile(squared, share));
  const nearest = nearestNeighbours(coordinates, dimension).distances.filter((distance) => distance > 0);
  return ladder(Math.min(quantile(nearest, 0.25) || Infinity, longest / 8), longest, roundNumber);
}

/** Lags of rounded times lie halfway between steps, where no pair can sit on a limit. */
export function chooseLags(sorted: Float64Array, step: number | undefined): number[] {
  const count = sorted.length, span = sortedQuantile(sorted, 1) - sorted[0];
  const inReach = count * Math.min(MAX_SHARE * count, MAX_NEIGHBOURS) / 2;
  const sample = count > 20_000 ? sorted.filter((_, i) => i % Math.ceil(count / 20_000) === 0) : sorted;
  const tied = shareWithinLag(sample, 0);
  const lagHolding = (share: number) =>
    findRoot((lag) => shareWithinLag(sample, lag) - tied - share * (1 - tied), 0, span, 1e-9 * span);
  const round = (lag: number) =>
    step ? (Math.max(1, Math.round(roundNumber(lag) / step)) + 0.5) * step : roundNumber(lag);
  const longest = lagHolding(2 * MAX_SHARE), shortest = lagHolding(Math.min(SHORTEST_SHARE, FEWEST_PAIRS / inReach));
  return ladder(Math.max(shortest, step ?? 0, 1e-6 * longest), longest, round);
}
