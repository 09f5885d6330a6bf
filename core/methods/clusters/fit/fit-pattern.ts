import { createWindow } from "../../../geometry/window.ts";
import type { Random } from "../../../numeric/random.ts";
import type { ModelSpec } from "../../../simulation/model.ts";
import { type CompressedPairs, compressPairs, type PairSetting, type PalmNodes } from "./compress-pairs.ts";
import { type ContrastTarget, contrastTarget } from "./contrast.ts";
import type { Estimates, FitModel } from "./fit-models.ts";
import type { FitPlan } from "./fit-plan.ts";
import { likeliestShare, neighbourDistances, neighbourLikelihood } from "./neighbour-likelihood.ts";
import { palmCriterion, poissonLogLikelihood, type Profile } from "./palm-likelihood.ts";
import { componentsOf } from "../model/processes.ts";
import { sampleClusters } from "../model/sample-clusters.ts";
import { type Objective, searchModel } from "./search.ts";

/** A pattern reduced to what every model's fit needs. */
export interface Observation {
  coordinates: Float64Array;
  setting: PairSetting;
  pairs: CompressedPairs;
  objective: Objective;
  /** What a fit's gain in Palm log-likelihood is measured from. */
  poissonLogLikelihood: number;
  contrast?: ContrastTarget;
}

/** A model at some parameters, in the data's own unit. */
export interface Trial {
  model: FitModel;
  estimates: Estimates;
  /** The rise in Palm log-likelihood, or the fall in contrast, from a Poisson process. */
  gain: number;
  lambda: number;
  palmIntensity(r: number): number;
}

export interface ClusterFit extends Trial {
  converged: boolean;
  /** The limit that the fit ran to, in words. */
  limit?: string;
  starts: (Trial & { converged: boolean; agrees: boolean })[];
}

/** Returns the function that reduces a pattern under this plan. */
export function observer(plan: FitPlan): (coordinates: Float64Array) => Observation {
  const setting = { ...plan, window: createWindow(plan.shape) };
  const targetOf = plan.contrast && contrastTarget(plan.contrast, setting);
  return (coordinates) => {
    const pairs = compressPairs(coordinates, setting), { shortest } = pairs;
    const contrast = targetOf?.(coordinates, shortest);
    const lambda = plan.fixIntensity ? coordinates.length / 2 / setting.window.volume * plan.range ** 2 : undefined;
    const criterion = (nodes: PalmNodes) => contrast?.criterion ?? palmCriterion(nodes, lambda);
    return {
      coordinates,
      setting,
      pairs,
      objective: { coarse: criterion(pairs.coarse), fine: criterion(pairs.fine), shortest },
      poissonLogLikelihood: poissonLogLikelihood(pairs, plan.range, lambda),
      contrast,
    };
  };
}

/** Returns the function that simulates a model and reduces the pattern, unless it has too few pairs to fit. */
export function replicator(plan: FitPlan, spec: ModelSpec): (random: Random) => Observation | undefined {
  const observe = observer(plan), window = createWindow(plan.shape), components = componentsOf(spec);
  return (random) => {
    const { coordinates } = sampleClusters(components, window, plan.periodic, random);
    const observation = coordinates.length >= 6 ? observe(coordinates) : undefined;
    return observation?.pairs.count ? observation : undefined;
  };
}

function trialAt(model: FitModel, point: number[], { gain, lambda, siblings }: Profile, range: number): Trial {
  const inDataUnit = point.map((value, i) => model.axes[i] === "length" ? value * range : value), area = range * range;
  const density = model.sibling(point);
  return {
    model,
    estimates: model.estimates(inDataUnit, lambda / area, siblings),
    gain,
    lambda: lambda / area,
    palmIntensity: (r) => (lambda + siblings * density(r / range)) / area,
  };
}

/** A fitted intensity this many times from the observed one describes a trend or one clump, not a cluster process. */
const WILD_INTENSITY = 4;

/** What makes a fit inside the search's limits useless all the same. */
function wildness({ lambda, siblings }: Profile, { coordinates, setting: { range, window } }: Observation) {
  const expected = lambda * window.volume / (range * range), excess = expected / (coordinates.length / 2);
  if (Math.abs(Math.log(excess)) > Math.log(WILD_INTENSITY)) {
    return `its intensity is far ${excess < 1 ? "below" : "above"} that of the points`;
  }
  return siblings > expected ? "one cluster has more points than the whole window" : undefined;
}

function unresolved({ axes }: FitModel, point: number[], { contrast }: Observation): string | undefined {
  return contrast && point.some((value, i) => axes[i] === "length" && value < contrast.finest)
    ? "a cluster size is below what the curve can show, so shorten the range on K or L, or use the Palm likelihood"
    : undefined;
}

/** Fits the model's Palm intensity. That leaves the share `a` of two-thomas to `withShare`. */
export function fitPattern(model: FitModel, observation: Observation, watch?: (trial: Trial) => void): ClusterFit {
  const { objective, setting: { range } } = observation;
  const found = searchModel(model, objective, watch && ((point, at) => watch(trialAt(model, point, at, range))));
  return {
    ...trialAt(model, found.point, found, range),
    converged: found.converged,
    limit: found.siblings > 0
      ? unresolved(model, found.point, observation) ?? found.limit ?? wildness(found, observation)
      : "the clusters emptied (ν → 0)",
    starts: found.starts.map(({ point, converged, agrees, ...at }) => ({
      ...trialAt(model, point, at, range),
      converged,
      agrees,
    })),
  };
}

export function needsShare({ model }: Trial): boolean {
  return model.name === "two-thomas";
}

export function atShare(fit: ClusterFit, { a, atLimit }: { a: number; atLimit: boolean }): ClusterFit {
  const limit = atLimit ? `the share a of the tight clusters is next to ${Math.round(a)}` : undefined;
  return { ...fit, estimates: { ...fit.estimates, a }, limit: fit.limit ?? limit };
}

/** Completes a fit of two-thomas by the nearest-neighbour likelihood. Other fits are complete already. */
export function withShare(fit: ClusterFit, { coordinates, setting }: Observation): ClusterFit {
  if (!needsShare(fit) || !(fit.estimates.c1 > 0)) return fit;
  return atShare(fit, likeliestShare(neighbourLikelihood(neighbourDistances(coordinates, setting), fit.estimates)));
}

/** The fitted model as `simulate` takes it. */
export function specOf({ model, estimates }: Trial): ModelSpec {
  return { name: model.name, ...estimates };
}
