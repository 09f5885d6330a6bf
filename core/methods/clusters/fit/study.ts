import type { Pattern } from "../../../data/types.ts";
import { checkFit, type FitCheck } from "../../../curves/check-fit.ts";
import type { Context } from "../../../tasks/context.ts";
import { intervalsOf, type Refit, refitTask } from "./bootstrap.ts";
import { type Choice, chooseModel, MAX_CHOICE_SIMULATIONS } from "./choose-model.ts";
import { clusteringEvidence, LEAST_EVIDENCE } from "./clustering-evidence.ts";
import type { Estimates, FitModel } from "./fit-models.ts";
import {
  atShare,
  type ClusterFit,
  fitPattern,
  needsShare,
  type Observation,
  observer,
  specOf,
  type Trial,
  withShare,
} from "./fit-pattern.ts";
import type { FitPlan } from "./fit-plan.ts";
import { likeliestShare, neighbourDistances, neighbourLikelihood } from "./neighbour-likelihood.ts";
import { type SimulatedShare, simulatedShare } from "./neighbour-simulation.ts";
import { quantitiesOf } from "./quantities.ts";
import { bootstrapFigure, joinFigures, palmFigure, traceFigure } from "../report/figures.ts";

/** What is asked of one pattern, with every default filled in. */
export interface Design {
  pattern: Pattern;
  plan: FitPlan;
  models: FitModel[];
  bootstrap: number;
  /** For the goodness of fit. */
  simulations: number;
  /** For each value of two-thomas's share; 0 to find it by quadrature alone. */
  shareSimulations: number;
}

/** The nearest-neighbour step of two-thomas. */
export interface ShareStudy {
  likelihood(a: number): number;
  byQuadrature: number;
  simulated?: SimulatedShare;
}

export interface Fitted {
  fit: ClusterFit;
  quantities: Estimates;
  fits: ClusterFit[];
  trace: Trial[];
  choice?: Choice;
  share?: ShareStudy;
  refits: Refit[];
  intervals: Record<string, [number, number]>;
  check?: FitCheck;
}

export interface Study extends Design {
  observation: Observation;
  evidence: number;
  /** Left out where the pattern shows no clustering. */
  fitted?: Fitted;
}

export function choiceSimulations(bootstrap: number): number {
  return bootstrap === 0 ? 0 : Math.max(19, Math.min(MAX_CHOICE_SIMULATIONS, bootstrap));
}

function fitAll({ models, pattern: { unit } }: Design, observation: Observation, context: Context) {
  const trace: Trial[] = [];
  const fits = models.map((model, done) =>
    withShare(
      fitPattern(model, observation, (trial) => {
        trace.push(trial);
        const preview = () => joinFigures([palmFigure(observation, trial, unit), traceFigure(observation, trace)]);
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
  { plan, shareSimulations: simulations }: Design,
  context: Context,
): Promise<ShareStudy> {
  const distances = neighbourDistances(coordinates, setting), likelihood = neighbourLikelihood(distances, palm);
  const isSimulated = simulations > 0 && distances.seen.length > 0;
  return {
    likelihood,
    byQuadrature: likeliestShare(likelihood).a,
    simulated: isSimulated ? await simulatedShare(distances, { plan, palm, simulations }, context) : undefined,
  };
}

/** Fits the models, chooses one, and finds its intervals and its goodness of fit. */
export async function studyClusters(design: Design, context: Context): Promise<Study> {
  const { pattern, plan, bootstrap, simulations } = design, { periodic } = plan;
  context.progress({ stage: "Counting pairs" });
  const observation = observer(plan)(pattern.coordinates);
  const evidence = clusteringEvidence(pattern.coordinates, observation.setting, observation.pairs);
  if (evidence < LEAST_EVIDENCE) return { ...design, observation, evidence };

  const { fits, trace } = fitAll(design, observation, context);
  const choice = fits.length > 1
    ? await chooseModel(fits, observation, { plan, simulations: choiceSimulations(bootstrap) }, context)
    : undefined;
  let fit = choice?.fit ?? fits[0];
  if (!(fit.gain > 0)) return { ...design, observation, evidence };
  const shareDesign = fit.limit ? { ...design, shareSimulations: 0 } : design;
  const share = needsShare(fit) ? await studyShare(fit, observation, shareDesign, context) : undefined;
  if (share?.simulated) fit = atShare(fit, share.simulated);

  // Patterns drawn from a fit at a limit would say nothing of the data.
  const quantities = quantitiesOf(fit, observation.setting.window.volume), spec = specOf(fit);
  const refits = await context.map(refitTask, { plan, spec }, fit.limit ? 0 : bootstrap, {
    stage: "Refitting simulated patterns for the intervals",
    preview: (finished) =>
      joinFigures([palmFigure(observation, fit, pattern.unit), bootstrapFigure(quantities, finished)]),
  });
  const check = simulations > 0 && !fit.limit
    ? await checkFit(pattern, { ...spec, edge: periodic ? "torus" : "window" }, { simulations, periodic }, context)
    : undefined;
  const intervals = intervalsOf(quantities, refits);
  const fitted = { fit, quantities, fits, trace, choice, share, refits, intervals, check };
  return { ...design, observation, evidence, fitted };
}
