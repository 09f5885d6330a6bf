import { type CurveSet, curveSetEstimator } from "../../../curves/curve-set.ts";
import { type SiblingDensity, siblingDistribution } from "../model/sibling-density.ts";
import type { PairSetting } from "./compress-pairs.ts";
import type { Criterion } from "./palm-likelihood.ts";
import type { TrendRatio } from "./trend-exposure.ts";

export const CONTRAST_STATISTICS = ["K", "L", "pcf"] as const;

/** The one curve to match, and the power to which it is raised first. */
export interface ContrastPlan {
  set: CurveSet;
  power: number;
}

/** One pattern's curve, ready for models to be matched to it. All but `criterion` and `finest` is in the data's own unit. */
export interface ContrastTarget {
  criterion: Criterion;
  observed: Float64Array;
  /** The least cluster size, in units of the range, that leaves a mark on the curve. All below it fit alike. */
  finest: number;
  /** The contrast of a fit with this improvement. */
  contrastAt(improvement: number): number;
}

/** The size ≥ 0 that brings (base + size × excess)^power nearest to the target, by Gauss–Newton steps. */
export function bestSize(target: Float64Array, base: Float64Array, excess: Float64Array, power: number): number {
  let size = 0;
  for (let step = 0; step < 200; step++) {
    let slope = 0, curvature = 0;
    for (let i = 0; i < target.length; i++) {
      const value = base[i] + size * excess[i], raised = value ** power, rate = power * raised / value * excess[i];
      if (Number.isNaN(target[i])) continue;
      slope += (target[i] - raised) * rate;
      curvature += rate * rate;
    }
    const before = size;
    size = Math.max(size / 8, size + (slope / curvature || 0));
    if (Math.abs(size - before) <= 1e-8 * size) break;
  }
  return size;
}

/**
 * Minimum contrast: the mean squared difference between the pattern's curve and the model's, each raised to a power.
 * K = πr² + F(r)/μ and pcf = 1 + f(r)/2πrμ leave λ open, so it is the observed intensity.
 */
export function contrastTarget(
  { set, power }: ContrastPlan,
  { window, range }: PairSetting,
): (coordinates: Float64Array, shortest: number, trend?: TrendRatio) => ContrastTarget {
  const [{ statistic, at }] = set.curves, estimate = curveSetEstimator(set), radii = at.map((r) => r / range);
  const unit = statistic === "K" ? range * range : statistic === "L" ? range : 1;
  // L is the root of K/π.
  const exponent = statistic === "L" ? power / 2 : power, factor = statistic === "L" ? 1 / Math.PI : 1;
  const base = radii.map((r) => statistic === "pcf" ? 1 : factor * Math.PI * r * r);
  return (coordinates, shortest, trend) => {
    const weights = trend &&
      new Float64Array(coordinates.length / 2).map((_, i) => 1 / trend(coordinates[2 * i], coordinates[2 * i + 1]));
    const observed = estimate({ coordinates, weights }), target = observed.map((value) => (value / unit) ** power);
    const lambda = coordinates.length / 2 / window.volume * range * range;
    const excessOf = statistic === "pcf"
      ? (density: SiblingDensity) => radii.map(density)
      : siblingDistribution(radii, shortest);
    const defined = target.filter((value) => !Number.isNaN(value)).length;
    const contrastOf = (size: number, excess: Float64Array) =>
      target.reduce((total, value, i) => total + ((value - (base[i] + size * excess[i]) ** exponent) ** 2 || 0), 0) /
      defined;
    const poisson = contrastOf(0, base);
    return {
      observed,
      finest: radii[0] / 2,
      contrastAt: (improvement) => (poisson - improvement) * unit ** (2 * power),
      criterion(density) {
        const excess = excessOf(density).map((value) => factor * value),
          size = bestSize(target, base, excess, exponent);
        return { improvement: poisson - contrastOf(size, excess), lambda, siblings: lambda * size };
      },
    };
  };
}
