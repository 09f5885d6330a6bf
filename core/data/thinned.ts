const MAX_SHOWN = 100_000;

/** Every `step`th value from `first`, thinned evenly to as many as a preview shows. */
export function thinned(values: ArrayLike<number>, first = 0, step = 1): number[] {
  const count = values.length / step, shown = Math.min(count, MAX_SHOWN);
  return Array.from({ length: shown }, (_, i) => values[first + step * Math.floor(i * count / shown)]);
}
