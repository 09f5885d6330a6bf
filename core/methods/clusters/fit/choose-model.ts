import { monteCarloTest } from "../../../inference/monte-carlo-test.ts";
import type { ModelSpec } from "../../../simulation/model.ts";
import type { Context } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { fitModels, palmParameterCount } from "./fit-models.ts";
import {
  type ClusterEstimate,
  type ClusterFit,
  type ClusterPlan,
  fitPattern,
  needsShare,
  type Observation,
  replicator,
  specOf,
} from "./fit-pattern.ts";
import { neighbourDistances } from "./neighbour-likelihood.ts";
import { simulatedNeighbourLikelihoods } from "./neighbour-simulation.ts";
import { integrateOver } from "./palm-likelihood.ts";

/** A model, tested against all those with more parameters. */
export interface ModelTest {
  fit: ClusterFit;
  /** How far the best of them raises the weighted score. */
  statistic: number;
  pValue?: number;
  isBeaten: boolean;
}

export interface ClusterChoice {
  fit: ClusterFit;
  tests: ModelTest[];
  /** Whether nearest-neighbour distances decided between two models of one size. */
  byNeighbours: boolean;
}

export const CHOICE_LEVEL = 0.05;
export const MAX_CHOICE_SIMULATIONS = 59;
export const TIE_BREAK_SIMULATIONS = 50;

function sizeOf({ model }: ClusterFit): number {
  return palmParameterCount(model);
}

function scoreDifference(size: number, fits: ClusterFit[], observation: Observation): number {
  const best = (keep: (fit: ClusterFit) => boolean) =>
    Math.max(...fits.filter(keep).map((fit) => weightedScore(fit, observation)));
  return Math.max(0, best((fit) => sizeOf(fit) > size && !fit.limit) - best((fit) => sizeOf(fit) <= size));
}

const simulateScoreDifference = defineTask(
  "cluster-lead",
  ({ plan, spec, size }: { plan: ClusterPlan; spec: ModelSpec; size: number }) => {
    const replicate = replicator(plan, spec);
    return (random): number => {
      const observation = replicate(random);
      return observation
        ? scoreDifference(size, fitModels.map((model) => fitPattern(model, observation)), observation)
        : 0;
    };
  },
);

/** Two-thomas and the Gaussian mixture have nearly the same Palm intensities, but not the same nearest neighbours. */
async function nearerNeighbours(
  rivals: ClusterFit[],
  { coordinates, setting }: Observation,
  plan: ClusterPlan,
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
  { plan, simulations }: { plan: ClusterPlan; simulations: number },
  context: Context,
): Promise<ClusterChoice> {
  const score = (fit: ClusterFit) => weightedScore(fit, observation);
  const ranked = fits.toSorted((a, b) => sizeOf(a) - sizeOf(b) || score(b) - score(a));
  const sound = ranked.filter(({ limit }) => !limit), tests: ModelTest[] = [];
  let fit = sound[0] ?? ranked[0];
  while (true) {
    const next = sound.find((other) => sizeOf(other) > sizeOf(fit));
    if (!next) break;
    const size = sizeOf(fit), statistic = scoreDifference(size, fits, observation);
    const pValue = simulations === 0 ? undefined : statistic === 0 ? 1 : (await monteCarloTest({
      task: simulateScoreDifference,
      input: { plan, spec: specOf(fit), size },
      statistic: (difference) => difference,
      observed: statistic,
      simulations,
      alpha: CHOICE_LEVEL,
      stage: `Testing larger models against ${fit.model.title}`,
    }, context)).pValue;
    const isBeaten = pValue === undefined ? statistic > 10 + fit.estimates.nu : pValue <= CHOICE_LEVEL;
    tests.push({ fit, statistic, pValue, isBeaten });
    if (!isBeaten) break;
    fit = next;
  }
  const rivals = sound.filter((other) => sizeOf(other) === sizeOf(fit));
  const byNeighbours = simulations > 0 && rivals.length > 1 && rivals.some(needsShare);
  if (byNeighbours) fit = await nearerNeighbours(rivals, observation, plan, context);
  return { fit, tests, byNeighbours };
}

/**
 * The Palm log-likelihood of a fit with each distance r weighted by 1/(1 + the mean number of neighbours within r).
 * Pairs at long range come in large, dependent blocks: unweighted, their noise drowns the shape of a cluster.
 */
function weightedScore(
  { palmIntensity }: ClusterEstimate,
  { pairs, coordinates, setting: { range } }: Observation,
): number {
  const { distances, weights } = pairs.coarse.pairs, points = coordinates.length / 2;
  let before = 0;
  const within = weights.map((weight) => ((before += weight) - weight / 2) / points);
  const weightAt = (r: number): number => {
    const above = distances.findIndex((distance) => distance >= r), below = above - 1;
    if (above <= 0) return 1 / (1 + within.at(above)!);
    const share = (r - distances[below]) / (distances[above] - distances[below]);
    return 1 / (1 + within[below] + share * (within[above] - within[below]));
  };
  const intensity = (r: number) => palmIntensity(r * range) * range * range;
  return integrateOver(pairs.coarse.pairs, (r) => weightAt(r) * Math.log(intensity(r))) -
    integrateOver(pairs.coarse.exposure, (r) => weightAt(r) * intensity(r));
}
