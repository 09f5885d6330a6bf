import { checkFit, type FitCheck } from "../../../curves/check-fit.ts";
import type { Pattern } from "../../../data/types.ts";
import type { Context } from "../../../tasks/context.ts";
import { parametersOf } from "../model/potential.ts";
import { bootstrap, type PotentialRefit } from "./bootstrap.ts";
import { diagnoseChains, type Diagnostics } from "./diagnostics.ts";
import type { PotentialFit } from "./fit-candidate.ts";
import { likelihoodOf, type LikelihoodSource } from "./likelihood.ts";
import { freeCount, ParameterSpace } from "./parameter-space.ts";
import { type Posterior, samplePosterior } from "./posterior.ts";
import type { PotentialProblem } from "./problem.ts";
import { type LikelihoodProfile, profileOf } from "./profile.ts";
import { widenPool } from "./widen-pool.ts";

/** How sure a fit is, and whether it fits. What was not asked for, or cannot be had, is left out. */
export interface Assessment {
  profile?: LikelihoodProfile;
  diagnostics?: Diagnostics;
  posterior?: Posterior;
  refits?: PotentialRefit[];
  check?: FitCheck;
}

export interface AssessmentRequest {
  pattern: Pattern;
  simulations: number;
  posteriorDraws: number;
}

async function measureUncertainty(
  fit: PotentialFit,
  problem: PotentialProblem,
  wanted: AssessmentRequest,
  context: Context,
): Promise<Assessment> {
  const { setting, pairs, show } = problem, { potential, monteCarlo } = fit;
  const [count, draws] = fit.collapses ? [0, 0] : [wanted.simulations, wanted.posteriorDraws];
  let source: LikelihoodSource = monteCarlo?.source ?? { table: pairs.fine };
  if (monteCarlo && count + draws > 0) source = await widenPool(fit, monteCarlo, problem, context);
  const likelihood = likelihoodOf(source, setting), peak = { potential, logLikelihood: likelihood(potential) };
  const assessment: Assessment = { profile: profileOf(likelihood, new ParameterSpace(fit.candidate, setting), peak) };
  if (draws > 0) {
    const preview = (chains: Posterior["draws"][]) => show.band(potential, { draws: chains.flat() });
    assessment.posterior = await samplePosterior(fit, { setting, source, draws }, preview, context);
  }
  if (count > 0) {
    const preview = (refits: PotentialRefit[]) => show.band(potential, { refits });
    assessment.refits = await bootstrap(fit, { setting, pool: source.pool, count }, preview, context);
  }
  return assessment;
}

export async function assess(
  fit: PotentialFit,
  problem: PotentialProblem,
  wanted: AssessmentRequest,
  context: Context,
): Promise<Assessment> {
  const { pattern, simulations } = wanted, { potential } = fit, { count, periodic } = problem.setting;
  const diagnostics = fit.monteCarlo && await diagnoseChains(potential, problem, context);
  const uncertainty = freeCount(fit.candidate) > 0 ? await measureUncertainty(fit, problem, wanted, context) : {};
  if (simulations === 0 || fit.collapses) return { diagnostics, ...uncertainty };
  const model = { name: potential.family, ...parametersOf(potential), n: count, edge: periodic ? "torus" : "window" };
  return { diagnostics, ...uncertainty, check: await checkFit(pattern, model, { simulations, periodic }, context) };
}
