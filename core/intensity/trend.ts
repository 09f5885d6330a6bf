import { checkpoint } from "../checkpoint.ts";
import { InputError } from "../errors.ts";
import { boundsOf } from "../geometry/cell-grid.ts";
import { factorise, solveFactorised } from "../numeric/cholesky.ts";
import { dot, sum } from "../numeric/summaries.ts";
import type { Surface } from "./covariates.ts";
import type { TrendPlan } from "./trend-plan.ts";
import { quadratureOf, type TrendQuadrature } from "./trend-quadrature.ts";
import { termCount, termWriter, type TrendTerms } from "./trend-terms.ts";

/** A log-linear intensity. Plain data. */
export interface Trend {
  terms: TrendTerms;
  degree: number;
  /** Of the scaled terms. */
  coefficients: Float64Array;
  /** The intensity's integral over the window. */
  count: number;
  /** The intensity exceeds it nowhere. */
  ceiling: number;
}

export interface FittedTrend extends Trend {
  logLikelihood: number;
}

interface Maximum {
  coefficients: Float64Array;
  logLikelihood: number;
}

const MAX_STEPS = 60;
/** The quadrature is refined until it moves the log-likelihood by less than this. */
const INTEGRAL_TOLERANCE = 0.005;
const MAX_FINENESS = 256;

/** Σ z over the points, which is all that the likelihood needs of them. A point where a map is blank adds nothing. */
function termTotals(terms: TrendTerms, degree: number): (coordinates: Float64Array) => Float64Array {
  const write = termWriter(terms, degree), z = new Float64Array(termCount(terms.maps.length, degree));
  return (coordinates) => {
    const totals = new Float64Array(z.length);
    for (let i = 0; i < coordinates.length; i += 2) {
      if ((i & 0xfff) === 0) checkpoint();
      write(coordinates[i], coordinates[i + 1], z, 0);
      if (Number.isNaN(sum(z))) continue;
      for (let k = 0; k < z.length; k++) totals[k] += z[k];
    }
    return totals;
  };
}

/** Newton's method, over as many terms as `start` has. The likelihood is concave. Undefined where it has no maximum. */
function maximise(quadrature: TrendQuadrature, totals: Float64Array, start: Float64Array): Maximum | undefined {
  const size = start.length,
    evaluate = (coefficients: Float64Array) => {
      const masses = quadrature.masses(coefficients);
      return { coefficients, masses, logLikelihood: dot(coefficients, totals) - sum(masses) };
    };
  let current = evaluate(start), factor: Float64Array | undefined;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const moments = quadrature.moments(current.masses, size, factor ? 1 : size),
      score = start.map((_, k) => totals[k] - moments[k]);
    if (!factor && !factorise(factor = moments, size)) return undefined;
    const step = solveFactorised(factor, score.slice()), promised = dot(step, score) / 2, from = current;
    if (promised < 1e-13 * Math.max(1, totals[0] / 1000)) return current;
    // Near the top the curvature hardly changes, and the last one serves. Rounding there can hide a real rise.
    const isNear = promised < 0.05;
    if (!isNear || steps > MAX_STEPS / 4) factor = undefined;
    for (let share = 1;; share /= 2) {
      current = evaluate(from.coefficients.map((value, k) => value + share * step[k]));
      if (current.logLikelihood >= from.logLikelihood - (isNear ? 1e-6 : 0)) break;
      if (share < 1e-9) return undefined;
    }
  }
  return undefined;
}

/** The maximum at each degree from 0 up, each starting from the one before, for as long as there is one. */
function maximaByDegree(terms: TrendTerms, totals: Float64Array): Maximum[] {
  const quadrature = quadratureOf(terms), maxima: Maximum[] = [];
  for (let degree = 0; degree <= terms.maxDegree; degree++) {
    const start = new Float64Array(termCount(terms.maps.length, degree));
    start.set(maxima.at(-1)?.coefficients ?? [Math.log(totals[0] / sum(quadrature.weights))]);
    const maximum = maximise(quadrature, totals, start);
    if (!maximum) break;
    maxima.push(maximum);
  }
  return maxima;
}

/** The degree with the least AIC. */
function bestDegree(maxima: Maximum[], dispersion = 1): number {
  const scores = maxima.map(({ logLikelihood, coefficients }) => logLikelihood / dispersion - coefficients.length);
  return scores.indexOf(Math.max(...scores));
}

export function trendOf(terms: TrendTerms, degree: number, coefficients: Float64Array, count: number): Trend {
  const logCeiling = boundsOf(quadratureOf(terms).logCeilings(coefficients), 1).max[0];
  return { terms, degree, coefficients, count, ceiling: Math.exp(logCeiling) };
}

function fitted(
  terms: TrendTerms,
  degree: number,
  { coefficients, logLikelihood }: Maximum,
  count: number,
): FittedTrend {
  return { ...trendOf(terms, degree, coefficients, count), logLikelihood };
}

/**
 * By maximum likelihood, and with the degree "auto" by AIC.
 *
 * @param dispersion How many times as much as Poisson's the counts vary. Without it, clusters pass for a trend.
 */
export function fitTrend(plan: TrendPlan, coordinates: Float64Array, dispersion = 1): FittedTrend {
  const totals = termTotals(plan.terms, plan.terms.maxDegree)(coordinates);
  for (let { terms } = plan;;) {
    const maxima = maximaByDegree(terms, totals),
      degree = plan.degree === "auto" ? bestDegree(maxima, dispersion) : plan.degree;
    const maximum = maxima[degree], finer = { ...terms, fineness: Math.min(MAX_FINENESS, 2 * terms.fineness) };
    const isPiecewiseConstant = degree === 0 && terms.maps.every(({ kind }) => kind === "raster");
    // At the finest, a coarser quadrature shows the error instead.
    const other = terms.fineness < MAX_FINENESS ? finer : { ...terms, fineness: MAX_FINENESS * 0.75 };
    const error = !maximum
      ? Infinity
      : isPiecewiseConstant
      ? 0
      : Math.abs(sum(quadratureOf(other).masses(maximum.coefficients)) - totals[0]);
    if (error < (other === finer ? INTEGRAL_TOLERANCE : 0.001 * totals[0])) {
      return fitted(terms, degree, maximum, totals[0]);
    }
    if (other === finer) terms = finer;
    else if (plan.degree === "auto" && degree > 0) terms = { ...terms, maxDegree: degree - 1 };
    else {
      throw new InputError(
        "The trend has no best fit: the points lie along a line or in so few places that it could rise there without " +
          `limit. ${degree > 0 ? "Choose a lower degree." : "Use other maps."}`,
        degree > 0 ? "trend" : "inputs",
      );
    }
  }
}

/** Fits the same terms to one simulated pattern after another. A pattern that allows no fit keeps the given shape. */
export function trendRefitter(trend: Trend): (coordinates: Float64Array) => FittedTrend {
  const { terms, degree } = trend, totalsOf = termTotals(terms, degree);
  return (coordinates) => {
    const totals = totalsOf(coordinates), count = Math.max(1, totals[0]);
    const start = trend.coefficients.with(0, trend.coefficients[0] + Math.log(count / trend.count));
    const maximum = maximise(quadratureOf(terms), totals, start) ?? { coefficients: start, logLikelihood: NaN };
    return fitted(terms, degree, maximum, count);
  };
}

/** For one pattern after another: the log-likelihood that the plan's polynomial adds to that of its maps alone. */
export function polynomialLogLikelihoodRatio({ terms, degree }: TrendPlan): (coordinates: Float64Array) => number {
  const totalsOf = termTotals(terms, terms.maxDegree);
  return (coordinates) => {
    const maxima = maximaByDegree(terms, totalsOf(coordinates));
    return maxima[degree === "auto" ? bestDegree(maxima) : degree]?.logLikelihood - maxima[0]?.logLikelihood;
  };
}

/** It is 0 where a map is blank. */
export function trendIntensity({ terms, degree, coefficients }: Trend): Surface {
  const write = termWriter(terms, degree), z = new Float64Array(coefficients.length);
  return (x, y) => {
    write(x, y, z, 0);
    let total = 0;
    for (let k = 0; k < z.length; k++) total += coefficients[k] * z[k];
    return Math.exp(total) || 0;
  };
}

/** What each point counts for in a weighted curve: the reciprocal of the intensity at it. */
export function trendWeights(trend: Trend, coordinates: Float64Array): Float64Array {
  const intensity = trendIntensity(trend);
  return new Float64Array(coordinates.length / 2).map((_, i) =>
    1 / intensity(coordinates[2 * i], coordinates[2 * i + 1])
  );
}

/** The same shape, for another number of points. */
export function rescaleTrend(trend: Trend, count: number): Trend {
  const factor = count / trend.count, { terms, degree, coefficients } = trend;
  return {
    terms,
    degree,
    count,
    coefficients: coefficients.with(0, coefficients[0] + Math.log(factor)),
    ceiling: trend.ceiling * factor,
  };
}
