import { AgLaw } from "../../../curves/ag-law.ts";
import { EdgeLaw } from "../../../curves/edge-laws.ts";

export const HEIGHT_QUANTILES = { Low: 0.025, Median: 0.5, High: 0.975 };

/** The two approximate laws share one shape, each at the scale of its edge law. */
export interface AgTheory {
  law: AgLaw;
  scales: { upper: number; lower: number };
  /** Columns over every k: each law's mean and standard deviation. */
  moments: Record<string, Float64Array>;
  /** Columns over the values of k at which curves are simulated: each law's mean and quantiles. */
  atRanks: Record<string, Float64Array>;
}

export function computeAgTheory(points: number, dimension: number, intensity: number, ranks: Float64Array): AgTheory {
  const law = new AgLaw(points, dimension), { means, sds } = law.moments();
  const scaleOf = (name: "roberts" | "watanabe") => new EdgeLaw(name, dimension, intensity).scale;
  const scales = { upper: scaleOf("roberts"), lower: scaleOf("watanabe") };
  const scaled = (suffix: string, values: Float64Array) =>
    Object.fromEntries(Object.entries(scales).map(([name, scale]) => [name + suffix, values.map((h) => scale * h)]));
  const quantiles = Object.entries(HEIGHT_QUANTILES).map(([suffix, p]) =>
    scaled(suffix, ranks.map((k) => law.quantile(k, p)))
  );
  return {
    law,
    scales,
    moments: { k: means.map((_, i) => i + 1), ...scaled("", means), ...scaled("Sd", sds) },
    atRanks: Object.assign({ k: ranks }, scaled("", ranks.map((k) => means[k - 1])), ...quantiles),
  };
}
