import { checkpoint } from "../../checkpoint.ts";
import { createWindow } from "../../geometry/window.ts";
import { KernelSmoother } from "../../intensity/kernel-density.ts";
import type { Trend } from "../../intensity/trend.ts";
import { quadratureOf } from "../../intensity/trend-quadrature.ts";
import { termWriter } from "../../intensity/trend-terms.ts";
import { factorise, solveFactorised } from "../../numeric/cholesky.ts";
import { dot, sum } from "../../numeric/summaries.ts";
import { coarseSmoother, narrowestSpread, type ThomasClusters } from "./trend-clusters.ts";

/**
 * What clusters add to the variance of a sum of f over the points: ∬ f(u) f(v) λ(u) λ(v) (g(u − v) − 1). The field holds
 * f times the mass of each node of the quadrature. For Thomas clusters g − 1 is a Gaussian over μ, so this is one smoothing.
 */
export function clusterVariance(trend: Trend, { mu, sigma }: ThomasClusters): (field: Float64Array) => number {
  // The fields are level over any distance that is too short for the quadrature to resolve.
  const { places } = quadratureOf(trend.terms);
  const smoother = coarseSmoother(trend.terms, Math.max(Math.SQRT2 * sigma, narrowestSpread(trend.terms)));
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
 * For each contrast, how many times its variance for independent points the residuals show at short range, and at least
 * 1. It needs no model and takes every point, so it sees small clusters that lie within large ones, or that a sample hides.
 */
export function localDispersions(trend: Trend, coordinates: Float64Array, contrasts: CoefficientContrast[]): number[] {
  const quadrature = quadratureOf(trend.terms),
    masses = quadrature.masses(trend.coefficients),
    size = trend.coefficients.length;
  const information = quadrature.moments(masses, size), count = coordinates.length / 2;
  factorise(information, size);
  const influences = contrasts.map((contrast) => solveFactorised(information, contrast.slice()));
  // The points count for f, and the nodes for minus what the trend expects of it.
  const places = new Float64Array(coordinates.length + quadrature.places.length);
  places.set(coordinates);
  places.set(quadrature.places, coordinates.length);
  const residuals = influences.map((influence) => {
    const weights = new Float64Array(places.length / 2);
    weights.set(quadrature.combine(influence).map((value, node) => -value * masses[node]), count);
    return weights;
  });
  const write = termWriter(trend.terms, trend.degree), z = new Float64Array(size);
  for (let point = 0; point < count; point++) {
    if ((point & 0xfff) === 0) checkpoint();
    write(coordinates[2 * point], coordinates[2 * point + 1], z, 0);
    for (let k = 0; k < influences.length; k++) residuals[k][point] = dot(z, influences[k]);
  }
  const reach = Math.max(Math.sqrt(sum(quadrature.weights)) / 30, 2 * narrowestSpread(trend.terms));
  const smoother = new KernelSmoother(createWindow(trend.terms.window), reach);
  return residuals.map((weights, k) =>
    Math.max(
      1,
      2 * Math.PI * reach ** 2 * dot(weights, smoother.sumsAt(places, weights)) / dot(influences[k], contrasts[k]),
    )
  );
}

/** The same for a plain count of the points. */
export function countDispersion(trend: Trend, coordinates: Float64Array): number {
  const quadrature = quadratureOf(trend.terms);
  // The contrast whose influence is the constant term alone.
  return localDispersions(trend, coordinates, [
    quadrature.moments(quadrature.masses(trend.coefficients), trend.coefficients.length, 1),
  ])[0];
}
