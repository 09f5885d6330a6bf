import { canReject, monteCarloTest } from "../../../inference/monte-carlo-test.ts";
import type { ModelSpec } from "../../../simulation/model.ts";
import type { Context } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { findFitModel, type FitModel, fitModels, palmParameterCount } from "./fit-models.ts";
import {
  type ClusterEstimate,
  type ClusterFit,
  type ClusterPlan,
  fitPattern,
  flawOf,
  needsShare,
  type Observation,
  replicator,
  specOf,
} from "./fit-pattern.ts";
import { neighbourDistances } from "./neighbour-likelihood.ts";
import { simulatedNeighbourLikelihoods } from "./neighbour-simulation.ts";
import { integrateOver } from "./palm-likelihood.ts";

/** A model is tested against the others of its size, or against all those with more parameters. */
type Rivals = "same-size" | "larger";

export interface ModelTest {
  fit: ClusterFit;
  against: Rivals;
  /** How far the best of its rivals raises the weighted score. */
  statistic: number;
  pValue?: number;
  simulations: number;
  isBorderline: boolean;
  isBeaten: boolean;
}

export interface ChoicePlan {
  plan: ClusterPlan;
  simulations: number;
  /** How far a borderline test may go on. */
  maxSimulations: number;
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

/** A smaller difference is one that nearly every simulation would show, and counts as none. */
const MIN_DIFFERENCE = 0.5;

function sizeOf({ model }: ClusterFit): number {
  return palmParameterCount(model);
}

function isRival(other: FitModel, model: FitModel, against: Rivals): boolean {
  return other !== model && (against === "larger") === palmParameterCount(other) > palmParameterCount(model);
}

/** The models that a test compares. */
function entrants(model: FitModel, against: Rivals): FitModel[] {
  return fitModels.filter((other) => against === "larger" || palmParameterCount(other) === palmParameterCount(model));
}

function scoreDifference(model: FitModel, against: Rivals, fits: ClusterFit[], observation: Observation): number {
  const best = (keep: (fit: ClusterFit) => boolean) =>
    Math.max(...fits.filter(keep).map((fit) => weightedScore(fit, observation)));
  const rivals = (fit: ClusterFit) => isRival(fit.model, model, against);
  const difference = best((fit) => rivals(fit) && !fit.limit) - best((fit) => !rivals(fit));
  return difference >= MIN_DIFFERENCE ? difference : 0;
}

const simulateScoreDifference = defineTask(
  "cluster-lead",
  ({ plan, spec, against }: { plan: ClusterPlan; spec: ModelSpec; against: Rivals }) => {
    const replicate = replicator(plan, spec), model = findFitModel(spec.name), models = entrants(model, against);
    return (random): number => {
      const observation = replicate(random);
      if (!observation) return 0;
      return scoreDifference(model, against, models.map((each) => fitPattern(each, observation)), observation);
    };
  },
);

/** Chance is found by simulating the model and fitting them all again. With too few simulations, a rule of thumb stands in. */
async function testModel(
  test: Pick<ModelTest, "fit" | "against" | "statistic">,
  { plan, simulations, maxSimulations }: ChoicePlan,
  context: Context,
): Promise<ModelTest> {
  const { fit, against, statistic } = test, untested = { ...test, simulations: 0, isBorderline: false };
  if (!canReject(simulations, CHOICE_LEVEL)) {
    return { ...untested, isBeaten: statistic > (10 + fit.estimates.nu) / (against === "larger" ? 1 : 2) };
  }
  if (statistic === 0) return { ...untested, pValue: 1, isBeaten: false };
  const { pValue, outputs, isBorderline } = await monteCarloTest({
    task: simulateScoreDifference,
    input: { plan, spec: specOf(fit), against },
    statistic: (difference) => difference,
    observed: statistic,
    simulations,
    maxSimulations,
    alpha: CHOICE_LEVEL,
    stage: `Testing ${against === "larger" ? "larger models" : "other shapes"} against ${fit.model.title}`,
  }, context);
  const isBeaten = pValue <= CHOICE_LEVEL && !isBorderline;
  return { ...test, pValue, simulations: outputs.length, isBorderline, isBeaten };
}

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
 * Starts from the plainest model, and leaves it only for one that beats it by more than chance: first another shape of
 * the same size, then a larger model. A fit at a limit takes no part, and one with a flaw cannot win.
 */
export async function chooseModel(
  fits: ClusterFit[],
  observation: Observation,
  settings: ChoicePlan,
  context: Context,
): Promise<ClusterChoice> {
  const score = (fit: ClusterFit) => weightedScore(fit, observation), tests: ModelTest[] = [];
  const ranked = fits.toSorted((a, b) => sizeOf(a) - sizeOf(b) || score(b) - score(a));
  const sound = ranked.filter((fit) => !fit.limit && !flawOf(fit, observation));
  let fit = fits[0].limit ? sound[0] ?? ranked.find(({ limit }) => !limit) ?? ranked[0] : fits[0];
  const advance = async (against: Rivals): Promise<boolean> => {
    const { model } = fit,
      models = entrants(model, against),
      isAgainst = (other: ClusterFit) => isRival(other.model, model, against);
    const compared = ranked.filter((other) =>
      models.includes(other.model) && (!isAgainst(other) || sound.includes(other))
    );
    const next = compared.find(isAgainst);
    if (!next) return false;
    const statistic = scoreDifference(model, against, compared, observation);
    tests.push(await testModel({ fit, against, statistic }, settings, context));
    if (tests.at(-1)!.isBeaten) fit = next;
    return fit === next;
  };
  if (fit === fits[0]) await advance("same-size");
  while (await advance("larger"));
  const rivals = sound.filter((other) => sizeOf(other) === sizeOf(fit));
  const byNeighbours = settings.simulations > 0 && rivals.length > 1 && rivals.some(needsShare);
  if (byNeighbours) fit = await nearerNeighbours(rivals, observation, settings.plan, context);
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
