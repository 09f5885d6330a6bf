import type { Pattern } from "../../../data/types.ts";
import { checkFit, type FitCheck } from "../../../curves/check-fit.ts";
import type { Context } from "../../../tasks/context.ts";
import { bootstrap, type Replicate } from "./bootstrap.ts";
import { diagnoseChains, type Diagnostics } from "./diagnostics.ts";
import { potentialFigure, traceFigure } from "../report/figures.ts";
import type { Fit } from "./fit-candidate.ts";
import { type Evidence, likelihoodOf } from "./likelihood.ts";
import { freeCount, ParameterSpace } from "./parameter-space.ts";
import { type Posterior, samplePosterior } from "./posterior.ts";
import { parametersOf } from "../model/potential.ts";
import type { Problem } from "./problem.ts";
import { type Profile, profileOf } from "./profile.ts";
import { widenPool } from "./widen-pool.ts";

/** How sure a fit is, and whether it fits. What was not asked for, or cannot be had, is left out. */
export interface Assessment {
  profile?: Profile;
  diagnostics?: Diagnostics;
  posterior?: Posterior;
  replicates?: Replicate[];
  check?: FitCheck;
}

export interface Wanted {
  pattern: Pattern;
  simulations: number;
  posteriorDraws: number;
}

async function measureUncertainty(fit: Fit, problem: Problem, wanted: Wanted, context: Context): Promise<Assessment> {
  const { study, pairs } = problem, { potential, monteCarlo } = fit, { unit } = wanted.pattern;
  const [count, draws] = fit.collapses ? [0, 0] : [wanted.simulations, wanted.posteriorDraws];
  let evidence: Evidence = monteCarlo?.evidence ?? { table: pairs.fine };
  if (monteCarlo && count + draws > 0) evidence = await widenPool(fit, monteCarlo, problem, context);
  const likelihood = likelihoodOf(evidence, study), peak = { potential, logLikelihood: likelihood(potential) };
  const assessment: Assessment = { profile: profileOf(likelihood, new ParameterSpace(fit.candidate, study), peak) };
  if (draws > 0) {
    const preview = (chains: Posterior["draws"][]) => potentialFigure(potential, { draws: chains.flat() }, unit);
    assessment.posterior = await samplePosterior(fit, { study, evidence, draws }, preview, context);
  }
  if (count > 0) {
    const preview = (replicates: Replicate[]) => potentialFigure(potential, { replicates }, unit);
    assessment.replicates = await bootstrap(fit, { study, pool: evidence.pool, count }, preview, context);
  }
  return assessment;
}

export async function assess(fit: Fit, problem: Problem, wanted: Wanted, context: Context): Promise<Assessment> {
  const { pattern, simulations } = wanted, { potential } = fit, { count, periodic } = problem.study;
  const diagnostics = fit.monteCarlo && await diagnoseChains(potential, problem, traceFigure, context);
  const uncertainty = freeCount(fit.candidate) > 0 ? await measureUncertainty(fit, problem, wanted, context) : {};
  if (simulations === 0 || fit.collapses) return { diagnostics, ...uncertainty };
  const model = { name: potential.family, ...parametersOf(potential), n: count, edge: periodic ? "torus" : "window" };
  return { diagnostics, ...uncertainty, check: await checkFit(pattern, model, { simulations, periodic }, context) };
}
