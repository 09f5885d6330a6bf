import { sum } from "../../../../numeric/summaries.ts";
import type { Value } from "../../../../results/section.ts";
import { perTime } from "../../../../text/format.ts";
import { countParameters } from "../../fit/linear/candidates.ts";
import { type FittedSeries, isFound, type SourceEffect } from "../../fit/linear/fit-series.ts";
import { observedImpulses } from "../../model/impulses.ts";
import { type IntensityModel, totalMass } from "../../model/linear/response.ts";
import { explainedByValue, explanationOfAll, explanationsOf } from "./explained-by.ts";
import { decayError } from "./response-figures.ts";
import { isUsable } from "./wording.ts";

/** Marks the first four of these names that have a value. */
export function withKeyValues(values: Record<string, Value>, names: (string | false)[]): Record<string, Value> {
  const keys = names.filter((name) => name && (values[name]?.value ?? undefined) !== undefined).slice(0, 4);
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, keys.includes(name) ? { ...value, key: true } : value]),
  );
}

export const RESPONSE_NOTES = {
  pValue: "How often series simulated without this response show as much of one. Small values are evidence for it.",
  effect:
    "The events that one event adds, or prevents if negative. The intensity is clipped at zero, so this is not the mass.",
  delay: "Half of the response comes within this lag.",
  information:
    "How much better the inputs let the events be predicted than the series' own past does. One nat is 1.44 bits.",
};

function inputMassOf({ responses }: IntensityModel): number {
  return sum(responses.slice(1).map(totalMass));
}

/** Bonferroni's bound, for the question whether any input has an effect. */
function anyInputPValue(inputs: SourceEffect[]): number | undefined {
  const pValues = inputs.flatMap(({ test }) => test ? [test.pValue] : []);
  return pValues.length > 0 ? Math.min(1, pValues.length * Math.min(...pValues)) : undefined;
}

function inputValues(fitted: FittedSeries): Record<string, Value> {
  const { plan: { unit }, model, best, intervalOf, effects: [, ...inputs] } = fitted;
  const only = inputs.length === 1 ? inputs[0] : undefined, several = inputs.length > 1;
  return {
    pValue: {
      title: several ? "p-value for any input" : "p-value of the input",
      note: several ? "The least of the inputs' p-values, times their number." : RESPONSE_NOTES.pValue,
      value: anyInputPValue(inputs),
    },
    inputEffect: {
      title: "Effect of an input event",
      note: RESPONSE_NOTES.effect,
      value: undefined,
      ...only?.clippedEffect,
    },
    inputMass: {
      title: "Input mass",
      note: "The area under the response: the events that one input event " +
        `adds${several ? ", summed over the inputs" : ""}.`,
      value: inputMassOf(model),
      interval: best.terms[1] > 0 ? intervalOf(inputMassOf, 1) : undefined,
    },
    inputDelay: {
      title: "Delay of the input's effect",
      unit,
      note: RESPONSE_NOTES.delay,
      value: only?.delays?.median,
      interval: only?.delayInterval,
    },
    information: {
      title: "Information from the inputs",
      unit: `nats ${perTime(unit)}`,
      note: RESPONSE_NOTES.information,
      value: fitted.information,
    },
  };
}

function selfValues({ plan: { unit }, effects: [self] }: FittedSeries): Record<string, Value> {
  return {
    selfPValue: { title: "p-value of the self-response", note: RESPONSE_NOTES.pValue, value: self.test?.pValue },
    selfEffect: {
      title: "Effect of an event on its own series",
      note: RESPONSE_NOTES.effect,
      value: undefined,
      ...self.clippedEffect,
    },
    selfMass: {
      title: "Self mass",
      note: "The area under the self-response: the further events that one event adds. Negative is inhibition.",
      value: self.mass,
      interval: self.massInterval,
    },
    selfDelay: {
      title: "Delay of the self-response",
      unit,
      note: RESPONSE_NOTES.delay,
      value: self.delays?.median,
      interval: self.delayInterval,
    },
  };
}

function modelValues(fitted: FittedSeries): Record<string, Value> {
  const { plan: { unit, space }, best, model, uncertainty, logLikelihood, intervalOf, effects: [self] } = fitted;
  const leading = best.terms.findIndex((terms) => terms > 0), rate = `events ${perTime(unit)}`;
  const muOf = ({ baseline }: IntensityModel) => baseline[0];
  const error = (of: string, value: number | undefined, unit?: string) => ({
    title: `Standard error of ${of}`,
    unit,
    note: "From the observed information. It takes the numbers of terms as given, which the interval does not.",
    value,
  });
  const termsNote = "0 for no response, 1 for a plain exponential, and more for a delay or a change of sign.";
  return {
    mu: {
      title: "Background rate μ",
      unit: rate,
      note: "The rate without any " +
        `response${space.trend > 0 || space.cycles || space.profile ? ", at its mean level" : ""}.`,
      value: muOf(model),
      interval: intervalOf(muOf),
    },
    decay: {
      title: "Decay",
      unit: perTime(unit),
      note: "How fast " +
        `${space.sharedDecay ? "the responses fade" : "the first response fades; the table of responses has each"}.`,
      value: leading < 0 ? null : best.decays[leading],
    },
    logLikelihood: {
      title: "Log-likelihood",
      note: "How well the model fits. Higher is better.",
      value: logLikelihood,
    },
    aic: {
      title: "AIC",
      note: "The fit, with a charge for each parameter. Lower is better, among fits to the same events and period.",
      value: 2 * (countParameters(space, best.terms) - logLikelihood),
    },
    rescalingPValue: {
      title: "p-value of the time-rescaling check",
      note: "A small value means a poor fit.",
      value: fitted.rescaling.pValue,
    },
    inputMassSe: error("the input mass", best.terms[1] > 0 ? uncertainty.standardError(inputMassOf) : undefined),
    selfMassSe: error("the self mass", self.terms > 0 ? self.massError : undefined),
    muSe: error("μ", uncertainty.standardError(muOf), rate),
    decaySe: error("the decay", leading < 0 ? undefined : decayError(fitted, leading), perTime(unit)),
    selfTerms: { title: "Self terms", note: termsNote, value: best.terms[0] },
    inputTerms: { title: "Input terms", note: termsNote, value: best.terms[1] ?? 0 },
  };
}

/** The summary of one series. Where an input is found, `explainedBy` is about the inputs; otherwise about the series itself. */
export function seriesValues(fitted: FittedSeries): Record<string, Value> {
  const { plan: { alpha, unit, observations }, effects: [self, ...inputs], model } = fitted;
  const asked = inputs.some((effect) => isFound(effect, alpha)) ? inputs : [self], ofInputs = inputValues(fitted);
  const values = {
    explainedBy: explainedByValue(explanationOfAll(asked, alpha), unit),
    ...inputs.length > 0 && ofInputs,
    ...selfValues(fitted),
    ...modelValues(fitted),
    ...inputs.length === 0 && { inputMass: ofInputs.inputMass, information: ofInputs.information },
    events: {
      title: "Events",
      note: "Those that were fitted.",
      value: observedImpulses(observations.sources[0], observations).times.length,
    },
    trials: { title: "Trials", note: "Those without events too.", value: observations.trialCount },
  };
  const sizeAndDelay = (prefix: string, effect?: SourceEffect) =>
    effect && isUsable({ fitted, effect })
      ? [`${prefix}${effect.clippedEffect ? "Effect" : "Mass"}`, `${prefix}Delay`]
      : [];
  return withKeyValues(values, [
    "explainedBy",
    "pValue",
    ...sizeAndDelay("input", inputs.length === 1 ? inputs[0] : undefined),
    "selfPValue",
    ...sizeAndDelay("self", self),
    explanationsOf(fitted).length === 0 && model.baseline[0] > 0 && !fitted.uncertainty.isClipped && "mu",
    "events",
  ]);
}
