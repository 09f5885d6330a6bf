/** Fills `values` with the Legendre polynomials at x, from degree 0 up. */
export function legendreValues(x: number, values: Float64Array): Float64Array {
  values[0] = 1;
  if (values.length > 1) values[1] = x;
  for (let k = 2; k < values.length; k++) values[k] = ((2 * k - 1) * x * values[k - 1] - (k - 1) * values[k - 2]) / k;
  return values;
}

/** Where a time lies in the period, from −1 to 1. */
export function positionIn([start, end]: [number, number], time: number): number {
  return 2 * (time - start) / (end - start) - 1;
}

/** The derivatives of a baseline, from order 0 up, at the start of the period and with its length as the unit. */
export function startingDerivatives(baseline: number[]): number[] {
  const derivatives = baseline.map(() => 0);
  baseline.forEach((coefficient, k) => {
    for (let order = 0, term = k % 2 === 0 ? coefficient : -coefficient; order <= k; order++) {
      derivatives[order] += term;
      term *= -(k - order) * (k + order + 1) / (order + 1);
    }
  });
  return derivatives;
}
