import type { Pattern } from "../../data/types.ts";
import { coordinatesWhere } from "../../geometry/point-set.ts";
import { createWindow } from "../../geometry/window.ts";
import { type MonteCarloOutcome, monteCarloTest } from "../../inference/monte-carlo-test.ts";
import {
  type FittedTrend,
  fitTrend,
  polynomialLogLikelihoodRatio,
  rescaleTrend,
  type Trend,
  trendIntensity,
  trendRefitter,
} from "../../intensity/trend.ts";
import type { TrendPlan } from "../../intensity/trend-plan.ts";
import { type Scaling, unscaleCoefficients } from "../../intensity/trend-terms.ts";
import { fitClustersOnTrend } from "../../methods/clusters/fit/on-trend.ts";
import { dot, mean } from "../../numeric/summaries.ts";
import type { Context } from "../../tasks/context.ts";
import { defineTask } from "../../tasks/task.ts";
import { clusterEstimator, type ThomasClusters, trendModelSampler } from "./trend-clusters.ts";
import { type CoefficientContrast, countDispersion, localDispersions, standardErrors } from "./trend-errors.ts";

/** Clusters are fitted to a sample of a large pattern, and simulations are thinned further. */
const MAX_FITTED_POINTS = 5000;
const MAX_SIMULATED_POINTS = 1500;

/** Coordinates further than this many half-sides from 0 are counted from the window's middle, or their powers would cancel. */
const MAX_OFFSET = 5;

export interface TrendRequest {
  pattern: Pattern;
  plan: TrendPlan;
  bootstrap: number;
  maxBootstrap: number;
  alpha: number;
}

export interface TrendCoefficient {
  estimate: number;
  poissonSe: number;
  /** Allowing for clustering; NaN without a bootstrap. */
  se: number;
}

export interface PolynomialTest extends Omit<MonteCarloOutcome<number>, "outputs"> {
  simulations: number;
  /** Whether the points are plainly clustered beyond the polynomial, so that it had to beat clusters of any size. */
  isAgainstClusters: boolean;
}

export interface TrendInference {
  trend: FittedTrend;
  /** In the maps' and the coordinates' own units. */
  coefficients: TrendCoefficient[];
  /** From where the polynomial counts x and y. */
  origin: number[];
  clusters?: ThomasClusters;
  /** The least factor on a count's variance. Above 1 only for a pattern that was sampled. */
  dispersion: number;
  test?: PolynomialTest;
}

interface TrendModel {
  trend: Trend;
  clusters?: ThomasClusters;
}

/** Each contrast's error in one simulated pattern, over the standard error that this pattern would be given. */
const studentisedErrors = defineTask(
  "trend-errors",
  ({ trend, clusters, contrasts }: TrendModel & { contrasts: CoefficientContrast[] }) => {
    const { window } = trend.terms, draw = trendModelSampler(trend, clusters, createWindow(window));
    const refit = trendRefitter(trend), clustersOf = clusterEstimator(trend.terms);
    return (random) => {
      const coordinates = draw(random), fit = refit(coordinates);
      if (Number.isNaN(fit.logLikelihood)) return contrasts.map(() => NaN);
      return standardErrors(fit, contrasts, clustersOf(fit, coordinates)).map(({ clustered }, k) =>
        (dot(contrasts[k], fit.coefficients) - dot(contrasts[k], trend.coefficients)) / clustered
      );
    };
  },
);

const polynomialRatio = defineTask("trend-ratio", ({ trend, clusters, plan }: TrendModel & { plan: TrendPlan }) => {
  const draw = trendModelSampler(trend, clusters, createWindow(trend.terms.window)),
    ratio = polynomialLogLikelihoodRatio(plan);
  return (random) => ratio(draw(random));
});

/** The coefficients in their own units, as contrasts of the scaled ones. */
function plainContrasts({ terms, degree, coefficients }: Trend, origin: number[]): CoefficientContrast[] {
  const axes = terms.axes.map(({ centre, scale }, axis): Scaling => ({ centre: centre - origin[axis], scale }));
  const images = Array.from(
    coefficients,
    (_, k) => unscaleCoefficients(coefficients.map((_, i) => Number(i === k)), degree, terms.mapScalings, axes),
  );
  return images.map((_, row) => Float64Array.from(images, (image) => image[row]));
}

/**
 * Whether the polynomial beats those fitted to patterns without one. Large clusters can imitate any trend, so where the
 * points are plainly clustered those patterns get clusters that were fitted with no polynomial to share the work.
 */
async function testPolynomial(
  request: TrendRequest,
  { trend, clusters }: TrendModel,
  sample: Float64Array,
  dispersion: number,
  context: Context,
): Promise<PolynomialTest> {
  const { pattern, bootstrap, maxBootstrap, alpha } = request, { window } = pattern, count = sample.length / 2;
  // Any statistic makes a valid test, so the coarse quadrature serves wherever it gives one.
  const isCoarse = Number.isFinite(polynomialLogLikelihoodRatio(request.plan)(sample));
  const plan = isCoarse ? request.plan : { ...request.plan, terms: trend.terms },
    even = fitTrend({ ...plan, degree: 0 }, sample);
  const isAgainstClusters = !!clusters &&
    !!fitClustersOnTrend(sample, window, trendIntensity(rescaleTrend(trend, count)));
  const ratio = polynomialLogLikelihoodRatio(plan), isSample = count < pattern.count;
  // Without clusters the ratio's law does not depend on the number of points, so all of them can count.
  const usesAll = isSample && !isAgainstClusters;
  const { outputs, ...outcome } = await monteCarloTest({
    task: polynomialRatio,
    input: { plan, trend: even, clusters: isAgainstClusters ? clusterEstimator(even.terms)(even, sample) : clusters },
    statistic: (value) => value,
    observed: usesAll ? ratio(pattern.coordinates) / dispersion : ratio(sample),
    simulations: bootstrap,
    maxSimulations: maxBootstrap,
    alpha,
    stage: "Simulating patterns without the trend",
  }, context);
  return { ...outcome, simulations: outputs.length, isAgainstClusters };
}

/**
 * The sandwich is itself uncertain, and too small where clusters are very large. Simulation shows by how much to raise it.
 */
async function calibrations(
  model: TrendModel,
  contrasts: CoefficientContrast[],
  bootstrap: number,
  context: Context,
): Promise<number[]> {
  const trend = rescaleTrend(model.trend, Math.min(model.trend.count, MAX_SIMULATED_POINTS));
  const errors = await context.map(studentisedErrors, { ...model, trend, contrasts }, contrasts.length && bootstrap, {
    stage: "Simulating and refitting",
  });
  // One wild refit must not set the answer.
  const squares = (k: number) => errors.map((row) => Math.min(row[k] ** 2, 36)).filter(Number.isFinite);
  return contrasts.map((_, k) => Math.max(1, Math.sqrt(mean(squares(k))) || 1));
}

export async function inferTrend(request: TrendRequest, context: Context): Promise<TrendInference> {
  const { pattern: { coordinates, count }, plan, bootstrap, alpha } = request;
  context.allot(0.05);
  context.progress({ stage: "Fitting the trend" });
  let trend = fitTrend(plan, coordinates),
    clusters: ThomasClusters | undefined,
    test: PolynomialTest | undefined,
    dispersion = 1;
  if (bootstrap > 0) {
    const random = context.random("sample");
    const sample = count > MAX_FITTED_POINTS
      ? coordinatesWhere(coordinates, 2, () => random.uniform() * count < MAX_FITTED_POINTS)
      : coordinates;
    const measure = () =>
      [
        clusterEstimator(trend.terms)(trend, sample),
        sample === coordinates ? 1 : countDispersion(trend, coordinates),
      ] as const;
    [clusters, dispersion] = measure();
    context.allot(trend.degree > 0 ? 0.4 : 0);
    if (trend.degree > 0) test = await testPolynomial(request, { trend, clusters }, sample, dispersion, context);
    // A polynomial that only follows the clusters would take from the maps' effects.
    if (test && test.pValue > alpha && !test.isBorderline && plan.degree === "auto" && plan.terms.maps.length > 0) {
      trend = fitTrend({ ...plan, degree: 0 }, coordinates);
      [clusters, dispersion] = measure();
    }
  }
  const origin = trend.terms.axes.map(({ centre, scale }) =>
    Math.abs(centre) > MAX_OFFSET * scale
      ? Math.round(centre / 10 ** Math.floor(Math.log10(scale))) * 10 ** Math.floor(Math.log10(scale))
      : 0
  );
  const contrasts = plainContrasts(trend, origin);
  context.allot(0.9);
  // The intercept, the maps, x and y. Higher powers take the greater factors of the last two, which saves most of the work.
  const leading = contrasts.length > 1 && bootstrap > 0 ? contrasts.slice(0, plan.terms.maps.length + 3) : [];
  const factors = await calibrations({ trend, clusters }, leading, bootstrap, context);
  const floors = leading.length > 0 ? localDispersions(trend, coordinates, leading).map(Math.sqrt) : [];
  const factorOf = (known: number[], k: number) => known[k] ?? Math.max(1, ...known.slice(-2));
  const coefficients = standardErrors(trend, contrasts, clusters).map(({ poisson, clustered }, k) => ({
    estimate: dot(contrasts[k], trend.coefficients),
    poissonSe: poisson,
    se: bootstrap === 0 ? NaN : Math.max(clustered * factorOf(factors, k), poisson * factorOf(floors, k)),
  }));
  return { trend, coefficients, origin, clusters, dispersion, test };
}
