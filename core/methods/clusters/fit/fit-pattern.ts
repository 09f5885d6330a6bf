import type { WindowShape } from "../../../geometry/window-shape.ts";
import { createWindow } from "../../../geometry/window.ts";
import { type Trend, trendRefitter } from "../../../intensity/trend.ts";
import type { Random } from "../../../numeric/random.ts";
import type { ModelSpec } from "../../../simulation/model.ts";
import { componentsOf } from "../model/processes.ts";
import { sampleClusters } from "../model/sample-clusters.ts";
import { type CompressedPairs, compressPairs, type PairSetting, type PalmNodes } from "./compress-pairs.ts";
import { type ContrastPlan, type ContrastTarget, contrastTarget } from "./contrast.ts";
import type { ClusterQuantities, FitModel } from "./fit-models.ts";
import { likeliestShare, shareLikelihood } from "./neighbour-likelihood.ts";
import { type CriterionFit, palmCriterion, poissonPalmLikelihood } from "./palm-likelihood.ts";
import { type SearchCriteria, type SearchEdge, searchModel } from "./search.ts";
import { relativeIntensity, type TrendRatio } from "./trend-exposure.ts";

/** How patterns are fitted, the observed one and every simulated one alike. Plain data, so it can be a task's input. */
export interface ClusterPlan {
  shape: WindowShape;
  range: number;
  periodic: boolean;
  /** Whether Palm likelihood holds λ at the observed intensity, as minimum contrast always does. */
  fixIntensity?: boolean;
  /** Left out for Palm likelihood. */
  contrast?: ContrastPlan;
  /** As fitted to the data. It thins the simulated patterns, and is fitted to each afresh. */
  trend?: Trend;
}

/** A pattern reduced to what every model's fit needs. */
export interface Observation {
  coordinates: Float64Array;
  setting: PairSetting;
  pairs: CompressedPairs;
  objective: SearchCriteria;
  /** What a fit's rise in Palm log-likelihood is measured from. */
  poissonPalmLikelihood: number;
  contrast?: ContrastTarget;
}

/** A model at some parameters, in the data's own unit. */
export interface ClusterEstimate {
  model: FitModel;
  estimates: ClusterQuantities;
  /** The rise in Palm log-likelihood, or the fall in contrast, from a Poisson process. */
  improvement: number;
  lambda: number;
  palmIntensity(r: number): number;
}

/** Why a fit is no estimate. */
export type ClusterLimit =
  | SearchEdge
  | "emptied"
  | "unresolved"
  | "too-sparse"
  | "too-dense"
  | "one-cluster"
  | "all-wide"
  | "all-tight";

export interface ClusterFit extends ClusterEstimate {
  converged: boolean;
  limit?: ClusterLimit;
  starts: (ClusterEstimate & { converged: boolean; agrees: boolean })[];
}

/** Returns the function that reduces a pattern under this plan. */
export function observer(
  plan: ClusterPlan,
  isRough = false,
): (coordinates: Float64Array, trend?: TrendRatio) => Observation {
  const even = { range: plan.range, periodic: plan.periodic, isRough, window: createWindow(plan.shape) };
  const targetOf = plan.contrast && contrastTarget(plan.contrast, even);
  return (coordinates, trend) => {
    const setting = { ...even, trend };
    const pairs = compressPairs(coordinates, setting), { shortest } = pairs;
    const contrast = targetOf?.(coordinates, shortest, trend);
    const lambda = plan.fixIntensity ? coordinates.length / 2 / setting.window.volume * plan.range ** 2 : undefined;
    const criterion = (nodes: PalmNodes) => contrast?.criterion ?? palmCriterion(nodes, lambda);
    return {
      coordinates,
      setting,
      pairs,
      objective: { coarse: criterion(pairs.coarse), fine: isRough ? undefined : criterion(pairs.fine), shortest },
      poissonPalmLikelihood: poissonPalmLikelihood(pairs, plan.range, lambda),
      contrast,
    };
  };
}

/** Returns the function that draws a model's patterns as the plan has them: on its torus, or thinned by its trend. */
export function plannedSampler(
  { shape, periodic, trend }: ClusterPlan,
  spec: ModelSpec,
): (random: Random) => Float64Array {
  const window = createWindow(shape), components = componentsOf(spec);
  const thinning = trend && relativeIntensity(trend, window);
  return (random) => sampleClusters(components, window, periodic, random, thinning).coordinates;
}

/** Returns the function that simulates a model and reduces the pattern, unless it has too few pairs to fit. */
export function replicator(plan: ClusterPlan, spec: ModelSpec): (random: Random) => Observation | undefined {
  const observe = observer(plan, true), draw = plannedSampler(plan, spec), window = createWindow(plan.shape);
  const refitTrend = plan.trend && trendRefitter(plan.trend);
  return (random) => {
    const coordinates = draw(random);
    if (coordinates.length < 6) return undefined;
    const observation = observe(coordinates, refitTrend && relativeIntensity(refitTrend(coordinates), window).at);
    return observation.pairs.count ? observation : undefined;
  };
}

function trialAt(
  model: FitModel,
  point: number[],
  { improvement, lambda, siblings }: CriterionFit,
  range: number,
): ClusterEstimate {
  const inDataUnit = point.map((value, i) => model.axes[i] === "length" ? value * range : value), area = range * range;
  const density = model.sibling(point);
  return {
    model,
    estimates: model.estimates(inDataUnit, lambda / area, siblings),
    improvement,
    lambda: lambda / area,
    palmIntensity: (r) => (lambda + siblings * density(r / range)) / area,
  };
}

/** A fitted intensity this many times from the observed one describes a trend or one clump, not a cluster process. */
const MAX_INTENSITY_RATIO = 4;

/** What makes a fit inside the search's limits useless all the same. */
function implausibility({ lambda, siblings }: CriterionFit, { coordinates, setting: { range, window } }: Observation) {
  const expected = lambda * window.volume / (range * range), excess = expected / (coordinates.length / 2);
  if (Math.abs(Math.log(excess)) > Math.log(MAX_INTENSITY_RATIO)) {
    return excess < 1 ? "too-sparse" : "too-dense";
  }
  return siblings > expected ? "one-cluster" : undefined;
}

function unresolved({ axes }: FitModel, point: number[], { contrast }: Observation) {
  return contrast && point.some((value, i) => axes[i] === "length" && value < contrast.finest)
    ? "unresolved"
    : undefined;
}

/** Fits the model's Palm intensity. That leaves the share `a` of two-thomas to `withShare`. */
export function fitPattern(
  model: FitModel,
  observation: Observation,
  watch?: (trial: ClusterEstimate) => void,
): ClusterFit {
  const { objective, setting: { range } } = observation;
  const found = searchModel(model, objective, watch && ((point, at) => watch(trialAt(model, point, at, range))));
  return {
    ...trialAt(model, found.point, found, range),
    converged: found.converged,
    limit: found.siblings > 0
      ? unresolved(model, found.point, observation) ?? found.limit ?? implausibility(found, observation)
      : "emptied",
    starts: found.starts.map(({ point, converged, agrees, ...at }) => ({
      ...trialAt(model, point, at, range),
      converged,
      agrees,
    })),
  };
}

export function needsShare({ model }: ClusterEstimate): boolean {
  return model.name === "two-thomas";
}

export function atShare(fit: ClusterFit, { a, atLimit }: { a: number; atLimit: boolean }): ClusterFit {
  const limit = !atLimit ? undefined : a < 0.5 ? "all-wide" : "all-tight";
  return { ...fit, estimates: { ...fit.estimates, a }, limit: fit.limit ?? limit };
}

/** Completes a fit of two-thomas by the nearest-neighbour likelihood. Other fits are complete already. */
export function withShare(fit: ClusterFit, { coordinates, setting }: Observation): ClusterFit {
  if (!needsShare(fit) || !(fit.estimates.c1 > 0)) return fit;
  return atShare(fit, likeliestShare(shareLikelihood(coordinates, setting, fit.estimates)));
}

/** Why a maximum of the likelihood says nothing of clusters that anyone could point to. */
export type ClusterFlaw = "few-points" | "few-clusters" | "wide";

/** Of points in a cluster, or of clusters in the window. */
const WELL_UNDER_ONE = 0.75;

export function flawOf(fit: ClusterFit, { setting: { window, range } }: Observation): ClusterFlaw | undefined {
  if (fit.limit) return undefined;
  const components = componentsOf(specOf(fit));
  if (components.some(({ nu }) => nu < WELL_UNDER_ONE)) return "few-points";
  if (components.some(({ mu }) => mu * window.volume < WELL_UNDER_ONE)) return "few-clusters";
  return components.some(({ kernel }) => kernel.quantile(0.5) > range) ? "wide" : undefined;
}

/** The fitted model as `simulate` takes it. */
export function specOf({ model, estimates }: ClusterEstimate): ModelSpec {
  return { name: model.name, ...estimates };
}
