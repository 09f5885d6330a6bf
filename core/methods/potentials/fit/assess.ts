import type { FitCheck } from "../../../curves/check-fit.ts";
import { planCurves } from "../../../curves/curve-set.ts";
import { type EnvelopeTest, envelopeTest } from "../../../curves/envelope-test.ts";
import { fitStanding } from "../../../curves/fit-standing.ts";
import type { Pattern } from "../../../data/types.ts";
import { uniformNull } from "../../../simulation/null-model.ts";
import type { Context } from "../../../tasks/context.ts";
import { bootstrap, type PotentialRefit } from "./bootstrap.ts";
import { checkPotential } from "./check-potential.ts";
import { diagnoseChains, type Diagnostics } from "./diagnostics.ts";
import { isTooCrowded, type PotentialFit } from "./fit-candidate.ts";
import { type PotentialIntervals, potentialIntervals } from "./intervals.ts";
import { likelihoodOf, type LikelihoodSource } from "./likelihood.ts";
import { freeCount, ParameterSpace } from "./parameter-space.ts";
import { type Posterior, samplePosterior } from "./posterior.ts";
import type { PotentialProblem } from "./problem.ts";
import { freeParameters, type LikelihoodProfile, profileOf } from "./profile.ts";
import type { SimulationBudget } from "./ratio-tests.ts";
import { widenPool } from "./widen-pool.ts";

/** How sure a fit is, and whether it fits. What was not asked for, or cannot be had, is left out. */
export interface Assessment {
  profile?: LikelihoodProfile;
  diagnostics?: Diagnostics;
  posterior?: Posterior;
  refits?: PotentialRefit[];
  intervals?: PotentialIntervals;
  check?: FitCheck;
  /** The curves against random patterns, which stand in for a potential that is no answer. */
  againstChance?: EnvelopeTest;
}

export interface AssessmentRequest extends SimulationBudget {
  pattern: Pattern;
  posteriorDraws: number;
}

/** Patterns drawn from a fit that collapses, or that is no maximum, would say nothing of the data. */
function isSimulable({ collapses, limit }: PotentialFit): boolean {
  return !collapses && limit !== "reach";
}

async function measureUncertainty(
  fit: PotentialFit,
  problem: PotentialProblem,
  wanted: AssessmentRequest,
  context: Context,
): Promise<Assessment> {
  const { setting, pairs, show } = problem, { potential, monteCarlo } = fit;
  const [count, draws] = isSimulable(fit) ? [wanted.simulations, wanted.posteriorDraws] : [0, 0];
  let source: LikelihoodSource = monteCarlo?.source ?? { table: pairs.fine };
  context.allot(0.1);
  if (monteCarlo && count + draws > 0) source = await widenPool(fit, monteCarlo, problem, context);
  const space = new ParameterSpace(fit.candidate, setting), likelihood = likelihoodOf(source, space);
  const assessment: Assessment = { profile: profileOf(likelihood, space, potential) };
  if (draws > 0) {
    const preview = (chains: Posterior["draws"][]) => show.band(potential, { draws: chains.flat() });
    assessment.posterior = await samplePosterior(fit, { setting, source, draws }, preview, context);
  }
  if (count > 0) {
    context.allot(0.15);
    const preview = (refits: PotentialRefit[]) => show.band(potential, { refits });
    assessment.refits = await bootstrap(fit, { setting, pool: source.pool, count }, preview, context);
    if (isTooCrowded(fit)) return assessment;
    const profiles = freeParameters(space).map((name, i) =>
      i === 0 ? assessment.profile! : profileOf(likelihood, space, potential, name)
    );
    assessment.intervals = potentialIntervals(
      potential,
      space,
      assessment.refits.map((refit) => refit.potential),
      profiles,
    );
  }
  return assessment;
}

export async function assess(
  fit: PotentialFit,
  problem: PotentialProblem,
  wanted: AssessmentRequest,
  context: Context,
): Promise<Assessment> {
  const { pattern, simulations, maxSimulations } = wanted, { potential, monteCarlo } = fit, { setting } = problem;
  context.allot(0.05);
  const diagnostics = monteCarlo && isSimulable(fit) ? await diagnoseChains(potential, problem, context) : undefined;
  const uncertainty = freeCount(fit.candidate) > 0 ? await measureUncertainty(fit, problem, wanted, context) : {};
  if (simulations === 0 || fit.collapses) return { diagnostics, ...uncertainty };
  context.allot(0.15);
  const check = isSimulable(fit)
    ? await checkPotential(pattern, fit, setting, { simulations, maxSimulations }, context)
    : undefined;
  if (check && fitStanding(check) !== "rejected") return { diagnostics, ...uncertainty, check };
  const set = planCurves(pattern, ["L", "G"], { correction: setting.periodic ? "periodic" : undefined });
  const test = {
    set,
    nullModel: uniformNull({ count: pattern.count }),
    simulations,
    alpha: 0.05,
    unit: pattern.unit,
    prefix: "random",
  };
  return { diagnostics, ...uncertainty, check, againstChance: await envelopeTest(pattern, test, context) };
}
