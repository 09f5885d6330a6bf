import type { Pattern } from "../../../data/types.ts";
import type { WindowShape } from "../../../geometry/window-shape.ts";
import { createWindow, shortSide } from "../../../geometry/window.ts";
import type { TrendPlan } from "../../../intensity/trend-plan.ts";
import { type FittedTrend, fitTrend, trendIntensity } from "../../../intensity/trend.ts";
import type { ModelSpec } from "../../../simulation/model.ts";
import { defineNullModel } from "../../../simulation/null-model.ts";
import { clusteringEvidence, MIN_EVIDENCE } from "./clustering-evidence.ts";
import { findFitModel } from "./fit-models.ts";
import { type ClusterPlan, fitPattern, observer, plannedSampler, specOf } from "./fit-pattern.ts";

export interface ClustersOnTrend {
  /** A Thomas process, whose ν is the mean over the window. */
  spec: ModelSpec;
  pcf(r: number): number;
  /** Beyond it the pair correlation's excess over 1 is under a thousandth of that at 0. */
  reach: number;
  /** False where the fit ran to a limit. The pair correlation then still describes the distances within the range. */
  isUsable: boolean;
}

/**
 * Thomas clusters thinned by a fitted intensity, whose integral over the window is the number of points. Undefined
 * where the points show no clustering beyond it. Nothing is simulated.
 */
export function fitClustersOnTrend(
  coordinates: Float64Array,
  shape: WindowShape,
  intensity: (x: number, y: number) => number,
  options: { range?: number } = {},
): ClustersOnTrend | undefined {
  const window = createWindow(shape), { range = shortSide(window) / 4 } = options;
  const lambda = coordinates.length / 2 / window.volume;
  const observe = observer({ shape, range, periodic: false, fixIntensity: true });
  const observation = observe(coordinates, (x, y) => intensity(x, y) / lambda);
  if (clusteringEvidence(coordinates, observation.setting, observation.pairs) < MIN_EVIDENCE) return undefined;
  const fit = fitPattern(findFitModel("thomas"), observation);
  if (!(fit.improvement > 0)) return undefined;
  const reach = 2 * Math.sqrt(Math.log(1000)) * fit.estimates.sigma;
  return { spec: specOf(fit), pcf: (r) => fit.palmIntensity(r) / lambda, reach, isUsable: !fit.limit };
}

/**
 * The trend for a cluster fit. Clusters make any smooth sum about 1 + ν times as variable as chance would, so plain AIC
 * takes them for a trend. A degree that is left open is chosen with the log-likelihood divided by that.
 */
export function trendUnderClusters(plan: TrendPlan, { coordinates, window }: Pattern, range: number): FittedTrend {
  const byAic = fitTrend(plan, coordinates);
  if (plan.degree !== "auto" || byAic.degree === 0) return byAic;
  const dispersion = 1 +
    Number(fitClustersOnTrend(coordinates, window, trendIntensity(byAic), { range })?.spec.nu ?? 0);
  return fitTrend(plan, coordinates, dispersion);
}

export const thinnedClustersNull = defineNullModel<{ plan: ClusterPlan; spec: ModelSpec }>({
  name: "thinned-clusters",
  source: "the fitted model",
  sampler({ plan, spec }) {
    const draw = plannedSampler(plan, spec);
    return (random) => {
      // A model of few clusters sometimes draws under two points, which the data were not.
      let coordinates = draw(random);
      for (let draws = 1; coordinates.length < 4 && draws < 1000; draws++) coordinates = draw(random);
      return { coordinates };
    };
  },
});
