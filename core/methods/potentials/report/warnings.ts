import { roundingWarnings } from "../../../curves/rounding.ts";
import { nearestNeighbours } from "../../../geometry/nearest.ts";
import type { BoxShape } from "../../../geometry/window-shape.ts";
import { formatNumber, formatPValue, formatQuantity, listWords } from "../../../text/format.ts";
import { intervalOf } from "../fit/bootstrap.ts";
import { bindsPairs, type PotentialFit } from "../fit/fit-candidate.ts";
import { freeCount } from "../fit/parameter-space.ts";
import { INTERVAL_DROP } from "../fit/profile.ts";
import type { PotentialLimit } from "../fit/virial-search.ts";
import { CROWDING_LIMIT } from "../model/cluster-integral.ts";
import { families } from "../model/families.ts";
import { describePotential, repulsionRadius } from "../model/potential.ts";
import { SYMBOLS } from "./figures.ts";
import type { PotentialOutcome } from "./outcome.ts";

type Maybe = string | false | undefined;

const LIMITS: Record<PotentialLimit, string> = {
  reach: "The likelihood was still rising at the longest reach that can be searched, so this is not a maximum. The " +
    "pattern may be too regular, or structured on too large a scale, for a window of this size.",
  alpha:
    "α ran to the end of the range that is searched, so the data favour a shape that this family only approaches. " +
    "Rely on the curve and its reach, not on the parameters one by one.",
  vanishing: "The likelihood is highest as the potential's range shrinks to nothing, which is the Poisson model.",
};

function isTooCrowded({ monteCarlo, crowding }: PotentialFit): boolean {
  return !monteCarlo && crowding > CROWDING_LIMIT;
}

function fitWarnings({ best, setting }: PotentialOutcome): Maybe[] {
  const { monteCarlo, virial, collapses } = best;
  const higher = best.maxima.find(({ limit }) => limit !== "reach");
  return [
    collapses &&
    "The fitted potential attracts without a hard core: at equilibrium it would collapse nearly all points " +
      "into one clump. The virial estimate is given as a description only, with no full likelihood, intervals, band or " +
      "check of fit. For clustered points use the cluster models (fit-cluster).",
    collapses && !setting.periodic &&
    "With free edges the virial form is rougher still: it allows for them pair by pair only.",
    !collapses && bindsPairs(virial) &&
    "The fit describes tightly bound pairs, and may rest on a single one: check whether a point was recorded twice. " +
      "Simulation cannot sample so deep a well, so the likelihood is the virial one, and intervals and checks are rough.",
    isTooCrowded(best) &&
    `The pattern is too crowded for the virial likelihood (crowding ${formatNumber(best.crowding, 2)}, ` +
      `above ${CROWDING_LIMIT}), so the estimates and the AIC may be far off.` +
      (collapses ? "" : ` Set likelihood to "monte-carlo" for the full likelihood.`),
    !monteCarlo && higher && higher !== virial &&
    `The virial likelihood has a higher maximum, ${formatNumber(higher.logLikelihood)}, ` +
      `at a crowding of ${
        formatNumber(higher.crowding, 2)
      }, where the approximation fails. The best valid one is reported.`,
    best.limit && LIMITS[best.limit],
    monteCarlo?.isConverged === false &&
    "The search of the full likelihood did not settle on a maximum, so the estimates " +
      "are rough. The likelihood may be flat, or rise towards potentials that collapse. More effort may help.",
    monteCarlo && monteCarlo.error > 1 &&
    `The log-likelihood has a Monte Carlo standard error of ${formatNumber(monteCarlo.error, 2)}, ` +
      "so small differences in AIC mean nothing. More effort reduces it.",
  ];
}

function assessmentWarnings({ diagnostics, posterior, refits = [], check, simulations }: PotentialOutcome): Maybe[] {
  const unsound = refits.filter(({ isSound }) => !isSound).length;
  return [
    diagnostics && diagnostics.scaleReduction > 1.2 && `Chains from the data and from uniform points disagree ` +
      `(R̂ = ${
        formatNumber(diagnostics.scaleReduction)
      }): the fitted model is near freezing or condensing, and every Monte Carlo figure is in doubt.`,
    posterior && posterior.effectiveSize < 100 &&
    `The posterior rests on only ${formatNumber(Math.round(posterior.effectiveSize))} ` +
      "effective draws, so its band is rough. Ask for more posterior draws.",
    unsound > 0.05 * refits.length &&
    `${formatNumber(unsound)} of ${formatNumber(refits.length)} refits stopped at a ` +
      "limit or came from patterns short of equilibrium, so the intervals may be too narrow.",
    refits.length > 0 && simulations < 39 && "With fewer than 39 simulations the intervals cover less than 95%.",
    check?.isRejected &&
    `Patterns simulated from the fitted potential differ from the data (${formatPValue(check.pValue)}), ` +
      "so it is at best a partial description. A trend in density, or structure at a second scale, can cause this.",
    ...check?.section.warnings ?? [],
  ];
}

function comparisonWarnings({ fits, best, isPoisson }: PotentialOutcome): Maybe[] {
  const others = fits.filter((fit) => (isPoisson || fit !== best) && fit.aic < 0);
  const named = (test: (fit: PotentialFit) => boolean) =>
    listWords(others.filter(test).map(({ candidate }) => describePotential(candidate)));
  const collapsing = named((fit) => fit.collapses), crowded = named((fit) => isTooCrowded(fit) && !fit.collapses);
  const unsettled = named((fit) => fit.limit === "reach" || fit.monteCarlo?.isConverged === false);
  const isDoubtful = (fit: PotentialFit) => fit.collapses || isTooCrowded(fit);
  const [sound] = isPoisson || !isDoubtful(best)
    ? []
    : others.filter((fit) => !isDoubtful(fit)).sort((a, b) => a.aic - b.aic);
  return [
    sound && `The winning AIC rests on an approximation that may not hold. The best fit free of that doubt is the ` +
      `${describePotential(sound.candidate)} potential, with an AIC of ${formatNumber(sound.aic)}.`,
    collapsing && `In the comparison, these fits collapse and are descriptions only: ${collapsing}.`,
    crowded && `In the comparison, these fits are too crowded for the virial likelihood: ${crowded}.`,
    unsettled && `In the comparison, these fits did not settle on a maximum: ${unsettled}.`,
  ];
}

export function potentialWarnings(outcome: PotentialOutcome): string[] {
  const ofBest = outcome.isPoisson
    ? []
    : [...fitWarnings(outcome), ...overconfidenceWarnings(outcome), ...assessmentWarnings(outcome)];
  const all = [...ofBest, ...comparisonWarnings(outcome), ...roundingWarnings(outcome.pattern)];
  return all.filter((warning): warning is string => Boolean(warning));
}

/** Random patterns often give the best potential an AIC of a few units below zero, and seldom one below this. */
const CHANCE_AIC = -12;

function untestedWarning({ best: { aic, candidate }, simulations }: PotentialOutcome): string | false {
  return simulations < 19 && freeCount(candidate) > 0 && aic < 0 && aic > CHANCE_AIC &&
    "Too few simulations were run to test the interaction, and a random pattern can give an AIC like this one. " +
      "Set bootstrap to 19 or more for a test.";
}

/** The bootstrap sees only the likelihood near the estimate, and can miss a long ridge that leads away from it. */
function ridgeWarning({ best, profile, refits = [] }: PotentialOutcome): string | false {
  if (!profile || refits.length < 39 || profile.parameter === "alpha") return false;
  const { parameter, values, logLikelihoods } = profile, potentials = refits.map(({ potential }) => potential);
  const [lower, upper] = intervalOf(best, potentials, parameter);
  const likely = values.filter((_, i) => logLikelihoods[i] > -INTERVAL_DROP);
  if (likely.some((value) => value < lower / 1.25 || value > 1.25 * upper)) {
    return `The profile likelihood allows ${SYMBOLS[parameter]} from ${formatNumber(likely[0])} to ` +
      `${formatNumber(likely.at(-1)!)}, well beyond its bootstrap interval. Take the intervals as too narrow.`;
  }
  const canTrade = families[best.potential.family].hasHardCore && freeCount(best.candidate) === 2 && !best.limit;
  return canTrade && intervalOf(best, potentials, "alpha")[0] < 0 &&
    "α may be negative, where it trades off against σ and the intervals of both tend to be too narrow. " +
      "The interval for the reach is not affected.";
}

/** The closest pair bounds the core, so one that only wrapping made can set the whole fit. */
function wrappingWarning(
  { best, setting, pattern: { coordinates, dimension, unit } }: PotentialOutcome,
): string | false {
  if (!setting.periodic || setting.window.kind !== "box") return false;
  const closest = (torus?: BoxShape) =>
    nearestNeighbours(coordinates, dimension, { torus }).distances.reduce((least, next) => Math.min(least, next));
  const wrapped = closest(setting.window), plain = closest();
  return wrapped < 0.9 * plain && wrapped < repulsionRadius(best.potential, 0.5) &&
    `Wrapping the window into a torus brings points on opposite sides within ${
        formatQuantity(wrapped, unit)
      } of each ` +
      `other, though no two are closer than ${
        formatQuantity(plain, unit)
      } inside it. Unless the pattern was made on a ` +
      `torus, the repulsion is understated: fit it with free edges (edge "window").`;
}

/** Where a result looks surer than it is. */
function overconfidenceWarnings(outcome: PotentialOutcome): (string | false)[] {
  return [untestedWarning(outcome), ridgeWarning(outcome), wrappingWarning(outcome)];
}
