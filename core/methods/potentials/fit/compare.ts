import type { Context } from "../../../tasks/context.ts";
import { families, FAMILY_NAMES } from "../model/families.ts";
import { describePotential, type PotentialCandidate } from "../model/potential.ts";
import { type Escalation, fitPotentialCandidate, type PotentialFit } from "./fit-candidate.ts";
import type { PotentialProblem } from "./problem.ts";
import { testAgainstPoisson, testRepulsiveForm } from "./ratio-tests.ts";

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
}

/** Each family's repulsive form, then the family itself. On a tie the earlier wins, so the plainer come first. */
export function comparedCandidates(isRepulsiveOnly: boolean): PotentialCandidate[] {
  const names = FAMILY_NAMES.toSorted((a, b) => families[a].alphaPower - families[b].alphaPower);
  return names.flatMap((
    family,
  ) => [{ family, fixed: { alpha: 0 } }, ...isRepulsiveOnly ? [] : [{ family, fixed: {} }]]);
}

/** At α = 0 the linear-Gaussian potential is the Gaussian one. */
function asLinearGaussian(fit: PotentialFit): PotentialFit {
  const family = "linear-gaussian";
  return { ...fit, candidate: { ...fit.candidate, family }, potential: { ...fit.potential, family } };
}

/** A family whose best α is 0 has found its repulsive form, and should not differ from it by Monte Carlo noise. */
function reconcile(fit: PotentialFit, earlier: PotentialFit[]): PotentialFit {
  const repulsive = earlier.find(({ candidate }) => candidate.family === fit.candidate.family);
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
): Promise<PotentialFit[]> {
  if (candidates.length === 1) return [await fitPotentialCandidate(candidates[0], escalation, problem, context)];
  const fits: PotentialFit[] = [], rule = escalation === "if-crowded" ? "if-crowded-and-promising" : escalation;
  for (const candidate of candidates) {
    const name = describePotential(candidate), step = context.step(name[0].toUpperCase() + name.slice(1));
    const isKnown = candidate.family === "linear-gaussian" && candidate.fixed.alpha === 0;
    fits.push(
      isKnown
        ? asLinearGaussian(fits[0])
        : reconcile(await fitPotentialCandidate(candidate, rule, problem, step), fits),
    );
  }
  return fits;
}

/** Every fit against Poisson, and every family against its repulsive form. With no simulations there are no p-values. */
export async function testFits(
  fits: PotentialFit[],
  problem: PotentialProblem,
  simulations: number,
  context: Context,
): Promise<PotentialTests> {
  const candidates = fits.map(({ candidate }) => candidate);
  const poisson = simulations > 0 ? await testAgainstPoisson(candidates, problem, simulations, context) : undefined;
  const rows: RatioTest[] = fits.map((larger, i) => ({ larger, pValue: poisson?.each[i] }));
  for (const larger of fits.filter(({ candidate }) => candidate.fixed.alpha === undefined)) {
    const { family } = larger.candidate,
      smaller = fits.find((fit) => fit !== larger && fit.candidate.family === family);
    if (!smaller) continue;
    const step = context.step(families[family].title);
    rows.push({ larger, smaller, pValue: poisson && await testRepulsiveForm(smaller, problem, simulations, step) });
  }
  return { rows, pValue: poisson?.overall };
}
