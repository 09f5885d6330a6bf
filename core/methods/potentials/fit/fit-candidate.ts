import type { Context } from "../../../tasks/context.ts";
import { CROWDING_LIMIT, crowdingOf } from "../model/cluster-integral.ts";
import { collapses } from "../model/collapse.ts";
import { familyOf } from "../model/families.ts";
import { cutoffOf, lengthOf, type Potential, type PotentialCandidate, wellOf } from "../model/potential.ts";
import { neighbourhoodRadius } from "../model/setting.ts";
import { fitByMonteCarlo, type MonteCarloFit } from "./monte-carlo-fit.ts";
import { freeCount, ParameterSpace } from "./parameter-space.ts";
import type { PotentialProblem } from "./problem.ts";
import { beatsPoisson, chooseMaximum, limitAt, type LocalMaximum, VirialSearch } from "./virial-search.ts";

/** When to go on from the virial estimate to the full likelihood. */
export type Escalation = "never" | "always" | "if-crowded" | "if-promising" | "if-crowded-and-promising";

export interface PotentialFit extends LocalMaximum {
  candidate: PotentialCandidate;
  aic: number;
  /** Of the virial likelihood, highest first. */
  maxima: LocalMaximum[];
  virial: LocalMaximum;
  collapses: boolean;
  monteCarlo?: MonteCarloFit;
}

/**
 * Where the full likelihood's search starts; undefined if there is nowhere stable. In a crowded, regular pattern the
 * highest virial maximum can be an artefact that attracts, so the repulsive form is the safer start.
 */
function stableStart(
  candidate: PotentialCandidate,
  virial: LocalMaximum,
  { setting, pairs }: PotentialProblem,
  repulsiveFit?: PotentialFit,
): Potential | undefined {
  if (freeCount(candidate) === 2 && !familyOf(candidate).hasHardCore && virial.crowding > CROWDING_LIMIT) {
    if (repulsiveFit?.monteCarlo && repulsiveFit.crowding > CROWDING_LIMIT && repulsiveFit.aic < 0) {
      return repulsiveFit.potential;
    }
    const repulsive = { ...candidate, fixed: { alpha: 0 } };
    const best = chooseMaximum(new VirialSearch(repulsive, setting).maxima(pairs.coarse), repulsive);
    if (best.crowding > CROWDING_LIMIT && beatsPoisson(best, repulsive)) return best.potential;
  }
  return collapses(virial.potential, setting) ? undefined : virial.potential;
}

/** A pair leaves a deeper well so seldom that chains stay as they started, and tell nothing of Z. */
const DEEPEST_SAMPLED = 5;

/** Whether a fit is of sparse, tightly bound pairs, for which the virial likelihood holds and Monte Carlo does not. */
export function bindsPairs({ potential, crowding }: LocalMaximum): boolean {
  return crowding <= CROWDING_LIMIT && (wellOf(potential)?.depth ?? 0) > DEEPEST_SAMPLED;
}

/** Whether the fit rests on the virial likelihood where that does not hold. */
export function isTooCrowded({ monteCarlo, crowding }: PotentialFit): boolean {
  return !monteCarlo && crowding > CROWDING_LIMIT;
}

function goesOn(escalation: Escalation, virial: LocalMaximum, candidate: PotentialCandidate): boolean {
  if (bindsPairs(virial)) return false;
  if (escalation === "never" || escalation === "always") return escalation === "always";
  if (escalation === "if-promising") return beatsPoisson(virial, candidate);
  return virial.crowding > CROWDING_LIMIT && (escalation === "if-crowded" || beatsPoisson(virial, candidate));
}

/** At an effort of 1, in the plane: the most neighbours that a sampled point may feel, and the most that it may sum. */
const MAX_FELT = 200, MAX_SUMMED = 800;

/** Every move visits all that a point feels. In a lattice, regular at every scale, that would otherwise grow without end. */
function isAffordable(potential: Potential, { setting, effort }: PotentialProblem): boolean {
  const scale = Math.max(0.5, effort) * 4 ** (setting.dimension - 2);
  const isWithin = (cutoff: number, most: number) =>
    setting.count <= 2 * most * scale || cutoff <= neighbourhoodRadius(setting, most * scale);
  return setting.count <= 2 * MAX_FELT ||
    isWithin(cutoffOf(potential, 1e-4), MAX_FELT) && isWithin(cutoffOf(potential), MAX_SUMMED);
}

function shrunkInto(space: ParameterSpace, start: Potential): Potential {
  while (space.hasFreeSize && !space.allows(start)) {
    start = space.potentialAt(space.positionOf({ ...start, length: 0.9 * start.length }));
  }
  return start;
}

/** `repulsiveFit` is that of the same family at α = 0, where it is known. */
export async function fitPotentialCandidate(
  candidate: PotentialCandidate,
  escalation: Escalation,
  problem: PotentialProblem,
  context: Context,
  repulsiveFit?: PotentialFit,
): Promise<PotentialFit> {
  const { setting, pairs } = problem, aicOf = (logLikelihood: number) => 2 * (freeCount(candidate) - logLikelihood);
  context.progress({ stage: "Maximising the virial likelihood" });
  const maxima = new VirialSearch(candidate, setting).maxima(pairs.coarse, pairs.fine);
  const virial = chooseMaximum(maxima, candidate);
  const fit = { ...virial, candidate, aic: aicOf(virial.logLikelihood), maxima, virial };
  const isWithin = (potential: Potential) =>
    lengthOf(candidate.fixed) !== undefined || isAffordable(potential, problem);
  const isFaintAndWide = virial.crowding <= CROWDING_LIMIT && !isWithin(virial.potential);
  if (!goesOn(escalation, virial, candidate) || isFaintAndWide) {
    return { ...fit, collapses: collapses(virial.potential, setting) };
  }
  const space = new ParameterSpace(candidate, setting, isWithin),
    start = stableStart(candidate, virial, problem, repulsiveFit);
  const monteCarlo = start && await fitByMonteCarlo(space, shrunkInto(space, start), problem, context);
  if (!monteCarlo) return { ...fit, collapses: true };
  const { potential, logLikelihood } = monteCarlo;
  return {
    ...fit,
    potential,
    logLikelihood,
    aic: aicOf(logLikelihood),
    crowding: crowdingOf(potential, setting),
    limit: virial.limit === "vanishing" ? virial.limit : limitAt(space, potential),
    collapses: false,
    monteCarlo,
  };
}
