import type { Context } from "../../../tasks/context.ts";
import { capitalise } from "../../../text/format.ts";
import { families, type FamilyName, type Powers } from "../model/families.ts";
import { describePotential, type PotentialCandidate, wellOf } from "../model/potential.ts";
import { type Escalation, fitPotentialCandidate, type PotentialFit } from "./fit-candidate.ts";
import type { PotentialProblem } from "./problem.ts";
import { type SimulationBudget, testAgainstPoisson, testRepulsiveForm } from "./ratio-tests.ts";

export interface RatioTest {
  larger: PotentialFit;
  /** Poisson when left out. */
  smaller?: PotentialFit;
  pValue?: number;
}

export interface PotentialTests {
  rows: RatioTest[];
  /** Against Poisson, allowing for the choice among the fits. */
  pValue?: number;
  isBorderline: boolean;
  /** How many were made against Poisson. */
  simulations: number;
}

/** Each family's repulsive form, then the family itself. On a tie the earlier wins, so the plainer come first. */
export function comparedCandidates(isRepulsiveOnly: boolean, powers?: Powers): PotentialCandidate[] {
  const forms = (
    family: FamilyName,
    powers?: Powers,
  ) => [{ family, fixed: { alpha: 0 }, powers }, ...isRepulsiveOnly ? [] : [{ family, fixed: {}, powers }]];
  return [...forms("gaussian"), ...forms("lennard-jones", powers), ...forms("linear-gaussian"), {
    family: "soft-core",
    fixed: {},
  }];
}

/** At α = 0 the linear-Gaussian potential is the Gaussian one. */
function asLinearGaussian(fit: PotentialFit): PotentialFit {
  const family = "linear-gaussian";
  return { ...fit, candidate: { ...fit.candidate, family }, potential: { ...fit.potential, family } };
}

/** A family whose best α is 0 has found its repulsive form, and should not differ from it by Monte Carlo noise. */
function reconcile(fit: PotentialFit, repulsive?: PotentialFit): PotentialFit {
  if (!repulsive || fit.potential.shape !== 0 || !fit.monteCarlo !== !repulsive.monteCarlo) return fit;
  const isSame = Math.abs(Math.log(fit.potential.length / repulsive.potential.length)) < 0.1;
  if (!isSame) return fit;
  return { ...repulsive, candidate: fit.candidate, maxima: fit.maxima, virial: fit.virial, aic: repulsive.aic + 2 };
}

export async function fitPotentials(
  candidates: PotentialCandidate[],
  escalation: Escalation,
  problem: PotentialProblem,
  context: Context,
  shareOfTime: number,
): Promise<PotentialFit[]> {
  const fits: PotentialFit[] = [];
  for (const candidate of candidates) {
    context.allot(shareOfTime / candidates.length);
    if (candidates.length === 1) return [await fitPotentialCandidate(candidate, escalation, problem, context)];
    const name = describePotential(candidate), step = context.step(capitalise(name));
    const isKnown = candidate.family === "linear-gaussian" && candidate.fixed.alpha === 0;
    const repulsive = fits.find((fit) => fit.candidate.family === candidate.family);
    fits.push(
      isKnown
        ? asLinearGaussian(fits[0])
        : reconcile(await fitPotentialCandidate(candidate, escalation, problem, step, repulsive), repulsive),
    );
  }
  return fits;
}

/**
 * The fit of least AIC, unless that is no maximum, or is an attraction that would collapse where the best sound fit
 * only repels. An uneven density makes such a wide, faint attraction out of any regular pattern.
 */
export function bestFit(fits: PotentialFit[]): PotentialFit {
  const ranked = fits.toSorted((a, b) => a.aic - b.aic), [lowest] = ranked;
  const sound = ranked.find(({ limit, collapses, aic }) => limit !== "reach" && !collapses && aic < 0);
  return sound && (lowest.limit === "reach" || !wellOf(sound.potential)) ? sound : lowest;
}

/** Every fit against Poisson, and every family against its repulsive form. With no simulations there are no p-values. */
export async function testFits(
  fits: PotentialFit[],
  problem: PotentialProblem,
  budget: SimulationBudget,
  context: Context,
): Promise<PotentialTests> {
  const candidates = fits.map(({ candidate }) => candidate);
  const poisson = budget.simulations > 0 ? await testAgainstPoisson(candidates, problem, budget, context) : undefined;
  const rows: RatioTest[] = fits.map((larger, i) => ({ larger, pValue: poisson?.each[i] }));
  for (const larger of fits.filter(({ candidate }) => candidate.fixed.alpha === undefined)) {
    const { family } = larger.candidate,
      smaller = fits.find((fit) => fit !== larger && fit.candidate.family === family);
    if (!smaller) continue;
    const step = context.step(families[family].title), isTested = poisson && smaller.limit !== "reach";
    rows.push({
      larger,
      smaller,
      pValue: isTested ? await testRepulsiveForm(smaller, problem, budget.simulations, step) : undefined,
    });
  }
  return {
    rows,
    pValue: poisson?.pValue,
    isBorderline: poisson?.isBorderline ?? false,
    simulations: poisson?.outputs.length ?? 0,
  };
}
