import { fitStanding } from "../../../curves/fit-standing.ts";
import { roundingWarnings } from "../../../curves/rounding.ts";
import { nearestNeighbours } from "../../../geometry/nearest.ts";
import type { BoxShape } from "../../../geometry/window-shape.ts";
import type { Section } from "../../../results/section.ts";
import { formatNumber, formatPValue, formatQuantity, listWords } from "../../../text/format.ts";
import { bindsPairs, isTooCrowded, type PotentialFit } from "../fit/fit-candidate.ts";
import { freeCount } from "../fit/parameter-space.ts";
import type { PotentialLimit } from "../fit/virial-search.ts";
import { CROWDING_LIMIT } from "../model/cluster-integral.ts";
import { describePotential, repulsionRadius } from "../model/potential.ts";
import { CHANCE_AIC, type PotentialOutcome } from "./outcome.ts";

type Maybe = string | false | undefined;

const LIMITS: Record<PotentialLimit, Maybe> = {
  reach:
    "The likelihood was still rising at the longest reach that can be searched, so this is not a maximum, and it has no " +
    "intervals or check of fit. The pattern may be as regular as a lattice, or structured on too large a scale.",
  alpha:
    "α ran to the end of the range that is searched, so the data favour a shape that this family only approaches. " +
    "Rely on the curve and its reach, not on the parameters one by one.",
  exponent:
    "The exponent ran to the lowest that is searched, so the repulsion is softer than any soft core. Rely on the curve, not on the parameters one by one.",
  "hard-core": undefined,
  vanishing: "The likelihood is highest as the potential's range shrinks to nothing, which is the Poisson model.",
};

function fitWarnings({ best, setting }: PotentialOutcome): Maybe[] {
  const { monteCarlo, virial, collapses } = best;
  const higher = best.maxima.find(({ limit }) => limit !== "reach");
  return [
    collapses &&
    "The fitted potential attracts without a hard core: at equilibrium it would collapse nearly all points " +
      "into one clump. The virial estimate is given as a description only, with no full likelihood, intervals, band or " +
      "check of fit. For clustered points use the cluster models.",
    collapses && !setting.periodic &&
    "With free edges the virial form is rougher still: it allows for them pair by pair only.",
    !collapses && bindsPairs(virial) &&
    "The fit describes tightly bound pairs, and may rest on a single one: check whether a point was recorded twice. " +
      "Simulation cannot sample so deep a well, so the likelihood is the virial one, and intervals and checks are rough.",
    isTooCrowded(best) &&
    `The pattern is too crowded for the virial likelihood (crowding ${formatNumber(best.crowding, 2)}, ` +
      `above ${CROWDING_LIMIT}), so the estimates and the AIC may be far off, and no intervals are given.` +
      (collapses ? "" : ` Choose the full likelihood ("monte-carlo").`),
    !monteCarlo && higher && higher !== virial &&
    `The virial likelihood has a higher maximum, ${formatNumber(higher.logLikelihood)}, at a crowding of ` +
      `${formatNumber(higher.crowding, 2)}, where the approximation fails. The best valid one is reported.`,
    best.limit && LIMITS[best.limit],
    monteCarlo?.isConverged === false && best.limit !== "reach" &&
    "The search of the full likelihood did not settle on a maximum, so the estimates " +
      "are rough. The likelihood may be flat, or rise towards potentials that collapse. More effort may help.",
    monteCarlo && monteCarlo.error > 1 &&
    `The log-likelihood has a Monte Carlo standard error of ${formatNumber(monteCarlo.error, 2)}, ` +
      "so small differences in AIC mean nothing. More effort reduces it.",
  ];
}

function assessmentWarnings({ diagnostics, posterior, refits = [], check }: PotentialOutcome): Maybe[] {
  const unsound = refits.filter(({ isSound }) => !isSound).length;
  return [
    diagnostics && diagnostics.scaleReduction > 1.2 && "Chains from the data and from uniform points disagree (R̂ = " +
      `${formatNumber(diagnostics.scaleReduction)}): the fitted model is near freezing or condensing, and every ` +
      "Monte Carlo figure is in doubt.",
    posterior && posterior.effectiveSize < 100 &&
    `The posterior rests on only ${formatNumber(Math.round(posterior.effectiveSize))} ` +
      "effective draws, so its band is rough. Ask for more posterior draws.",
    unsound > 0.2 * refits.length &&
    `${formatNumber(unsound)} of ${formatNumber(refits.length)} refits stopped at a ` +
      "limit or came from patterns short of equilibrium, so the intervals may be too narrow.",
    fitStanding(check) === "borderline" &&
    "The check of fit is too close to 0.05 to call: the potential may be only a rough description.",
    fitStanding(check) === "rejected" &&
    `Patterns simulated from the fitted potential differ from the data (${formatPValue(check!.pValue)}), ` +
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
  const lowest = fits.reduce((leader, fit) => fit.aic < leader.aic ? fit : leader);
  return [
    !isPoisson && lowest !== best &&
    `The ${describePotential(lowest.candidate)} potential has the lowest AIC, but was passed over: it ` +
      `${lowest.limit === "reach" ? "ran to the longest reach that is searched" : "would collapse"}. An uneven ` +
      "density can cause this.",
    sound && `The winning AIC rests on an approximation that may not hold. The best fit free of that doubt is the ` +
      `${describePotential(sound.candidate)} potential, with an AIC of ${formatNumber(sound.aic)}.`,
    collapsing && `In the comparison, these fits collapse and are descriptions only: ${collapsing}.`,
    crowded && `In the comparison, these fits are too crowded for the virial likelihood: ${crowded}.`,
    unsettled && `In the comparison, these fits did not settle on a maximum: ${unsettled}.`,
  ];
}

export function potentialWarnings(outcome: PotentialOutcome): Section {
  const ofBest = outcome.isPoisson
    ? []
    : [...fitWarnings(outcome), untestedWarning(outcome), wrappingWarning(outcome), ...assessmentWarnings(outcome)];
  const [passedOver, doubtful, ...ofOthers] = comparisonWarnings(outcome);
  const texts = (all: Maybe[]) => all.filter((text): text is string => Boolean(text));
  return {
    warnings: texts([...ofBest, passedOver, doubtful, ...roundingWarnings(outcome.pattern)]),
    notes: texts(ofOthers),
  };
}

function untestedWarning({ best: { aic, candidate }, simulations }: PotentialOutcome): string | false {
  return simulations < 19 && freeCount(candidate) > 0 && aic < 0 && aic > CHANCE_AIC &&
    "Too few simulations were run to test the interaction, and a random pattern can give an AIC like this one. " +
      "Ask for 19 simulations or more.";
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
    `Wrapping the window into a torus brings points on opposite sides within ${formatQuantity(wrapped, unit)} of ` +
      `each other, though no two are closer than ${formatQuantity(plain, unit)} inside it. Unless the pattern was ` +
      "made on a torus, the repulsion is understated: fit it with free edges.";
}
