import { checkFit, type FitCheck } from "../../../curves/check-fit.ts";
import type { Pattern } from "../../../data/types.ts";
import { createWindow } from "../../../geometry/window.ts";
import { canReject } from "../../../inference/monte-carlo-test.ts";
import type { TrendPlan } from "../../../intensity/trend-plan.ts";
import type { Section } from "../../../results/section.ts";
import type { Context } from "../../../tasks/context.ts";
import { bootstrapIntervals, type ClusterRefit, quantitiesOf, refitTask } from "./bootstrap.ts";
import { CHOICE_LEVEL, chooseModel, type ClusterChoice, MAX_CHOICE_SIMULATIONS } from "./choose-model.ts";
import { clusteringEvidence, MIN_EVIDENCE, type NeighbourExcess, neighbourExcess } from "./clustering-evidence.ts";
import { distanceSlack } from "./compress-pairs.ts";
import type { ClusterQuantities, FitModel } from "./fit-models.ts";
import {
  atShare,
  type ClusterEstimate,
  type ClusterFit,
  type ClusterFlaw,
  type ClusterPlan,
  fitPattern,
  flawOf,
  needsShare,
  type Observation,
  observer,
  specOf,
  withShare,
} from "./fit-pattern.ts";
import { likeliestShare, neighbourDistances, shareLikelihood } from "./neighbour-likelihood.ts";
import { type SimulatedShare, simulatedShare } from "./neighbour-simulation.ts";
import { thinnedClustersNull, trendUnderClusters } from "./on-trend.ts";
import { logTrendOverPairs, relativeIntensity } from "./trend-exposure.ts";

/** What is asked of one pattern, with every default filled in. */
export interface ClusterRequest {
  pattern: Pattern;
  plan: ClusterPlan;
  trendPlan?: TrendPlan;
  models: FitModel[];
  bootstrap: number;
  /** For the goodness of fit. */
  simulations: number;
  /** How far the tests between models, and the goodness of fit, may go on while they are borderline. */
  maxSimulations: { choice: number; check: number };
  /** For each value of two-thomas's share; 0 to find it by quadrature alone. */
  shareSimulations: number;
}

/** The nearest-neighbour step of two-thomas. */
export interface ShareStudy {
  likelihood(a: number): number;
  byQuadrature: number;
  simulated?: SimulatedShare;
}

export interface FittedClusters {
  fit: ClusterFit;
  flaw?: ClusterFlaw;
  quantities: ClusterQuantities;
  excess: NeighbourExcess;
  fits: ClusterFit[];
  trace: ClusterEstimate[];
  choice?: ClusterChoice;
  share?: ShareStudy;
  refits: ClusterRefit[];
  intervals: Record<string, [number, number]>;
  check?: FitCheck;
}

export interface ClusterStudy extends ClusterRequest {
  observation: Observation;
  evidence: number;
  /** Left out where the pattern shows no clustering. */
  fitted?: FittedClusters;
}

export function choiceSimulations(bootstrap: number): number {
  return canReject(bootstrap, CHOICE_LEVEL) ? Math.min(MAX_CHOICE_SIMULATIONS, bootstrap) : 0;
}

/** What to show of work that is still going on. */
export interface ClusterPreviews {
  search(observation: Observation, trace: ClusterEstimate[]): Section;
  refits(observation: Observation, fit: ClusterFit, refits: ClusterRefit[]): Section;
}

function fitAll({ models }: ClusterRequest, observation: Observation, show: ClusterPreviews, context: Context) {
  const trace: ClusterEstimate[] = [];
  const fits = models.map((model, done) =>
    withShare(
      fitPattern(model, observation, (trial) => {
        trace.push(trial);
        const preview = () => show.search(observation, trace);
        context.progress({ stage: `Fitting the ${model.title} model`, done, total: models.length, preview });
      }),
      observation,
    )
  );
  return { fits, trace };
}

async function studyShare(
  { estimates: palm }: ClusterFit,
  { coordinates, setting }: Observation,
  { plan, shareSimulations: simulations }: ClusterRequest,
  context: Context,
): Promise<ShareStudy> {
  const distances = neighbourDistances(coordinates, setting), likelihood = shareLikelihood(coordinates, setting, palm);
  const isSimulated = simulations > 0 && distances.seen.length > 0;
  return {
    likelihood,
    byQuadrature: likeliestShare(likelihood).a,
    simulated: isSimulated ? await simulatedShare(distances, { plan, palm, simulations }, context) : undefined,
  };
}

/** The request with its trend fitted. One that comes out level is no trend. */
function withTrend(request: ClusterRequest): ClusterRequest {
  const { pattern, plan, trendPlan } = request, trend = trendPlan && trendUnderClusters(trendPlan, pattern, plan.range);
  return trend && trend.coefficients.length > 1 ? { ...request, plan: { ...plan, trend } } : request;
}

function observeData({ pattern: { coordinates }, plan }: ClusterRequest): Observation {
  const window = createWindow(plan.shape), trend = plan.trend && relativeIntensity(plan.trend, window).at;
  const observation = observer(plan)(coordinates, trend), slack = distanceSlack(window);
  if (trend) observation.poissonPalmLikelihood += logTrendOverPairs(coordinates, plan.range - slack, slack, trend);
  return observation;
}

/** Fits the models, chooses one, and finds its intervals and its goodness of fit. */
export async function studyClusters(
  asked: ClusterRequest,
  show: ClusterPreviews,
  context: Context,
): Promise<ClusterStudy> {
  context.allot(asked.bootstrap + asked.simulations > 0 ? 0.05 : 1);
  context.progress({ stage: "Counting pairs" });
  const request = withTrend(asked), observation = observeData(request);
  const { pattern, plan, bootstrap, simulations, maxSimulations } = request, { periodic } = plan;
  const evidence = clusteringEvidence(pattern.coordinates, observation.setting, observation.pairs);
  if (evidence < MIN_EVIDENCE) return { ...request, observation, evidence };

  const { fits, trace } = fitAll(request, observation, show, context);
  context.allot(fits.length > 1 ? 0.4 : 0);
  const choice = fits.length > 1
    ? await chooseModel(fits, observation, {
      plan,
      simulations: choiceSimulations(bootstrap),
      maxSimulations: maxSimulations.choice,
    }, context)
    : undefined;
  let fit = choice?.fit ?? fits[0];
  if (!(fit.improvement > 0)) return { ...request, observation, evidence };
  const shareDesign = fit.limit ? { ...request, shareSimulations: 0 } : request;
  const share = needsShare(fit) ? await studyShare(fit, observation, shareDesign, context) : undefined;
  if (share?.simulated) fit = atShare(fit, share.simulated);

  // Patterns drawn from a fit at a limit would say nothing of the data.
  const quantities = quantitiesOf(fit, observation.setting.window.volume), spec = specOf(fit);
  context.allot(fits.length > 1 ? 0.35 : 0.6);
  const refits = await context.map(refitTask, { plan, spec }, fit.limit ? 0 : bootstrap, {
    stage: "Refitting simulated patterns for the intervals",
    preview: (finished) => show.refits(observation, fit, finished),
  });
  context.allot(0.35);
  const model = plan.trend ? thinnedClustersNull({ plan, spec }) : { ...spec, edge: periodic ? "torus" : "window" };
  const check = simulations > 0 && !fit.limit
    ? await checkFit(pattern, model, {
      simulations,
      maxSimulations: maxSimulations.check,
      periodic,
    }, context)
    : undefined;
  const intervals = bootstrapIntervals(quantities, refits);
  const excess = neighbourExcess(observation.pairs, pattern.count, observation.setting);
  const fitted = {
    fit,
    flaw: flawOf(fit, observation),
    quantities,
    excess,
    fits,
    trace,
    choice,
    share,
    refits,
    intervals,
    check,
  };
  return { ...request, observation, evidence, fitted };
}
