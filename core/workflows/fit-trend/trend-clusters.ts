import { curveSetEstimator, planCurves } from "../../curves/curve-set.ts";
import { createWindow, shortSide, type StudyWindow } from "../../geometry/window.ts";
import type { WindowShape } from "../../geometry/window-shape.ts";
import { type Trend, trendIntensity, trendWeights } from "../../intensity/trend.ts";
import { trendNull } from "../../intensity/trend-null.ts";
import { bestSize } from "../../methods/clusters/fit/contrast.ts";
import { thinnedClusterSampler } from "../../methods/clusters/model/sample-clusters.ts";
import type { Random } from "../../numeric/random.ts";
import { evenSteps, logSteps } from "../../numeric/summaries.ts";
import { nullSampler } from "../../simulation/null-model.ts";

/** A Thomas process: `mu` clusters in each unit of area, of spread `sigma`. Thinning its points changes neither. */
export interface ThomasClusters {
  mu: number;
  sigma: number;
}

/** Distances and spreads, in quarters of the window's short side. */
const RADII = evenSteps(1 / 40, 1, 40), SPREADS = logSteps(1 / 100, 1 / 2, 33);
const POWER = 0.25;

const MAX_DRAWS = 20;

/**
 * The Thomas clusters that one pattern after another forms beyond its trend, by minimum contrast on the weighted K
 * (Waagepetersen 2007). It is quick enough to repeat in every simulation. Undefined where K shows no excess.
 */
export function clusterEstimator(
  shape: WindowShape,
): (trend: Trend, coordinates: Float64Array) => ThomasClusters | undefined {
  const window = createWindow(shape), range = shortSide(window) / 4, random = RADII.map((r) => Math.PI * r * r);
  const estimateK = curveSetEstimator(
    planCurves({ window: shape, count: 2 }, ["K"], { r: [...RADII].map((r) => r * range) }),
  );
  const excesses = Array.from(SPREADS, (sigma) => RADII.map((r) => -Math.expm1(-((r / sigma / 2) ** 2))));
  return (trend, coordinates) => {
    const target = estimateK({ coordinates, weights: trendWeights(trend, coordinates) })
      .map((k) => Number.isFinite(k) ? (k / range ** 2) ** POWER : NaN);
    const { size, sigma } = excesses.map((excess, k) => {
      const size = bestSize(target, random, excess, POWER);
      const contrast = target.reduce(
        (total, value, i) => total + ((value - (random[i] + size * excess[i]) ** POWER) ** 2 || 0),
        0,
      );
      return { size, sigma: SPREADS[k], contrast };
    }).reduce((best, next) => next.contrast < best.contrast ? next : best);
    // The window holds at least one cluster.
    return size > 1e-9 ? { mu: 1 / Math.min(size * range ** 2, window.volume), sigma: sigma * range } : undefined;
  };
}

/** Draws about `trend.count` points from clusters that the trend thins; without clusters, that many independent ones. */
export function trendModelSampler(
  trend: Trend,
  clusters: ThomasClusters | undefined,
  window: StudyWindow,
): (random: Random) => Float64Array {
  const mean = trend.count / window.volume, intensity = trendIntensity(trend);
  // Clusters that hardly ever hold two points are as good as none, and slow to draw.
  const draw = clusters && mean / clusters.mu > 0.05
    ? thinnedClusterSampler({ name: "thomas", ...clusters, nu: mean / clusters.mu }, window, {
      at: (x, y) => intensity(x, y) / mean,
      max: trend.ceiling / mean,
    })
    : nullSampler(trendNull({ trend, count: Math.round(trend.count) }), window);
  return (random) => {
    // A model of few clusters sometimes draws too few points to fit, which the data were not.
    for (let draws = 1;; draws++) {
      const { coordinates } = draw(random);
      if (coordinates.length / 2 >= trend.count / 10 || draws === MAX_DRAWS) return coordinates;
    }
  };
}
