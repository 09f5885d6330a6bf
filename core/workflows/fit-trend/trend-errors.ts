import { createWindow } from "../../geometry/window.ts";
import { cellsFor, KernelSmoother } from "../../intensity/kernel-density.ts";
import type { Trend } from "../../intensity/trend.ts";
import { quadratureOf } from "../../intensity/trend-quadrature.ts";
import { factorise, solveFactorised } from "../../numeric/cholesky.ts";
import { mean } from "../../numeric/summaries.ts";
import type { ThomasClusters } from "./trend-clusters.ts";

/** Along each axis, for counting points. A power of two. */
const BLOCKS = 32;

/**
 * What clusters add to the covariances of sums over the points. Each field holds, for each node of the quadrature, its
 * mass times a function f. The entry for f and h is ∬ f(u) h(v) λ(u) λ(v) (g(u − v) − 1), and for Thomas clusters g − 1
 * is a Gaussian over μ, so one smoothing of each field gives a whole row.
 */
export function clusterCovariances(trend: Trend, { mu, sigma }: ThomasClusters, fields: Float64Array[]): number[][] {
  const { xs, ys, places, nodesPerCell } = quadratureOf(trend.terms), window = createWindow(trend.terms.window);
  const widest = (lines: Float64Array) =>
    lines.reduce((most, line, i) => Math.max(most, line - (lines[i - 1] ?? line)), 0);
  // A kernel narrower than the nodes' spacing would see each node as a spike. The fields are level over such a distance.
  const bandwidth = Math.max(Math.SQRT2 * sigma, 0.6 * Math.max(widest(xs), widest(ys)) / Math.sqrt(nodesPerCell));
  const smoother = new KernelSmoother(window, bandwidth, cellsFor(window, bandwidth, 48));
  return fields.map((field) => smoother.sumsAt(places, field)).map((smoothed) =>
    fields.map((field) => {
      let total = 0;
      for (let node = 0; node < field.length; node++) total += field[node] * smoothed[node];
      return total / mu;
    })
  );
}

/** A linear function of the scaled coefficients, as its weights. */
export type CoefficientContrast = Float64Array;

/** The standard errors of contrasts, for independent points and by the sandwich of Waagepetersen (2007). */
export function standardErrors(
  trend: Trend,
  contrasts: CoefficientContrast[],
  clusters?: ThomasClusters,
): { poisson: number; clustered: number }[] {
  const quadrature = quadratureOf(trend.terms), { terms, stride } = quadrature, size = trend.coefficients.length;
  const masses = quadrature.masses(trend.coefficients), information = quadrature.moments(masses, size);
  factorise(information, size);
  const fields = clusters &&
    Array.from({ length: size }, (_, k) => masses.map((mass, node) => mass * terms[node * stride + k]));
  const added = fields ? clusterCovariances(trend, clusters, fields) : [];
  return contrasts.map((contrast) => {
    const solved = solveFactorised(information, contrast.slice());
    const along = (values: ArrayLike<number>) => solved.reduce((total, weight, k) => total + weight * values[k], 0);
    const variance = along(contrast), excess = fields ? along(added.map(along)) : 0;
    return { poisson: Math.sqrt(variance), clustered: Math.sqrt(variance + Math.max(0, excess)) };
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
