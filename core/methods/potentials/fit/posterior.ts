import { sum } from "../../../numeric/summaries.ts";
import type { Context, MapOptions } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { effectiveSize } from "./chain-statistics.ts";
import { isTrusted, overhangOf, type Trust, USUAL_TRUST } from "../model/cluster-integral.ts";
import { collapses } from "../model/collapse.ts";
import { families } from "../model/families.ts";
import type { Fit } from "./fit-candidate.ts";
import { climbOptions, type Evidence, likelihoodOf } from "./likelihood.ts";
import { type Candidate, type Objective, ParameterSpace } from "./parameter-space.ts";
import type { Potential } from "../model/potential.ts";
import { randomWalk } from "./random-walk.ts";
import type { Study } from "./study.ts";

const CHAINS = 4;

/** The prior is flat in the coordinates of a `ParameterSpace`, over stable potentials within these limits. */
export interface Prior {
  leastSize: number;
  /** Under the virial likelihood, which climbs without meaning among crowded or very wide potentials. */
  trust?: Trust;
}

export interface Posterior {
  prior: Prior;
  draws: Potential[];
  /** Of the coordinate that mixes worst. */
  effectiveSize: number;
}

function sizeOf({ family, shape, length }: Potential): number {
  return length * families[family].size(shape);
}

export function priorFor({ potential, crowding, monteCarlo }: Fit, study: Study): Prior {
  const trust = {
    crowding: Math.max(USUAL_TRUST.crowding, 2 * crowding),
    overhang: Math.max(USUAL_TRUST.overhang, 2 * overhangOf(potential, study)),
  };
  return { leastSize: Math.min(study.spacing / 100, sizeOf(potential) / 4), trust: monteCarlo ? undefined : trust };
}

/** The log posterior over a space's coordinates, up to a constant. */
export function logPosterior(
  likelihood: Objective,
  space: ParameterSpace,
  prior: Prior,
): (position: number[]) => number {
  const { study } = space, { leastSize, trust } = prior;
  const isRuledOut = (potential: Potential) =>
    sizeOf(potential) < leastSize ||
    trust && (!isTrusted(potential, study, trust) || collapses(potential, study));
  return (position) =>
    space.valueAt((potential) => isRuledOut(potential) ? -Infinity : likelihood(potential), position);
}

interface PosteriorInput {
  study: Study;
  candidate: Candidate;
  evidence: Evidence;
  prior: Prior;
  start: Potential;
  draws: number;
}

const walkPosterior = defineTask("potential-posterior", (input: PosteriorInput) => {
  const { study, candidate, evidence, prior, start, draws } = input, space = new ParameterSpace(candidate, study);
  const density = logPosterior(likelihoodOf(evidence, study), space, prior), { step } = climbOptions(study, 1);
  return (random) =>
    randomWalk(density, space.positionOf(start), { step: 2 * step, draws }, random).map((at) => space.potentialAt(at));
});

export async function samplePosterior(
  fit: Fit,
  { study, evidence, draws }: Pick<PosteriorInput, "study" | "evidence" | "draws">,
  preview: MapOptions<Potential[]>["preview"],
  context: Context,
): Promise<Posterior> {
  const { candidate, potential: start } = fit,
    prior = priorFor(fit, study),
    space = new ParameterSpace(candidate, study);
  const count = Math.max(CHAINS, Math.ceil(draws / 2000));
  const input = { study, candidate, evidence, prior, start, draws: Math.ceil(draws / count) };
  const chains = await context.map(walkPosterior, input, count, { stage: "Sampling the posterior", preview });
  const sizes = space.positionOf(start).map((_, axis) =>
    sum(chains.map((chain) => effectiveSize(chain.map((potential) => space.positionOf(potential)[axis]))))
  );
  return { prior, draws: chains.flat(), effectiveSize: Math.min(...sizes) };
}
