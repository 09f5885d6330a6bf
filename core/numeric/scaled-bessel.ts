/** exp(−z) I(z) for z ≥ 0, where I is the modified Bessel function of this order. I alone overflows past z = 700. */
export function scaledBessel(order: 0 | 1, z: number): number {
  let total = 0;
  if (z < 20) {
    for (let k = 1, term = order ? z / 2 : 1; term > 1e-16 * total; term *= z * z / (4 * k * (k++ + order))) {
      total += term;
    }
    return total * Math.exp(-z);
  }
  for (let k = 1, term = 1; Math.abs(term) > 1e-15; term *= ((2 * k - 1) ** 2 - 4 * order) / (8 * z * k++)) {
    total += term;
  }
  return total / Math.sqrt(2 * Math.PI * z);
}
