/**
 * Benjamini and Hochberg's adjusted p-values: calling those at most α discoveries keeps the expected share of false
 * ones at most α. NaN stands for a test that was not made, and stays NaN.
 */
export function adjustPValues(pValues: ArrayLike<number>): Float64Array {
  const adjusted = Float64Array.from(pValues);
  const order = [...adjusted.keys()].filter((i) => !Number.isNaN(pValues[i])).sort((a, b) => pValues[a] - pValues[b]);
  for (let rank = order.length, least = 1; rank > 0; rank--) {
    const i = order[rank - 1];
    adjusted[i] = least = Math.min(least, pValues[i] * order.length / rank);
  }
  return adjusted;
}
