import { createWindow, sides, type StudyWindow } from "../../geometry/window.ts";
import { KernelSmoother, MAX_MAP_CELLS } from "../../intensity/kernel-density.ts";
import { type Trend, trendIntensity } from "../../intensity/trend.ts";
import { quadratureOf } from "../../intensity/trend-quadrature.ts";
import type { TrendTerms } from "../../intensity/trend-terms.ts";
import { trendNull } from "../../simulation/trend-null.ts";
import { bestSize } from "../../methods/clusters/fit/contrast.ts";
import { thinnedClusterSampler } from "../../methods/clusters/model/sample-clusters.ts";
import type { Random } from "../../numeric/random.ts";
import { dot, logSteps, sum } from "../../numeric/summaries.ts";
import { nullSampler } from "../../simulation/null-model.ts";

/** A Thomas process: `mu` clusters in each unit of area, of spread `sigma`. Thinning its points changes neither. */
export interface ThomasClusters {
  mu: number;
  sigma: number;
}

const BANDWIDTHS = 5, SPREADS = 20;
const POWER = 0.25;

/** Cells for each bandwidth, and the variance that binning adds to a kernel, in squared cells. */
const CELLS_PER_BANDWIDTH = 1.25, BINNING_VARIANCE = 5 / 12;

/** Further terms vary on shorter scales, and take up ever less. */
const MAX_ABSORBING_TERMS = 4;

const MAX_DRAWS = 20;

/** A narrower kernel would see each node of the quadrature as a spike. */
export function narrowestSpread(terms: TrendTerms): number {
  const { xs, ys, nodesPerCell } = quadratureOf(terms);
  const widest = (lines: Float64Array) =>
    lines.reduce((most, line, i) => Math.max(most, line - (lines[i - 1] ?? line)), 0);
  return 0.6 * Math.max(widest(xs), widest(ys)) / Math.sqrt(nodesPerCell);
}

/** A quick smoother on a coarse grid, whose kernel has this standard deviation once the binning's blur is counted. */
export function coarseSmoother(terms: TrendTerms, spread: number): KernelSmoother {
  const window = createWindow(terms.window), longest = Math.max(...sides(window));
  const cells = Math.max(24, Math.min(MAX_MAP_CELLS, Math.ceil(CELLS_PER_BANDWIDTH * longest / spread)));
  return new KernelSmoother(
    window,
    Math.sqrt(Math.max(spread ** 2 / 4, spread ** 2 - BINNING_VARIANCE * (longest / cells) ** 2)),
    cells,
  );
}

/**
 * The Thomas clusters that one pattern after another forms beyond its trend, by minimum contrast; undefined where it has
 * no excess of near pairs. Pairs are counted under Gaussians of several widths h, against the count A(h) that the trend
 * expects. With s² = 2σ², their ratio is then 1 + A(t) / A(h) / 2πμ(h² + s²), where 1/t² = 1/h² + 1/s²; less
 * about A(s) / μn² for each term of the trend, which follows the clusters a little. The widths are broad, since it is
 * the clustering over long distances that errors depend on.
 *
 * The weighted K would not serve: one close pair where the trend is all but 0 outweighs all the others.
 */
export function clusterEstimator(
  terms: TrendTerms,
): (trend: Trend, coordinates: Float64Array) => ThomasClusters | undefined {
  const quadrature = quadratureOf(terms), area = sum(quadrature.weights), side = Math.sqrt(area);
  const least = Math.max(side / 20, narrowestSpread(terms)), greatest = Math.max(side / 6, 3 * least);
  const widths = logSteps(least, greatest, BANDWIDTHS), smoothers = Array.from(widths, (h) => coarseSmoother(terms, h));
  const random = widths.map((h) => 2 * Math.PI * h * h / area);
  return (trend, coordinates) => {
    const masses = quadrature.masses(trend.coefficients),
      count = coordinates.length / 2,
      scale = count * (count - 1) / trend.count ** 2;
    const expected = smoothers.map((smoother) => scale * dot(masses, smoother.sumsAt(quadrature.places, masses)));
    const target = random.map((base, i) => (base * smoothers[i].sumOverPairs(coordinates) / expected[i]) ** POWER);
    function expectedAt(h: number): number {
      const place = Math.max(0, (BANDWIDTHS - 1) * Math.log(h / least) / Math.log(greatest / least)),
        below = Math.min(BANDWIDTHS - 2, Math.floor(place));
      return expected[below] + (place - below) * (expected[below + 1] - expected[below]);
    }
    const { size, s } = Array.from(logSteps(least / 3, 1.5 * greatest, SPREADS), (s) => {
      const absorbed = Math.min(trend.coefficients.length, MAX_ABSORBING_TERMS) * area *
        expectedAt(Math.min(s, greatest)) / count ** 2;
      const excess = widths.map((h, i) =>
        Math.max(0, h * h / (h * h + s * s) * expectedAt(h * s / Math.hypot(h, s)) / expected[i] - absorbed * random[i])
      );
      const size = bestSize(target, random, excess, POWER);
      return {
        size,
        s,
        contrast: sum(target.map((value, i) => (value - (random[i] + size * excess[i]) ** POWER) ** 2)),
      };
    }).reduce((best, next) => next.contrast < best.contrast ? next : best);
    // The window holds at least one cluster.
    return size > 1e-9 ? { mu: 1 / (Math.min(size, 1) * area), sigma: s / Math.SQRT2 } : undefined;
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
