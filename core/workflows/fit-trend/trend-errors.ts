import { createWindow, sides } from "../../geometry/window.ts";
import { KernelSmoother, MAX_MAP_CELLS } from "../../intensity/kernel-density.ts";
import type { Trend } from "../../intensity/trend.ts";
import { quadratureOf } from "../../intensity/trend-quadrature.ts";
import { factorise, solveFactorised } from "../../numeric/cholesky.ts";
import { dot, mean } from "../../numeric/summaries.ts";
import type { ThomasClusters } from "./trend-clusters.ts";

/** Along each axis, for counting points. A power of two. */
const BLOCKS = 32;

/** Cells for each bandwidth, and the variance that binning adds to a kernel, in squared cells. */
const CELLS_PER_BANDWIDTH = 1.5, BINNING_VARIANCE = 5 / 12;

/**
 * What clusters add to the variance of a sum of f over the points: ∬ f(u) f(v) λ(u) λ(v) (g(u − v) − 1). The field holds
 * f times the mass of each node of the quadrature. For Thomas clusters g − 1 is a Gaussian over μ, so this is one smoothing.
 */
export function clusterVariance(trend: Trend, { mu, sigma }: ThomasClusters): (field: Float64Array) => number {
  const { xs, ys, places, nodesPerCell } = quadratureOf(trend.terms), window = createWindow(trend.terms.window);
  const widest = (lines: Float64Array) =>
    lines.reduce((most, line, i) => Math.max(most, line - (lines[i - 1] ?? line)), 0);
  // A kernel narrower than the nodes' spacing would see each node as a spike. The fields are level over such a distance.
  const spread = Math.max(Math.SQRT2 * sigma, 0.6 * Math.max(widest(xs), widest(ys)) / Math.sqrt(nodesPerCell));
  const longest = Math.max(...sides(window)),
    cells = Math.max(24, Math.min(MAX_MAP_CELLS, Math.ceil(CELLS_PER_BANDWIDTH * longest / spread)));
  const bandwidth = Math.sqrt(Math.max(spread ** 2 / 4, spread ** 2 - BINNING_VARIANCE * (longest / cells) ** 2));
  const smoother = new KernelSmoother(window, bandwidth, cells);
  return (field) => Math.max(0, dot(field, smoother.sumsAt(places, field))) / mu;
}

/** A linear function of the scaled coefficients, as its weights. */
export type CoefficientContrast = Float64Array;

/** The standard errors of contrasts, for independent points and by the sandwich of Waagepetersen (2007). */
export function standardErrors(
  trend: Trend,
  contrasts: CoefficientContrast[],
  clusters?: ThomasClusters,
): { poisson: number; clustered: number }[] {
  const quadrature = quadratureOf(trend.terms), size = trend.coefficients.length;
  const masses = quadrature.masses(trend.coefficients), information = quadrature.moments(masses, size);
  factorise(information, size);
  const excessOf = clusters && clusterVariance(trend, clusters);
  return contrasts.map((contrast) => {
    // To first order the estimate is the sum, over the points, of this combination of the terms.
    const influence = solveFactorised(information, contrast.slice()), variance = dot(influence, contrast);
    const excess = excessOf?.(quadrature.combine(influence).map((value, node) => value * masses[node])) ?? 0;
    return { poisson: Math.sqrt(variance), clustered: Math.sqrt(variance + excess) };
  });
}

/**
 * How many times more the counts in small squares vary about a trend than independent points' would. It sees clusters
 * that are too small to show in a sample of a large pattern.
 */
export function overdispersion(trend: Trend, coordinates: Float64Array): number {
  const quadrature = quadratureOf(trend.terms), { xs, ys, cells, nodesPerCell } = quadrature;
  const masses = quadrature.masses(trend.coefficients), [across, up] = [xs, ys].map(blocksAlong);
  const expected = new Float64Array(BLOCKS ** 2), observed = new Float64Array(BLOCKS ** 2);
  masses.forEach((mass, node) => {
    const cell = 3 * Math.floor(node / nodesPerCell);
    expected[up.ofCell(cells[cell + 1]) * BLOCKS + across.ofCell(cells[cell])] += mass;
  });
  for (let i = 0; i < coordinates.length; i += 2) {
    observed[up.ofPlace(coordinates[i + 1]) * BLOCKS + across.ofPlace(coordinates[i])]++;
  }
  const terms = expected.map((count, block) => count >= 1 ? (observed[block] - count) ** 2 / count : NaN).filter(
    Number.isFinite,
  );
  return Math.max(1, mean(terms) || 1);
}

/** Blocks of whole cells along one axis. */
function blocksAlong(lines: Float64Array): { ofCell(cell: number): number; ofPlace(value: number): number } {
  const size = Math.ceil((lines.length - 1) / BLOCKS), starts = lines.slice(0, -1).filter((_, i) => i % size === 0);
  return {
    ofCell: (cell) => Math.floor(cell / size),
    ofPlace(value) {
      let block = 0;
      for (let step = BLOCKS / 2; step >= 1; step /= 2) if (value >= starts[block + step]) block += step;
      return block;
    },
  };
}
