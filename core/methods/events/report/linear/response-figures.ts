import { type IntensityModel, powerCoefficients, responseAt } from "../../model/linear/response.ts";
import { evenSteps } from "../../../../numeric/summaries.ts";
import { tableOfRows } from "../../../../results/result.ts";
import { joinSections, type Section, tableSection } from "../../../../results/section.ts";
import { perTime, quoted, sourceSlug } from "../names.ts";
import type { FittedSeries, SourceEffect } from "../../fit/linear/fit-series.ts";

/** The normal quantile for 95% intervals. */
export const Z95 = 1.959963984540054;

function responseCurve(
  { plan: { unit }, model, uncertainty }: FittedSeries,
  { source, name, delays, isSampled }: SourceEffect,
): Section {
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
      "The band is pointwise, and takes the numbers of terms as given.",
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
  const rows = fitted.effects.map(({ source, name, terms, mass, massError, delays, aicGain, information, test }) => ({
    source: name,
    kind: source === 0 ? "self" : "input",
    terms,
    mass,
    massSe: massError,
    decay: terms > 0 ? fitted.model.responses[source].decay : null,
    peakDelay: delays?.peak,
    medianDelay: delays?.median,
    information,
    aicGain,
    pValue: test?.pValue,
    simulations: test?.simulated.length ?? 0,
  }));
  const note = "The mass is the area under a response: the events that one event adds, or takes away if negative.";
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
    ...effects.filter(({ terms }) => terms > 0).flatMap(({ source, name }) => [
      { ...row("decay", name, ({ responses }) => responses[source].decay), se: decayError(fitted, source) },
      ...model.responses[source].masses.map((_, k) =>
        row(`${source === 0 ? "a" : "b"}${k}`, name, ({ responses }) => powerCoefficients(responses[source])[k])
      ),
    ]),
  ];
  const note = "A response is the sum over k of its coefficient a or b times t^k exp(−decay × t).";
  return tableSection("parameters", { title: "Parameters", note }, tableOfRows(rows));
}

export function responseFigures(fitted: FittedSeries): Section {
  const curves = fitted.effects.filter(({ terms }) => terms > 0).map((effect) => responseCurve(fitted, effect));
  return joinSections(responsesTable(fitted), parametersTable(fitted), ...curves);
}
