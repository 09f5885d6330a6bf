import { isRunaway } from "../../fit/linear/newton.ts";
import { formatNumber, formatPValue, formatQuantity, listWords, plural } from "../../../../text/format.ts";
import { REFERENCES } from "../../../../results/references.ts";
import type { Section } from "../../../../results/section.ts";
import { perTime, quoted } from "../names.ts";
import { type FittedSeries, isFound, type SeriesPlan, type SourceEffect } from "../../fit/linear/fit-series.ts";
import { Z95 } from "./response-figures.ts";

/** 1 for excitation, −1 for inhibition, and 0 where the mass could be of either sign. */
function signOf({ best, plan }: FittedSeries, { mass, massError }: SourceEffect): number {
  // Rounded times lower every mass, and can turn it negative.
  if (plan.grid && mass < 0) return 0;
  return Math.abs(mass) > Z95 * massError && !isRunaway(best.coefficients) ? Math.sign(mass) : 0;
}

/** "each event adds 0.68 more, half of them within 6.9 days" */
function sizeOf(fitted: FittedSeries, { source, mass, delays, isSampled }: SourceEffect): string {
  const { unit } = fitted.plan, amount = formatNumber(Math.abs(mass), 2);
  const timing = delays!.peak > 0.1 * delays!.median
    ? `most strongly after ${formatQuantity(delays!.peak, unit ?? "time units")}`
    : `half of the effect within ${formatQuantity(delays!.median, unit ?? "time units")}`;
  // Where the intensity is clipped, inhibition removes fewer events than its mass.
  if (mass < 0) return timing;
  if (isSampled) return `each unit of it adds ${amount} events ${perTime(unit)}, ${timing}`;
  return `each ${source === 0 ? `event adds ${amount} more` : `of its events adds ${amount}`}, ${timing}`;
}

/** "p = 0.005; each event adds …" */
export function evidenceOf(fitted: FittedSeries, effect: SourceEffect): string {
  const pValue = formatPValue(effect.test!.pValue), isClear = signOf(fitted, effect) !== 0;
  return isFound(effect, fitted.plan.alpha) && isClear ? `${pValue}; ${sizeOf(fitted, effect)}` : pValue;
}

/** What an input does, once a test has found that it does something. */
export function verbOf(fitted: FittedSeries, effect: SourceEffect): string {
  return ["drives", "affects", "inhibits"][1 - signOf(fitted, effect)];
}

/** @param object What to call the series. */
function clauseOf(fitted: FittedSeries, effect: SourceEffect, object: string): string {
  const { source, name } = effect, evidence = `(${evidenceOf(fitted, effect)})`;
  if (!isFound(effect, fitted.plan.alpha)) {
    return source === 0
      ? `the series shows no clear response to its own events ${evidence}`
      : `there is no clear sign that ${quoted(name)} drives ${object} ${evidence}`;
  }
  return source === 0
    ? `the series ${
      ["excites itself", "responds to its own events", "inhibits itself"][1 - signOf(fitted, effect)]
    } ${evidence}`
    : `${quoted(name)} ${verbOf(fitted, effect)} ${object} ${evidence}`;
}

function untestedHeadline({ plan: { unit, space }, model, effects }: FittedSeries): string {
  const rate = `${formatNumber(model.baseline[0])} events ${perTime(unit)}`;
  const responses = effects.filter(({ terms }) => terms > 0).map(({ source, name, mass }) =>
    `${source === 0 ? "a self-response" : `a response to ${quoted(name)}`} of mass ${formatNumber(mass, 2)}`
  );
  const background = `a ${space.trend > 0 ? "mean " : ""}background rate of ${rate}`;
  if (responses.length === 0) return `The fit has ${background}, and no response to earlier events.`;
  return `The fit has ${listWords([background, ...responses])}; no response was tested.`;
}

/** It follows the tests, and gives the size of a response only where one was found. */
export function linearHeadline(fitted: FittedSeries): string {
  const tested = fitted.effects.filter(({ test }) => test);
  if (tested.length === 0) return untestedHeadline(fitted);
  const clauses = tested.map((effect, i) => clauseOf(fitted, effect, i === 0 ? "the series" : "it"));
  const sentence = clauses.length > 1 ? `${clauses.slice(0, -1).join(", ")}, and ${clauses.at(-1)}` : clauses[0];
  return `${sentence[0].toUpperCase()}${sentence.slice(1)}.`;
}

const BESAG_CLIFFORD = "Besag, J. and Clifford, P. (1991). Sequential Monte Carlo p-values. Biometrika, 78, 301–304.";

function termsPhrase(choices: number[], subject: string): string {
  return choices.length > 1
    ? `0 to ${choices.at(-1)} terms for ${subject}`
    : `${plural(choices[0], "term")} for ${subject}`;
}

/** @param subject What was modelled, completing "We modelled …". */
export function linearMethods(
  { space, grid, simulations, unit }: SeriesPlan,
  subject: string,
  isTested: boolean,
): Section {
  const { selfTerms, inputTerms, inputs, trend, sharedDecay } = space;
  const terms = [
    termsPhrase(selfTerms, "the self-response"),
    ...inputs > 0 ? [termsPhrase(inputTerms, "each input")] : [],
  ];
  const sentences = [
    `We modelled ${subject} with Ogata's linear causal model, in which the intensity is a ` +
    `${trend > 0 ? `polynomial background of degree ${trend}` : "constant background"} plus responses to strictly ` +
    "earlier events, clipped at zero.",
    `Each response was a polynomial times an exponential, with ${
      sharedDecay ? "one decay rate for all" : "a decay rate of its own"
    }.`,
    `We maximised the exact likelihood with ${listWords(terms)}` +
    `${selfTerms.length * inputTerms.length > 1 ? ", and chose among these models by AIC" : ""}.`,
    "Standard errors come from the observed information, given the numbers of terms.",
    isTested
      ? `We tested a response by its gain in AIC, against up to ${
        formatNumber(simulations)
      } series simulated by thinning ` +
        "from the best model without it, repeating the selection for each and stopping early by Besag and Clifford's rule."
      : "",
    isTested && grid ? "For the tests, rounded times were first spread at random over their steps." : "",
    "We checked the fit by a Kolmogorov–Smirnov test of the gaps in time rescaled by the fitted intensity.",
    unit ? `Time was measured in ${unit}.` : "",
  ];
  return {
    methods: sentences.filter(Boolean),
    references: [REFERENCES.ogata, ...isTested ? [BESAG_CLIFFORD] : []],
  };
}
