import { formatNumber, formatPValue, listWords } from "../../../text/format.ts";
import { roundingWarnings } from "../../../curves/rounding.ts";
import { CROWDING_LIMIT } from "../model/cluster-integral.ts";
import { describeCandidate } from "../fit/compare.ts";
import { bindsPairs, type Fit } from "../fit/fit-candidate.ts";
import type { Limit } from "../fit/virial-search.ts";
import { doubtWarnings } from "./doubts.ts";
import type { Outcome } from "./outcome.ts";

type Maybe = string | false | undefined;

const LIMITS: Record<Limit, string> = {
  reach: "The likelihood was still rising at the longest reach that can be searched, so this is not a maximum. The " +
    "pattern may be too regular, or structured on too large a scale, for a window of this size.",
  alpha:
    "α ran to the end of the range that is searched, so the data favour a shape that this family only approaches. " +
    "Rely on the curve and its reach, not on the parameters one by one.",
  vanishing: "The likelihood is highest as the potential's range shrinks to nothing, which is the Poisson model.",
};

function isTooCrowded({ monteCarlo, crowding }: Fit): boolean {
  return !monteCarlo && crowding > CROWDING_LIMIT;
}

function fitWarnings({ best, study }: Outcome): Maybe[] {
  const { monteCarlo, virial, collapses } = best;
  const higher = best.maxima.find(({ limit }) => limit !== "reach");
  return [
    collapses &&
    "The fitted potential attracts without a hard core: at equilibrium it would collapse nearly all points " +
      "into one clump. The virial estimate is given as a description only, with no full likelihood, intervals, band or " +
      "check of fit. For clustered points use the cluster models (fit-cluster).",
    collapses && !study.periodic &&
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

function assessmentWarnings({ diagnostics, posterior, replicates = [], check, simulations }: Outcome): Maybe[] {
  const unsound = replicates.filter(({ isSound }) => !isSound).length;
  return [
    diagnostics && diagnostics.scaleReduction > 1.2 && `Chains from the data and from uniform points disagree ` +
      `(R̂ = ${
        formatNumber(diagnostics.scaleReduction)
      }): the fitted model is near freezing or condensing, and every Monte Carlo figure is in doubt.`,
    posterior && posterior.effectiveSize < 100 &&
    `The posterior rests on only ${formatNumber(Math.round(posterior.effectiveSize))} ` +
      "effective draws, so its band is rough. Ask for more posterior draws.",
    unsound > 0.05 * replicates.length &&
    `${formatNumber(unsound)} of ${formatNumber(replicates.length)} refits stopped at a ` +
      "limit or came from patterns short of equilibrium, so the intervals may be too narrow.",
    replicates.length > 0 && simulations < 39 && "With fewer than 39 simulations the intervals cover less than 95%.",
    check?.isRejected &&
    `Patterns simulated from the fitted potential differ from the data (${formatPValue(check.pValue)}), ` +
      "so it is at best a partial description. A trend in density, or structure at a second scale, can cause this.",
    ...check?.warnings ?? [],
  ];
}

function comparisonWarnings({ fits, best, isPoisson }: Outcome): Maybe[] {
  const others = fits.filter((fit) => (isPoisson || fit !== best) && fit.aic < 0);
  const named = (test: (fit: Fit) => boolean) =>
    listWords(others.filter(test).map(({ candidate }) => describeCandidate(candidate)));
  const collapsing = named((fit) => fit.collapses), crowded = named((fit) => isTooCrowded(fit) && !fit.collapses);
  const unsettled = named((fit) => fit.limit === "reach" || fit.monteCarlo?.isConverged === false);
  const isDoubtful = (fit: Fit) => fit.collapses || isTooCrowded(fit);
  const [sound] = isPoisson || !isDoubtful(best)
    ? []
    : others.filter((fit) => !isDoubtful(fit)).sort((a, b) => a.aic - b.aic);
  return [
    sound && `The winning AIC rests on an approximation that may not hold. The best fit free of that doubt is the ` +
      `${describeCandidate(sound.candidate)} potential, with an AIC of ${formatNumber(sound.aic)}.`,
    collapsing && `In the comparison, these fits collapse and are descriptions only: ${collapsing}.`,
    crowded && `In the comparison, these fits are too crowded for the virial likelihood: ${crowded}.`,
    unsettled && `In the comparison, these fits did not settle on a maximum: ${unsettled}.`,
  ];
}

export function warningsOf(outcome: Outcome): string[] {
  const ofBest = outcome.isPoisson
    ? []
    : [...fitWarnings(outcome), ...doubtWarnings(outcome), ...assessmentWarnings(outcome)];
  const all = [...ofBest, ...comparisonWarnings(outcome), ...roundingWarnings(outcome.pattern)];
  return all.filter((warning): warning is string => Boolean(warning));
}
