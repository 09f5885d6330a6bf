import { type IntensityModel, powerCoefficients, responseAt } from "../../model/linear/response.ts";
import { Z95 } from "../../fit/linear/estimates.ts";
import { type Standing, standingOf } from "./wording.ts";
import { evenSteps } from "../../../../numeric/summaries.ts";
import { tableOfRows } from "../../../../results/result.ts";
import { joinSections, type Section, tableSection } from "../../../../results/section.ts";
import { perTime } from "../../../../text/format.ts";
import { quoted, sourceSlug } from "../names.ts";
import type { FittedSeries, SourceEffect } from "../../fit/linear/fit-series.ts";

/** The band knows nothing of the search that picked the response, so it can seem to contradict the test. */
const CAUTIONS: Partial<Record<Standing, string>> = {
  absent:
    "The test found no clear response, even if this band leaves zero: the band takes the decay and the terms as given, " +
    "while the test allows for their having been picked, out of many, to suit the data.",
  borderline:
    "The test is borderline, even if this band leaves zero: the band takes the decay and the terms as given, while " +
    "the test allows for their having been picked, out of many, to suit the data.",
  undecided: "The test could not decide whether this response is real.",
  explained: "This curve does not allow for the common cause that explains it, so do not read it as a real response.",
};

function responseCurve(fitted: FittedSeries, effect: SourceEffect): Section {
  const { plan: { unit }, model, uncertainty } = fitted, { source, name, delays, isSampled } = effect;
  const lag = evenSteps(0, delays!.reach, 201), response = lag.map((at) => responseAt(model.responses[source], at));
  const margin = lag.map((at) => Z95 * uncertainty.standardError(({ responses }) => responseAt(responses[source], at)));
  const [lower, upper] = [-1, 1].map((side) => response.map((value, i) => value + side * margin[i]));
  const table = `response-${sourceSlug(source)}`,
    title = source === 0 ? "Self-response" : `Response to ${quoted(name)}`;
  const cause = isSampled ? "a unit pulse of the input" : source === 0 ? "one of its own events" : "one input event";
  return tableSection(table, { title, note: "With a pointwise 95% band." }, { lag, response, lower, upper }, {
    kind: "chart",
    name: table,
    title,
    caption: `The change in the series' rate after ${cause}. Above zero is excitation, below it inhibition. ` +
      (CAUTIONS[standingOf({ fitted, effect })] ?? "The band is pointwise, and takes the numbers of terms as given."),
    x: { label: "Lag", unit },
    y: { label: "Change in rate", unit: perTime(unit) },
    layers: [
      { mark: "band", label: "95% band", role: "fitted", table, x: "lag", lower: "lower", upper: "upper" },
      { mark: "rule", label: "No response", role: "theory", y: 0 },
      { mark: "line", label: "Fitted response", role: "fitted", table, x: "lag", y: "response" },
    ],
  });
}

export function decayError({ uncertainty }: FittedSeries, source: number): number {
  return uncertainty.decayIsFree[source] ? uncertainty.standardError(({ responses }) => responses[source].decay) : NaN;
}

function responsesTable(fitted: FittedSeries): Section {
  const rows = fitted.effects.map((effect) => {
    const { source, terms, mass, massInterval, delays, delayInterval, test } = effect;
    return {
      source: effect.name,
      kind: source === 0 ? "self" : "input",
      terms,
      mass,
      massSe: effect.massError,
      massLower: massInterval?.[0],
      massUpper: massInterval?.[1],
      effect: effect.clippedEffect?.value ?? mass,
      decay: terms > 0 ? fitted.model.responses[source].decay : null,
      peakDelay: delays?.peak,
      medianDelay: delays?.median,
      delayLower: delayInterval?.[0],
      delayUpper: delayInterval?.[1],
      information: effect.information,
      aicGain: effect.aicGain,
      pValue: test?.pValue,
      simulations: test?.simulated.length ?? 0,
      explainedBy: effect.checks?.explainedBy?.name,
    };
  });
  const note =
    "The mass is the area under a response. The effect is the events that one event adds, or prevents if negative: " +
    "it is the mass, unless the intensity is clipped.";
  return tableSection("responses", { title: "Responses", note }, tableOfRows(rows));
}

function parametersTable(fitted: FittedSeries): Section {
  const { model, uncertainty, effects } = fitted;
  const row = (parameter: string, source: string | null, quantity: (model: IntensityModel) => number) => ({
    parameter,
    source,
    estimate: quantity(model),
    se: uncertainty.standardError(quantity),
  });
  const rows = [
    ...model.baseline.map((_, k) => row(k === 0 ? "mu" : `trend${k}`, null, ({ baseline }) => baseline[k])),
    ...(model.waves ?? []).flatMap(({ length }, k) => [
      { parameter: `length${k + 1}`, source: null, estimate: length, se: NaN },
      row(`cosine${k + 1}`, null, ({ waves }) => waves![k].cosine),
      row(`sine${k + 1}`, null, ({ waves }) => waves![k].sine),
    ]),
    ...effects.filter(({ terms }) => terms > 0).flatMap(({ source, name }) => [
      { ...row("decay", name, ({ responses }) => responses[source].decay), se: decayError(fitted, source) },
      ...model.responses[source].masses.map((_, k) =>
        row(`${source === 0 ? "a" : "b"}${k}`, name, ({ responses }) => powerCoefficients(responses[source])[k])
      ),
    ]),
  ];
  const note = "A response is the sum over k of its coefficient a or b times t^k exp(−decay × t)." +
    (model.waves ? " Each wave adds its cosine and sine of 2πt / length, with t counted from the period's start." : "");
  return tableSection("parameters", { title: "Parameters", note }, tableOfRows(rows));
}

export function responseFigures(fitted: FittedSeries): Section {
  const curves = fitted.effects.filter(({ terms }) => terms > 0).map((effect) => responseCurve(fitted, effect));
  return joinSections(responsesTable(fitted), parametersTable(fitted), ...curves);
}
