import type { ModelSpec } from "../../../simulation/model.ts";
import type { Context } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { fitModels, parameterCount } from "./fit-models.ts";
import { type ClusterFit, fitPattern, needsShare, type Observation, replicator, specOf } from "./fit-pattern.ts";
import type { FitPlan } from "./fit-plan.ts";
import { neighbourDistances } from "./neighbour-likelihood.ts";
import { simulatedNeighbourLikelihoods } from "./neighbour-simulation.ts";
import { weightedScore } from "./weighted-score.ts";

/** A model, challenged by all those with more parameters. */
export interface Challenge {
  fit: ClusterFit;
  /** How far the best of them raises the weighted score. */
  lead: number;
  pValue?: number;
  isBeaten: boolean;
}

export interface Choice {
  fit: ClusterFit;
  challenges: Challenge[];
  /** Whether nearest-neighbour distances decided between two models of one size. */
  byNeighbours: boolean;
}

export const CHOICE_LEVEL = 0.05;
export const MAX_CHOICE_SIMULATIONS = 59;
export const TIE_BREAK_SIMULATIONS = 50;
const ROUND = 20;

/** Simulation stops once this many patterns show the lead seen (Besag and Clifford's sequential test). */
const ENOUGH = 3;

function sizeOf({ model }: ClusterFit): number {
  return parameterCount(model);
}

function leadOver(size: number, fits: ClusterFit[], observation: Observation): number {
  const best = (keep: (fit: ClusterFit) => boolean) =>
    Math.max(...fits.filter(keep).map((fit) => weightedScore(fit, observation)));
  return Math.max(0, best((fit) => sizeOf(fit) > size && !fit.limit) - best((fit) => sizeOf(fit) <= size));
}

const leadTask = defineTask(
  "cluster-lead",
  ({ plan, spec, size }: { plan: FitPlan; spec: ModelSpec; size: number }) => {
    const replicate = replicator(plan, spec);
    return (random): number => {
      const observation = replicate(random);
      return observation ? leadOver(size, fitModels.map((model) => fitPattern(model, observation)), observation) : 0;
    };
  },
);

async function pValueOf(
  fit: ClusterFit,
  lead: number,
  plan: FitPlan,
  total: number,
  context: Context,
): Promise<number> {
  const input = { plan, spec: specOf(fit), size: sizeOf(fit) };
  const stage = `Testing larger models against ${fit.model.title}`;
  let done = 0, asLarge = 0;
  while (done < total) {
    const within = { before: done, total };
    for (const simulated of await context.map(leadTask, input, Math.min(ROUND, total - done), { stage, within })) {
      done++;
      if (simulated >= lead && ++asLarge === ENOUGH) return ENOUGH / done;
    }
  }
  return (asLarge + 1) / (total + 1);
}

/** Two-thomas and the Gaussian mixture have nearly the same Palm intensities, but not the same nearest neighbours. */
async function nearerNeighbours(
  rivals: ClusterFit[],
  { coordinates, setting }: Observation,
  plan: FitPlan,
  context: Context,
): Promise<ClusterFit> {
  const input = { plan, specs: rivals.map(specOf), simulations: TIE_BREAK_SIMULATIONS };
  const likelihoods = await simulatedNeighbourLikelihoods(neighbourDistances(coordinates, setting), input, context);
  // Two-thomas fitted its share to these very distances, most of which come in equal pairs.
  const scores = likelihoods().map((value, i) => value - (needsShare(rivals[i]) ? 2 : 0));
  return rivals[Math.max(0, scores.indexOf(Math.max(...scores)))];
}

/**
 * Chooses the smallest model that no larger one beats by more than chance. Chance is found by simulating the smaller
 * model and fitting them all again; with no simulations, a rule of thumb stands in. Fits at a limit take no part.
 */
export async function chooseModel(
  fits: ClusterFit[],
  observation: Observation,
  { plan, simulations }: { plan: FitPlan; simulations: number },
  context: Context,
): Promise<Choice> {
  const score = (fit: ClusterFit) => weightedScore(fit, observation);
  const ranked = fits.toSorted((a, b) => sizeOf(a) - sizeOf(b) || score(b) - score(a));
  const sound = ranked.filter(({ limit }) => !limit), challenges: Challenge[] = [];
  let fit = sound[0] ?? ranked[0];
  while (true) {
    const next = sound.find((other) => sizeOf(other) > sizeOf(fit));
    if (!next) break;
    const lead = leadOver(sizeOf(fit), fits, observation);
    const pValue = simulations === 0
      ? undefined
      : lead === 0
      ? 1
      : await pValueOf(fit, lead, plan, simulations, context);
    const isBeaten = pValue === undefined ? lead > 10 + fit.estimates.nu : pValue <= CHOICE_LEVEL;
    challenges.push({ fit, lead, pValue, isBeaten });
    if (!isBeaten) break;
    fit = next;
  }
  const rivals = sound.filter((other) => sizeOf(other) === sizeOf(fit));
  const byNeighbours = simulations > 0 && rivals.length > 1 && rivals.some(needsShare);
  if (byNeighbours) fit = await nearerNeighbours(rivals, observation, plan, context);
  return { fit, challenges, byNeighbours };
}
