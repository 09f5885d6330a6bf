/** The values' density over even bins, with the bins' centres. Values outside the range count towards the whole. */
export function histogram(
  values: ArrayLike<number>,
  from: number,
  to: number,
  fineness = 1,
): { centres: Float64Array; density: Float64Array } {
  const bins = Math.max(8, Math.min(60, Math.ceil(2.5 * fineness * Math.cbrt(values.length)))),
    width = (to - from) / bins;
  const counts = new Float64Array(bins);
  for (let i = 0; i < values.length; i++) {
    if (values[i] >= from && values[i] <= to) counts[Math.min(bins - 1, Math.floor((values[i] - from) / width))]++;
  }
  return {
    centres: counts.map((_, bin) => from + (bin + 0.5) * width),
    density: counts.map((count) => count / (values.length * width)),
  };
}
