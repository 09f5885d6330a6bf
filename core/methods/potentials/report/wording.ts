import { REFERENCES } from "../../../results/references.ts";
import type { Section } from "../../../results/section.ts";
import { formatNumber, formatPValue, formatQuantity, listWords } from "../../../text/format.ts";
import { freeCount } from "../fit/parameter-space.ts";
import { families } from "../model/families.ts";
import { describePotential, energyAt, type Potential, reachOf, repulsionRadius, wellOf } from "../model/potential.ts";
import { SYMBOLS } from "./figures.ts";
import { isInteractionFound, type PotentialOutcome, significanceOf } from "./outcome.ts";
import { interactionOf } from "./summary.ts";

/** What the points do, and how strongly. */
function describeInteraction(potential: Potential, unit?: string): [string, string] {
  const distance = (value: number) => formatQuantity(value, unit), reach = distance(reachOf(potential));
  const half = repulsionRadius(potential, 0.5), well = wellOf(potential);
  if (!well) {
    const strength = half > 0
      ? `a pair closer than ${distance(half)} is less than half as likely as by chance`
      : `the closest pairs are ${formatNumber(Math.exp(-energyAt(potential, 0)), 2)} times as likely as by chance`;
    return [`repel one another out to ${reach}`, strength];
  }
  const times = `${
    formatNumber(Math.exp(well.depth), Math.exp(well.depth) < 1.2 ? 3 : 2)
  } times as likely as by chance`;
  if (well.distance === 0) return [`attract one another out to ${reach}`, `the closest pairs are ${times}`];
  const turn = distance(families[potential.family].crossing(potential.shape)! * potential.length);
  return [
    `repel one another within ${turn} and attract from there to ${reach}`,
    `a pair ${distance(well.distance)} apart is ${times}`,
  ];
}

export function potentialHeadline(outcome: PotentialOutcome): string {
  const { best, isPoisson, tests: { pValue }, check, pattern } = outcome;
  const test = pValue === undefined ? "" : ` (${formatPValue(pValue)})`,
    name = `${describePotential(best.candidate)} potential`;
  const aic = `AIC ${formatNumber(best.aic)} against Poisson's 0`, isSignificant = significanceOf(outcome);
  if (isPoisson) {
    return `No sign of interaction${
      isSignificant ? "" : test
    }: no potential describes the points better than a random pattern does.`;
  }
  if (!isInteractionFound(outcome) || interactionOf(best.potential) === "none") {
    const verdict = best.aic >= 0
      ? "does no better than a random pattern"
      : "gains no more than it often does on a random pattern";
    if (isSignificant) return `The points are not random${test}, but the ${name} does not describe them (${aic}).`;
    return `No clear sign of interaction${test}: the ${name} ${verdict} (${aic}).`;
  }
  const [action, strength] = describeInteraction(best.potential, pattern.unit), claim = `The points ${action}${test}`;
  if (best.collapses) {
    return `${claim}, but this is a description only: the fitted ${name} would collapse them into one clump, so try a cluster model.`;
  }
  const doubt = check?.isRejected ? `, though that model does not fit well (${formatPValue(check.pValue)})` : "";
  return `${claim}: by the ${name}, ${strength}${doubt}.`;
}

function describeModel({ best, fits, setting: { count, periodic } }: PotentialOutcome): string {
  const { family, fixed } = best.candidate, { title, formula } = families[family];
  const held = (["alpha", "beta", "sigma"] as const).filter((name) => fixed[name] !== undefined)
    .map((name) => `${SYMBOLS[name]} = ${fixed[name]}`);
  const model = `The ${formatNumber(count)} points were modelled as a Gibbs process with a pair potential ` +
    `(Ogata and Tanemura 1981), ${periodic ? "with the window wrapped into a torus" : "with free edges"}.`;
  const potential = `the ${title} potential, ${formula}${held.length > 0 ? `, with ${listWords(held)}` : ""}`;
  return fits.length === 1
    ? `${model} We used ${potential}.`
    : `${model} Three families of potential were compared with Poisson by AIC; the best potential was ${potential}.`;
}

function describeLikelihood({ best: { monteCarlo, crowding, candidate } }: PotentialOutcome): string {
  const use = freeCount(candidate) > 0 ? "maximised" : "evaluated";
  return monteCarlo
    ? `The full likelihood was ${use} by Metropolis sampling and reweighting, and its partition function found by ` +
      `${monteCarlo.method} (standard error ${formatNumber(monteCarlo.error, 2)} in the log-likelihood).`
    : `The virial approximation to the likelihood was ${use} (crowding ${formatNumber(crowding, 2)}).`;
}

function describePosterior({ best, posterior, pattern: { unit } }: PotentialOutcome): string | undefined {
  if (!posterior) return undefined;
  const { family, fixed } = best.candidate, { hasHardCore, alphaPower, scaleName } = families[family];
  const { leastSize, trust } = posterior.prior, size = hasHardCore ? "the distance at which Φ = 1" : "1/√β";
  const scales = [
    ...fixed.alpha === undefined ? [hasHardCore ? "asinh(α/2)" : alphaPower ? "asinh √(α/√β)" : "asinh √α"] : [],
    ...fixed[scaleName] === undefined ? [`the logarithm of ${size} (above ${formatQuantity(leastSize, unit)})`] : [],
  ];
  return `The posterior of the potential came from ${
    formatNumber(posterior.draws.length)
  } Metropolis draws (effective ` +
    `sample size ${formatNumber(Math.round(posterior.effectiveSize))}), under a prior uniform in ${
      scales.join(" and in ")
    }, over ` +
    "potentials that do not collapse and reach less than half the window's short side" +
    `${trust ? `, with a negligible tail beyond it and crowding up to ${formatNumber(trust.crowding, 2)}` : ""}.`;
}

export function potentialMethods(outcome: PotentialOutcome): Section {
  const { simulations, refits, check, best } = outcome, count = formatNumber(simulations);
  const sentences = [
    describeModel(outcome),
    describeLikelihood(outcome),
    best.collapses && "The fitted potential collapses at equilibrium, so the estimate is a description only.",
    simulations > 0 && `Likelihood ratios were judged against ${count} patterns simulated under the simpler model.`,
    refits &&
    `Intervals come from refitting ${count} simulations of the fit, and span both the percentile and the basic ` +
      "95% bootstrap interval.",
    describePosterior(outcome),
    check?.method,
  ];
  return {
    methods: sentences.filter((sentence) => typeof sentence === "string"),
    references: [REFERENCES.ogataTanemura, ...check ? [REFERENCES.myllymaki] : []],
  };
}
