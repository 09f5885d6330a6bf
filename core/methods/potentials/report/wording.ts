import { REFERENCES } from "../../../results/references.ts";
import type { Section } from "../../../results/section.ts";
import { formatNumber, formatQuantity, listWords } from "../../../text/format.ts";
import { freeCount } from "../fit/parameter-space.ts";
import { families, familyOf } from "../model/families.ts";
import { shapeOf } from "../model/potential.ts";
import { SYMBOLS } from "./figures.ts";
import type { PotentialOutcome } from "./outcome.ts";

function describeModel({ best, fits, setting: { count, periodic } }: PotentialOutcome): string {
  const { fixed } = best.candidate, { title, formula } = familyOf(best.candidate);
  const held = (["alpha", "exponent", "beta", "sigma"] as const).filter((name) => fixed[name] !== undefined)
    .map((name) => `${SYMBOLS[name]} = ${fixed[name]}`);
  const model = `The ${formatNumber(count)} points were modelled as a Gibbs process with a pair potential ` +
    `(Ogata and Tanemura 1981), ${periodic ? "with the window wrapped into a torus" : "with free edges"}.`;
  const potential = `the ${title} potential, ${formula}${held.length > 0 ? `, with ${listWords(held)}` : ""}`;
  return fits.length === 1
    ? `${model} We used ${potential}.`
    : `${model} Four families of potential were compared with Poisson by AIC; the one reported is ${potential}.`;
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
  const { family, fixed } = best.candidate, { hasHardCore, shapeScale, scaleName } = families[family];
  const { leastSize, trust } = posterior.prior, size = hasHardCore ? "the distance at which Φ = 1" : "1/√β";
  const scales = [
    ...shapeOf(fixed) === undefined ? [shapeScale.formula] : [],
    ...fixed[scaleName] === undefined ? [`the logarithm of ${size} (above ${formatQuantity(leastSize, unit)})`] : [],
  ];
  return `The posterior of the potential came from ${formatNumber(posterior.draws.length)} Metropolis draws ` +
    `(effective sample size ${formatNumber(Math.round(posterior.effectiveSize))}), under a prior uniform in ` +
    `${scales.join(" and in ")}, over potentials that do not collapse and reach less than half the window's short ` +
    `side${trust ? `, with a negligible tail beyond it and crowding up to ${formatNumber(trust.crowding, 2)}` : ""}.`;
}

export function potentialMethods(outcome: PotentialOutcome): Section {
  const { simulations, refits, check, againstChance, best, tests } = outcome, count = formatNumber(simulations);
  const sentences = [
    describeModel(outcome),
    describeLikelihood(outcome),
    best.collapses && "The fitted potential collapses at equilibrium, so the estimate is a description only.",
    simulations > 0 &&
    `Likelihood ratios were judged against up to ${formatNumber(Math.max(simulations, tests.simulations))} patterns ` +
      "simulated under the simpler model.",
    refits &&
    `The 95% intervals span the profile-likelihood interval, and the percentile and basic bootstrap intervals from ` +
      `refitting ${count} simulations of the fit.`,
    describePosterior(outcome),
    check?.method,
    againstChance &&
    `The distances at which the pattern departs from chance come from a global envelope test on L and G, with ${count} random patterns.`,
  ];
  return {
    methods: sentences.filter((sentence) => typeof sentence === "string"),
    references: [REFERENCES.ogataTanemura, ...check || againstChance ? [REFERENCES.myllymaki] : []],
  };
}
