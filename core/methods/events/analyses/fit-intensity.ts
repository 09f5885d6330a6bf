import { countParameters } from "../fit/linear/candidates.ts";
import { type IntensityModel, totalMass } from "../model/linear/response.ts";
import { formatNumber, listWords, plural } from "../../../text/format.ts";
import { sum } from "../../../numeric/summaries.ts";
import { joinSections, type Value } from "../../../results/section.ts";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { namesOf, perTime, quoted } from "../report/names.ts";
import { linearWarnings } from "../report/linear/fit-warnings.ts";
import { intensityParams } from "./params.ts";
import { linearCost, planSeries } from "./plan.ts";
import { decayError } from "../report/linear/response-figures.ts";
import { fitSeries, type FittedSeries, type SourceEffect } from "../fit/linear/fit-series.ts";
import { seriesFigures, seriesProgress } from "../report/linear/series-figures.ts";
import { linearHeadline, linearMethods } from "../report/linear/wording.ts";

function inputMassOf({ responses }: IntensityModel): number {
  return sum(responses.slice(1).map(totalMass));
}

/** Bonferroni's bound, for the question whether any input has an effect. */
function anyInputPValue(inputs: SourceEffect[]): number | undefined {
  const pValues = inputs.flatMap(({ test }) => test ? [test.pValue] : []);
  return pValues.length > 0 ? Math.min(1, pValues.length * Math.min(...pValues)) : undefined;
}

/** The findings come first, since a page shows only the first few entries unfolded. */
function valuesOf(fitted: FittedSeries): Record<string, Value> {
  const { plan: { unit, space }, best, model, uncertainty, logLikelihood, effects: [self, ...inputs] } = fitted;
  const leading = best.terms.findIndex((terms) => terms > 0), several = inputs.length > 1;
  const rate = `events ${perTime(unit)}`, delay = { unit, note: "Half of the response comes within this lag." };
  const testNote = "By simulation from the fit without it.";
  const inputMass = {
    title: "Input mass",
    note: `The events that one input event adds${several ? ", summed over the inputs" : ""}.`,
    value: inputMassOf(model),
  };
  const information = {
    title: "Information from the inputs",
    unit: `nats ${perTime(unit)}`,
    note: "Beyond the series' own past.",
    value: fitted.information,
  };
  return {
    ...inputs.length > 0 && {
      pValue: {
        title: several ? "p-value for any input" : "p-value of the input",
        note: several ? "The least of the inputs' p-values, times their number." : testNote,
        value: anyInputPValue(inputs),
      },
      inputMass,
      inputDelay: {
        title: "Delay of the input's effect",
        ...delay,
        value: several ? undefined : inputs[0].delays?.median,
      },
      information,
    },
    selfPValue: { title: "p-value of the self-response", note: testNote, value: self.test?.pValue },
    selfMass: {
      title: "Self mass",
      note: "The further events that one event adds; negative for inhibition.",
      value: self.mass,
    },
    selfDelay: { title: "Delay of the self-response", ...delay, value: self.delays?.median },
    mu: {
      title: "Background rate μ",
      unit: rate,
      note: space.trend > 0 ? "The trend's mean over the period." : undefined,
      value: model.baseline[0],
    },
    decay: {
      title: "Decay",
      unit: perTime(unit),
      note: space.sharedDecay ? undefined : "Of the first response; the table of responses has each.",
      value: leading < 0 ? null : best.decays[leading],
    },
    logLikelihood: { title: "Log-likelihood", value: logLikelihood },
    aic: {
      title: "AIC",
      note: "Lower is better.",
      value: 2 * (countParameters(space, best.terms) - logLikelihood),
    },
    rescalingPValue: {
      title: "p-value of the time-rescaling check",
      note: "A small value means a poor fit.",
      value: fitted.rescaling.pValue,
    },
    inputMassSe: {
      title: "Standard error of the input mass",
      value: best.terms[1] > 0 ? uncertainty.standardError(inputMassOf) : undefined,
    },
    selfMassSe: { title: "Standard error of the self mass", value: self.terms > 0 ? self.massError : undefined },
    muSe: { title: "Standard error of μ", unit: rate, value: uncertainty.standardError(({ baseline }) => baseline[0]) },
    decaySe: {
      title: "Standard error of the decay",
      unit: perTime(unit),
      value: leading < 0 ? undefined : decayError(fitted, leading),
    },
    selfTerms: { title: "Self terms", value: best.terms[0] },
    inputTerms: { title: "Input terms", value: best.terms[1] ?? 0 },
    ...inputs.length === 0 && { inputMass, information },
    events: { title: "Events", value: fitted.design.count },
  };
}

function subjectOf({ plan: { names: [name, ...inputs], space, unit }, design }: FittedSeries): string {
  const given = inputs.length > 0 ? `, given ${listWords(inputs.map(quoted))},` : "";
  const range = [...new Set(space.decayRange)].map((decay) => formatNumber(decay)).join(" to ");
  return `the ${plural(design.count, "event")} of ${quoted(name)} (decay rate ${range} ${perTime(unit)})${given}`;
}

export const fitIntensity = defineAnalysis({
  name: "fit-intensity",
  title: "What drives these events?",
  description:
    "Finds whether a series of events excites or inhibits itself, whether each input drives it, with what delay, and how much information the inputs carry.",
  needs: { data: "events", inputs: ["series"] },
  params: intensityParams,
  example: {
    dataset: "matsushiro-large.csv",
    inputs: ["matsushiro-small.csv"],
    params: { maxTerms: 1, bootstrap: 19 },
  },
  question: {
    text: "Does one series drive the other?",
    answer: "Whether some events set off others, how strongly, and for how long.",
    sketch: "series",
    example: { name: "an earthquake swarm", dataset: "matsushiro-small", inputs: ["matsushiro-large"] },
  },
  prepare(data, params) {
    const events = data.events();
    return planSeries(events, namesOf([events.output, ...events.inputs]), params);
  },
  cost: (plan) => linearCost(plan, plan.names.length),
  async run(plan, _, context) {
    const fitted = await fitSeries(plan, [...plan.names.keys()], seriesProgress(plan), context);
    return {
      headline: linearHeadline(fitted),
      ...joinSections(
        { values: valuesOf(fitted), warnings: [...plan.warnings, ...linearWarnings(fitted)] },
        seriesFigures(fitted),
        linearMethods(plan, subjectOf(fitted), fitted.effects.some(({ test }) => test)),
      ),
      resolved: { decayRange: plan.space.decayRange, bootstrap: plan.simulations },
    };
  },
});
