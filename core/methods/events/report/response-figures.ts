import { type IntensityModel, powerCoefficients, responseAt } from "../model/response.ts";
import { evenSteps } from "../../../numeric/summaries.ts";
import { tableOfRows } from "../../../results/result.ts";
import { type Exhibit, joinExhibits, perTime, sourceSlug, tableExhibit } from "./exhibit.ts";
import { quoted } from "./names.ts";
import type { Effect, Study } from "../analyses/study.ts";

/** The normal quantile for 95% intervals. */
export const Z95 = 1.959963984540054;

function responseCurve(
  { plan: { unit }, model, uncertainty }: Study,
  { source, name, delays, isSampled }: Effect,
): Exhibit {
  const lag = evenSteps(0, delays!.reach, 201), response = lag.map((at) => responseAt(model.responses[source], at));
  const margin = lag.map((at) => Z95 * uncertainty.standardError(({ responses }) => responseAt(responses[source], at)));
  const [lower, upper] = [-1, 1].map((side) => response.map((value, i) => value + side * margin[i]));
  const table = `response-${sourceSlug(source)}`,
    title = source === 0 ? "Self-response" : `Response to ${quoted(name)}`;
  const cause = isSampled ? "a unit pulse of the input" : source === 0 ? "one of its own events" : "one input event";
  return tableExhibit(table, { title, note: "With a pointwise 95% band." }, { lag, response, lower, upper }, {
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

export function decayError({ uncertainty }: Study, source: number): number {
  return uncertainty.decayIsFree[source] ? uncertainty.standardError(({ responses }) => responses[source].decay) : NaN;
}

function responsesTable(study: Study): Exhibit {
  const rows = study.effects.map(({ source, name, terms, mass, massError, delays, aicGain, information, test }) => ({
    source: name,
    kind: source === 0 ? "self" : "input",
    terms,
    mass,
    massSe: massError,
    decay: terms > 0 ? study.model.responses[source].decay : null,
    peakDelay: delays?.peak,
    medianDelay: delays?.median,
    information,
    aicGain,
    pValue: test?.pValue,
    simulations: test?.simulated.length ?? 0,
  }));
  const note = "The mass is the area under a response: the events that one event adds, or takes away if negative.";
  return tableExhibit("responses", { title: "Responses", note }, tableOfRows(rows));
}

function parametersTable(study: Study): Exhibit {
  const { model, uncertainty, effects } = study;
  const row = (parameter: string, source: string | null, quantity: (model: IntensityModel) => number) => ({
    parameter,
    source,
    estimate: quantity(model),
    se: uncertainty.standardError(quantity),
  });
  const rows = [
    ...model.baseline.map((_, k) => row(k === 0 ? "mu" : `trend${k}`, null, ({ baseline }) => baseline[k])),
    ...effects.filter(({ terms }) => terms > 0).flatMap(({ source, name }) => [
      { ...row("decay", name, ({ responses }) => responses[source].decay), se: decayError(study, source) },
      ...model.responses[source].masses.map((_, k) =>
        row(`${source === 0 ? "a" : "b"}${k}`, name, ({ responses }) => powerCoefficients(responses[source])[k])
      ),
    ]),
  ];
  const note = "A response is the sum over k of its coefficient a or b times t^k exp(−decay × t).";
  return tableExhibit("parameters", { title: "Parameters", note }, tableOfRows(rows));
}

export function responseFigures(study: Study): Exhibit {
  const curves = study.effects.filter(({ terms }) => terms > 0).map((effect) => responseCurve(study, effect));
  return joinExhibits([responsesTable(study), parametersTable(study), ...curves]);
}
