export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** Of a sample: it divides by n − 1. */
export function standardDeviation(values: ArrayLike<number>): number {
  const centre = mean(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - centre) ** 2;
  return Math.sqrt(squares / (values.length - 1));
}

/** Of values already in ascending order, interpolating between them (R's type 7). */
export function sortedQuantile(sorted: ArrayLike<number>, probability: number): number {
  const position = (sorted.length - 1) * probability, below = Math.floor(position);
  if (position === below || sorted[below] === sorted[below + 1]) return sorted[below] ?? NaN;
  return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
}

export function quantile(values: ArrayLike<number>, probability: number): number {
  return sortedQuantile(Float64Array.from(values).sort(), probability);
}

/** `count` evenly spaced values, both ends included. */
export function evenSteps(from: number, to: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => i === count - 1 ? to : from + (to - from) * i / (count - 1));
}

/** `count` values in a constant ratio, both ends included. */
export function logSteps(from: number, to: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => i === count - 1 ? to : from * (to / from) ** (i / (count - 1)));
}

/** 1, 2, …, `count`. */
export function countTo(count: number): Int32Array {
  return new Int32Array(count).map((_, i) => i + 1);
}

/** The 95% interval for a rate. Wilson's, because the usual ± 2 standard errors fails near 0 and 1. */
export function wilsonInterval(successes: number, trials: number): [number, number] {
  const zSquared = 1.959963984540054 ** 2, centre = successes + zSquared / 2;
  const half = Math.sqrt(zSquared * (successes * (trials - successes) / trials + zSquared / 4));
  return [Math.max(0, (centre - half) / (trials + zSquared)), Math.min(1, (centre + half) / (trials + zSquared))];
}

/** The mean at each argument, over curves of one length. */
export function meanCurve(curves: readonly Float64Array[]): Float64Array {
  const total = new Float64Array(curves[0].length);
  for (const values of curves) for (let i = 0; i < total.length; i++) total[i] += values[i];
  return total.map((value) => value / curves.length);
}

/** Over the length of the first. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The first of the items that score highest. */
export function highest<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  return items.reduce((best, item) => score(item) > score(best) ? item : best);
}

/** The first index from `low` up to `high` at which ascending values reach a limit. */
export function firstReaching(values: Float64Array, limit: number, low = 0, high = values.length): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
