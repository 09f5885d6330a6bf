import { findRoot } from "../numeric/optimise.ts";
import { betaCdf, logBeta } from "../numeric/special.ts";
import { checkpoint } from "../checkpoint.ts";

/** Below this coefficient of variation, four central moments give the mean to about twelve digits. */
const SERIES_LIMIT = 0.01;

/**
 * The approximate law of the AG-curve's height h(k), in units of its edge law's scale. Y = h(k)ᵘ is order statistic
 * n − k of n − 1 unit exponentials, so 1 − exp(−Y) is Beta(n − k, k). The closed forms for its moments are
 * alternating sums that cancel in floating point, and are not used.
 */
export class AgLaw {
  constructor(private readonly points: number, private readonly dimension: number) {}

  /** The log of Y's density, but for a constant. */
  #logKernel(k: number, y: number): number {
    const before = this.points - k - 1;
    return (before && before * (y < 1 ? Math.log(-Math.expm1(-y)) : Math.log1p(-Math.exp(-y)))) - k * y;
  }

  density(k: number, height: number): number {
    const { dimension, points } = this;
    return dimension * height ** (dimension - 1) *
      Math.exp(this.#logKernel(k, height ** dimension) - logBeta(points - k, k));
  }

  quantile(k: number, probability: number): number {
    const rank = this.points - k;
    const cdf = (y: number) => y < 1 ? betaCdf(rank, k, -Math.expm1(-y)) : 1 - betaCdf(k, rank, Math.exp(-y));
    return findRoot((y) => cdf(y) - probability, 0, Math.log(this.points) + 40) ** (1 / this.dimension);
  }

  /** For k = 1 to n − 1. */
  moments(): { means: Float64Array; sds: Float64Array } {
    const means = new Float64Array(this.points - 1),
      sds = new Float64Array(this.points - 1),
      power = 1 / this.dimension;
    // Y is the sum of exponentials of rates n − 1 down to k, so its cumulants are running sums.
    let mean = 0, variance = 0, third = 0, fourth = 0;
    for (let k = this.points - 1; k > 0; k--) {
      if (k % 256 === 0) checkpoint();
      mean += 1 / k;
      variance += 1 / (k * k);
      third += 2 / (k * k * k);
      fourth += 6 / (k * k * k * k);
      const spread = Math.sqrt(variance) / mean;
      const skew = third / (mean * mean * mean),
        tails = (fourth + 3 * variance * variance) / (mean * mean * mean * mean);
      /** The mean of (Y / mean)ᵖ − 1, by Taylor's series. */
      const excess = (p: number) => p * (p - 1) / 2 * (spread * spread + (p - 2) / 3 * (skew + (p - 3) / 4 * tails));
      const [shift, square] = spread < SERIES_LIMIT
        ? [excess(power), excess(2 * power) - 2 * excess(power)]
        : this.#byQuadrature(k, mean, spread);
      means[k - 1] = mean ** power * (1 + shift);
      sds[k - 1] = means[k - 1] / (1 + shift) * Math.sqrt(square - shift * shift);
    }
    return { means, sds };
  }

  /** The mean and mean square of (Y / mean)^(1/u) − 1, by the trapezoid rule in log Y, which converges geometrically. */
  #byQuadrature(k: number, mean: number, spread: number): [number, number] {
    const peak = this.#logKernel(k, mean), step = spread / 4;
    let total = 0, first = 0, second = 0;
    for (const direction of [1, -1]) {
      for (let t = direction * step / 2, weight = 1; weight > 1e-18; t += direction * step) {
        weight = Math.exp(this.#logKernel(k, mean * Math.exp(t)) - peak + t);
        const value = Math.expm1(t / this.dimension);
        total += weight;
        first += weight * value;
        second += weight * value * value;
      }
    }
    return [first / total, second / total];
  }
}
