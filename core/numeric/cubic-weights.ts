/** The weights of the values at −1, 0, 1 and 2 in the cubic through them, read at `t`. */
export function cubicWeights(t: number): number[] {
  const inner = t * (t - 1) / 6, outer = (t + 1) * (t - 2) / 2;
  return [-inner * (t - 2), outer * (t - 1), -outer * t, inner * (t + 1)];
}
