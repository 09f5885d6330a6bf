import { sum } from "../../../numeric/summaries.ts";
import type { Context, MapOptions } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { isTrusted, overhangOf, VIRIAL_LIMITS, type VirialLimits } from "../model/cluster-integral.ts";
import { collapses } from "../model/collapse.ts";
import { type Potential, type PotentialCandidate, sizeOf } from "../model/potential.ts";
import { effectiveSize } from "./chain-statistics.ts";
import type { PotentialFit } from "./fit-candidate.ts";
import type { FitSetting } from "./fit-setting.ts";
import { climbOptions, likelihoodOf, type LikelihoodSource } from "./likelihood.ts";
import { ParameterSpace, type PotentialLikelihood } from "./parameter-space.ts";
import { randomWalk } from "./random-walk.ts";

const CHAINS = 4;

/** The prior is flat in the coordinates of a `ParameterSpace`, over stable potentials within these limits. */
export interface Prior {
  leastSize: number;
  /** Under the virial likelihood, which climbs without meaning among crowded or very wide potentials. */
  trust?: VirialLimits;
}

export interface Posterior {
  prior: Prior;
  draws: Potential[];
  /** Of the coordinate that mixes worst. */
  effectiveSize: number;
}

export function priorFor({ potential, crowding, monteCarlo }: PotentialFit, setting: FitSetting): Prior {
  const trust = {
    crowding: Math.max(VIRIAL_LIMITS.crowding, 2 * crowding),
    overhang: Math.max(VIRIAL_LIMITS.overhang, 2 * overhangOf(potential, setting)),
  };
  return { leastSize: Math.min(setting.spacing / 100, sizeOf(potential) / 4), trust: monteCarlo ? undefined : trust };
}

/** The log posterior over a space's coordinates, up to a constant. */
export function logPosterior(
  likelihood: PotentialLikelihood,
  space: ParameterSpace,
  prior: Prior,
): (position: number[]) => number {
  const { setting } = space, { leastSize, trust } = prior;
  const isRuledOut = (potential: Potential) =>
    sizeOf(potential) < leastSize ||
    trust && (!isTrusted(potential, setting, trust) || collapses(potential, setting));
  return (position) =>
    space.valueAt((potential) => isRuledOut(potential) ? -Infinity : likelihood(potential), position);
}

interface PosteriorInput {
  setting: FitSetting;
  candidate: PotentialCandidate;
  source: LikelihoodSource;
  prior: Prior;
  start: Potential;
  draws: number;
}

const walkPosterior = defineTask("potential-posterior", (input: PosteriorInput) => {
  const { setting, candidate, source, prior, start, draws } = input, space = new ParameterSpace(candidate, setting);
  const density = logPosterior(likelihoodOf(source, space), space, prior), { step } = climbOptions(setting, 1);
  return (random) =>
    randomWalk(density, space.positionOf(start), { step: 2 * step, draws }, random).map((at) => space.potentialAt(at));
});

export async function samplePosterior(
  fit: PotentialFit,
  { setting, source, draws }: Pick<PosteriorInput, "setting" | "source" | "draws">,
  preview: MapOptions<Potential[]>["preview"],
  context: Context,
): Promise<Posterior> {
  const { candidate, potential: start } = fit,
    prior = priorFor(fit, setting),
    space = new ParameterSpace(candidate, setting);
  const count = Math.max(CHAINS, Math.ceil(draws / 2000));
  const input = { setting, candidate, source, prior, start, draws: Math.ceil(draws / count) };
  const chains = await context.map(walkPosterior, input, count, { stage: "Sampling the posterior", preview });
  const sizes = space.positionOf(start).map((_, axis) =>
    sum(chains.map((chain) => effectiveSize(chain.map((potential) => space.positionOf(potential)[axis]))))
  );
  return { prior, draws: chains.flat(), effectiveSize: Math.min(...sizes) };
}
