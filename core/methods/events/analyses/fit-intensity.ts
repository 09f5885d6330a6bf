import { parameterCount } from "../fit/candidates.ts";
import { type IntensityModel, totalMass } from "../model/response.ts";
import { formatNumber, listWords, plural } from "../../../text/format.ts";
import { sum } from "../../../numeric/summaries.ts";
import type { Findings, Label } from "../../../results/result.ts";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { perTime } from "../report/exhibit.ts";
import { fitWarnings } from "../report/fit-warnings.ts";
import { intensityParams } from "./params.ts";
import { costOf, planFit } from "./plan.ts";
import { decayError } from "../report/response-figures.ts";
import { namesOf, quoted } from "../report/names.ts";
import { type Effect, type Study, studySeries } from "./study.ts";
import { studyExhibit } from "../report/study-exhibit.ts";
import { fitHeadline, methodsOf } from "../report/wording.ts";

function inputMassOf({ responses }: IntensityModel): number {
  return sum(responses.slice(1).map(totalMass));
}

/** Bonferroni's bound, for the question whether any input has an effect. */
function anyInputPValue(inputs: Effect[]): number | undefined {
  const pValues = inputs.flatMap(({ test }) => test ? [test.pValue] : []);
  return pValues.length > 0 ? Math.min(1, pValues.length * Math.min(...pValues)) : undefined;
}

/** The findings come first, since a page shows only the first few entries unfolded. */
function summaryOf(study: Study): Findings["summary"] {
  const { plan, best, model, uncertainty, logLikelihood, information, effects: [self, ...inputs] } = study;
  const leading = best.terms.findIndex((terms) => terms > 0), inputMass = inputMassOf(model);
  const inputDelay = inputs.length === 1 ? inputs[0].delays?.median : undefined;
  return {
    ...inputs.length > 0 ? { pValue: anyInputPValue(inputs), inputMass, inputDelay, information } : {},
    selfPValue: self.test?.pValue,
    selfMass: self.mass,
    selfDelay: self.delays?.median,
    mu: model.baseline[0],
    decay: leading < 0 ? null : best.decays[leading],
    logLikelihood,
    aic: 2 * (parameterCount(plan.family, best.terms) - logLikelihood),
    rescalingPValue: study.rescaling.pValue,
    inputMassSe: best.terms[1] > 0 ? uncertainty.standardError(inputMassOf) : undefined,
    selfMassSe: self.terms > 0 ? self.massError : undefined,
    muSe: uncertainty.standardError(({ baseline }) => baseline[0]),
    decaySe: leading < 0 ? undefined : decayError(study, leading),
    selfTerms: best.terms[0],
    inputTerms: best.terms[1] ?? 0,
    ...inputs.length === 0 ? { inputMass, information } : {},
    events: study.design.count,
  };
}

function labelsOf({ plan: { unit, family } }: Study): Record<string, Label> {
  const rate = `events ${perTime(unit)}`, several = family.inputs > 1;
  const delayNote = "Half of the response comes within this lag.";
  return {
    pValue: {
      title: several ? "p-value for any input" : "p-value of the input",
      note: several
        ? "The least of the inputs' p-values, times their number."
        : "By simulation from the fit without it.",
    },
    inputMass: {
      title: "Input mass",
      note: `The events that one input event adds${several ? ", summed over the inputs" : ""}.`,
    },
    inputMassSe: { title: "Standard error of the input mass" },
    inputDelay: { title: "Delay of the input's effect", unit, note: delayNote },
    information: {
      title: "Information from the inputs",
      unit: `nats ${perTime(unit)}`,
      note: "Beyond the series' own past.",
    },
    selfPValue: { title: "p-value of the self-response", note: "By simulation from the fit without it." },
    selfMass: { title: "Self mass", note: "The further events that one event adds; negative for inhibition." },
    selfMassSe: { title: "Standard error of the self mass" },
    selfDelay: { title: "Delay of the self-response", unit, note: delayNote },
    mu: {
      title: "Background rate μ",
      unit: rate,
      note: family.trend > 0 ? "The trend's mean over the period." : undefined,
    },
    muSe: { title: "Standard error of μ", unit: rate },
    decay: {
      title: "Decay",
      unit: perTime(unit),
      note: family.sharedDecay ? undefined : "Of the first response; the table of responses has each.",
    },
    decaySe: { title: "Standard error of the decay", unit: perTime(unit) },
    selfTerms: { title: "Self terms" },
    inputTerms: { title: "Input terms" },
    logLikelihood: { title: "Log-likelihood" },
    aic: { title: "AIC", note: "Lower is better." },
    rescalingPValue: { title: "p-value of the time-rescaling check", note: "A small value means a poor fit." },
    events: { title: "Events" },
  };
}

function subjectOf({ plan: { names: [name, ...inputs], family, unit }, design }: Study): string {
  const given = inputs.length > 0 ? `, given ${listWords(inputs.map(quoted))},` : "";
  const range = [...new Set(family.decayRange)].map((decay) => formatNumber(decay)).join(" to ");
  return `the ${plural(design.count, "event")} of ${quoted(name)} (decay rate ${range} ${perTime(unit)})${given}`;
}

export const fitIntensity = defineAnalysis({
  name: "fit-intensity",
  title: "What drives these events?",
  description:
    "Finds whether a series of events excites or inhibits itself, whether each input drives it, with what delay, and how much information the inputs carry.",
  needs: { data: "events", inputs: "series" },
  params: intensityParams,
  prepare(data, params) {
    const events = data.events();
    return planFit(events, namesOf([events.output, ...events.inputs]), params);
  },
  cost: (plan) => costOf(plan, plan.names.length),
  async run(plan, _, context) {
    const study = await studySeries(plan, [...plan.names.keys()], context);
    const { tables, labels, plots } = studyExhibit(study);
    return {
      headline: fitHeadline(study),
      summary: summaryOf(study),
      tables,
      plots,
      warnings: [...plan.warnings, ...fitWarnings(study)],
      labels: { summary: labelsOf(study), tables: labels },
      methods: methodsOf(plan, subjectOf(study), study.effects.some(({ test }) => test)),
      resolved: { decayRange: plan.family.decayRange, bootstrap: plan.simulations },
    };
  },
});
