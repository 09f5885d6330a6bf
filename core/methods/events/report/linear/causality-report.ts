import { type Label, tableOfRows } from "../../../../results/result.ts";
import {
  joinSections,
  prefixFigures,
  type Report,
  tableSection,
  type Value,
  withLead,
} from "../../../../results/section.ts";
import { capitalise, formatNumber, perTime, plural } from "../../../../text/format.ts";
import { type FittedSeries, isFound, type SeriesPlan, type SourceEffect } from "../../fit/linear/fit-series.ts";
import { growthFactor } from "../../model/linear/response.ts";
import { quoted } from "../names.ts";
import { allowingStep, causeInWords, explainedByValue, explanationOfAll } from "./explained-by.ts";
import { linearWarnings } from "./fit-warnings.ts";
import { linearMethods } from "./methods-text.ts";
import { leadFigureName, seriesFigures } from "./series-figures.ts";
import { RESPONSE_NOTES, withKeyValues } from "./series-values.ts";
import {
  claimOf,
  type FittedResponse,
  isUsable,
  nameCutters,
  pValueOf,
  standingOf,
  STANDINGS,
  statementsOf,
  survivalFindings,
} from "./wording.ts";
import { shortEnough } from "../../../../text/headline.ts";

/** The main series explained by the input, and the input explained by the main series. */
export type BothWays<Item> = [toMain: Item, toInput: Item];

const CAVEAT = "This shows what predicts what, and is not proof of cause.";

function directionOf([toMain, toInput]: BothWays<FittedResponse>): Pick<Value, "value" | "words"> {
  if (!toMain.effect.test) return { value: null };
  const { alpha, names: [main, input] } = toMain.fitted.plan;
  const [reachesMain, reachesInput] = [toMain, toInput].map(({ effect }) => isFound(effect, alpha));
  if (reachesMain === reachesInput) {
    return reachesMain ? { value: "both", words: "Both ways" } : { value: "neither", words: "Neither way" };
  }
  return reachesMain
    ? { value: "input-to-main", words: `${input} → ${main}` }
    : { value: "main-to-input", words: `${main} → ${input}` };
}

/** @param ranked The more newsworthy direction first. */
function headlineOptions(ranked: FittedResponse[], name: (name: string) => string): string[] {
  const [first, second] = ranked, standings = ranked.map(standingOf).join(), { plan } = first.fitted;
  const [one, other] = [first, second].map(({ effect }) => name(effect.name));
  const claim = (response: FittedResponse, auxiliary?: string) =>
    `${claimOf(response, name, auxiliary)} ${pValueOf(response)}`;
  const check = first.effect.checks?.explainedBy;
  const brief = ranked.map((response) => response.effect.test && statementsOf(response, name).at(-1));
  const sentences: Record<string, () => string> = {
    "untested,untested": () =>
      `${one} and ${other} share ${formatNumber(first.fitted.information + second.fitted.information)} nats ` +
      `${perTime(plan.unit)} of information, but neither direction was tested`,
    "found,found": () => `the influence runs both ways: ${claim(first)}, and ${claim(second)}`,
    "found,absent": () =>
      `the influence runs one way: ${claim(first)}, with no clear sign of the reverse ${pValueOf(second)}`,
    "found,borderline": () => `${claim(first)}, and the evidence for the reverse is borderline ${pValueOf(second)}`,
    "explained,explained": () =>
      `${causeInWords(check!, plan.unit)} can explain why ${one} and ${other} seem to influence each other; allowing ` +
      "for that, neither clearly does",
    "explained,absent": () => `${brief[0]}, and there is no clear sign of the reverse`,
    "borderline,borderline": () =>
      `the evidence is borderline in both directions: ${claim(first, "may")}, and ${claim(second, "may")}`,
    "borderline,absent": () => `${brief[0]}, with no clear sign of the reverse ${pValueOf(second)}`,
    "undecided,undecided": () =>
      `the direction between ${one} and ${other} is undecided: ${statementsOf(first)[0].split(": ").at(-1)}`,
    "absent,absent": () =>
      "neither series clearly influences the other: there is no clear sign that " +
      `${claimOf(first, name, undefined, 1)} ${pValueOf(first)} or the reverse ${pValueOf(second)}`,
  };
  const options = sentences[standings]
    ? [sentences[standings]()]
    : [brief.join(", and "), statementsOf(first, name)[0], brief[0]!];
  return options.flatMap((
    option,
  ) => [`${capitalise(option)}. This is not proof of cause.`, `${capitalise(option)}.`]);
}

function valuesOf(responses: BothWays<FittedResponse>, ranked: FittedResponse[]): Record<string, Value> {
  const { names: [main, input], unit, alpha } = responses[0].fitted.plan, nats = `nats ${perTime(unit)}`;
  const bothWays = (
    name: string,
    { title, ...label }: Label,
    valueOf: (effect: SourceEffect) => Partial<Value> | undefined,
  ) => ({
    [`${name}ToMain`]: {
      title: `${title}, ${input} → ${main}`,
      ...label,
      value: undefined,
      ...valueOf(responses[0].effect),
    },
    [`${name}ToInput`]: {
      title: `${title}, ${main} → ${input}`,
      ...label,
      value: undefined,
      ...valueOf(responses[1].effect),
    },
  });
  const values = {
    explainedBy: explainedByValue(explanationOfAll(ranked.map(({ effect }) => effect), alpha), unit),
    direction: {
      title: "Direction of influence",
      note: `By the two p-values alone. The main series is ${quoted(main)}, and the input ${quoted(input)}.`,
      ...directionOf(responses),
    },
    ...bothWays("pValue", { title: "p-value", note: RESPONSE_NOTES.pValue }, ({ test }) => ({ value: test?.pValue })),
    mutualInformation: {
      title: "Mutual information",
      unit: nats,
      note: "The sum of the information in both directions.",
      value: responses[0].effect.information + responses[1].effect.information,
    },
    ...bothWays(
      "information",
      { title: "Information", unit: nats, note: RESPONSE_NOTES.information },
      ({ information }) => ({ value: information }),
    ),
    ...bothWays(
      "effect",
      { title: "Effect of an event", note: RESPONSE_NOTES.effect },
      ({ clippedEffect }) => clippedEffect,
    ),
    ...bothWays(
      "mass",
      { title: "Mass", note: "Events added by one event. It is no measure of evidence." },
      ({ mass, massInterval }) => ({ value: mass, interval: massInterval }),
    ),
    ...bothWays(
      "delay",
      { title: "Delay", unit, note: RESPONSE_NOTES.delay },
      ({ delays, delayInterval }) => ({ value: delays?.median, interval: delayInterval }),
    ),
  };
  const sizes = ranked.filter(isUsable).map((response) =>
    `${response.effect.clippedEffect ? "effect" : "mass"}${response === responses[0] ? "ToMain" : "ToInput"}`
  );
  const isPlain = ranked.every((response) => ["found", "absent"].includes(standingOf(response)));
  return withKeyValues(values, [
    "explainedBy",
    isPlain && "direction",
    "pValueToMain",
    "pValueToInput",
    ...sizes,
    !values.explainedBy.value && "mutualInformation",
  ]);
}

function directionRow({ plan: { names: [to, from] }, effects: [self, input], information, rescaling }: FittedSeries) {
  const { terms: inputTerms, mass, massError: massSe, delays, aicGain, test, checks } = input;
  return {
    from,
    to,
    pValue: test?.pValue,
    aicGain,
    information,
    mass,
    massSe,
    peakDelay: delays?.peak,
    medianDelay: delays?.median,
    selfTerms: self.terms,
    inputTerms,
    selfMass: self.mass,
    rescalingPValue: rescaling.pValue,
    explainedBy: checks?.explainedBy?.name,
  };
}

function simultaneityWarnings({ observations: { sources: [main, input] } }: SeriesPlan): string[] {
  let shared = 0;
  for (let i = 0, j = 0; i < main.times.length; i++) {
    const lead = (j: number) => (main.trials ? input.trials![j] - main.trials[i] : 0) || input.times[j] - main.times[i];
    while (lead(j) < 0) j++;
    if (lead(j) === 0) shared++;
  }
  if (shared === 0) return [];
  return [
    `${plural(shared, "event has", "events have")} the same time as one in the other series. Such a pair is evidence ` +
    "for neither direction.",
  ];
}

function warningsOf(directions: BothWays<FittedSeries>): string[] {
  const masses = directions.map(({ effects }) => effects.map(({ mass }) => mass));
  const isExplosiveTogether = growthFactor(masses) >= 1 && masses.every(([self]) => self < 1);
  return [
    ...directions.flatMap(({ plan }) => plan.warnings),
    ...simultaneityWarnings(directions[0].plan),
    ...isExplosiveTogether
      ? ["Together the two fits are explosive: the series would drive each other without bound."]
      : [],
    ...directions.flatMap((fitted) =>
      linearWarnings(fitted).map((warning) => `Fitting ${quoted(fitted.plan.names[0])}: ${warning}`)
    ),
  ];
}

/** @param order The two directions in an order that does not depend on which series is the main one. */
export function causalityReport(directions: BothWays<FittedSeries>, order: number[]): Report {
  const responses = directions.map((fitted) => ({ fitted, effect: fitted.effects[1] })) as BothWays<FittedResponse>;
  const rank = (response: FittedResponse) => STANDINGS.indexOf(standingOf(response)),
    prefixes = ["to-main", "to-input"];
  const ranked = order.map((i) => responses[i]).sort((a, b) => rank(a) - rank(b));
  const headline = shortEnough(...nameCutters().flatMap((name) => headlineOptions(ranked, name)));
  const findings = ranked.filter(({ effect }) => effect.test).flatMap((response) => {
    const statements = statementsOf(response);
    return [...statements.length > 1 ? [`${capitalise(statements[0])}.`] : [], ...survivalFindings(response)];
  });
  const [main, input] = directions.map(({ plan, design }) =>
    `${quoted(plan.names[0])} (${plural(design.count, "event")})`
  );
  const explained = ranked.find(({ effect }) => effect.checks?.explainedBy);
  const section = joinSections(
    {
      findings: headline.includes("proof") ? findings : [...findings, CAVEAT],
      values: valuesOf(responses, ranked),
      warnings: warningsOf(directions),
      nextSteps: explained && allowingStep("causality", explained.fitted.plan, explained.effect),
    },
    tableSection("directions", { title: "Both directions" }, tableOfRows(directions.map(directionRow))),
    ...directions.map((fitted, i) => prefixFigures(seriesFigures(fitted), prefixes[i], fitted.plan.names[0])),
    linearMethods(directions, `each of ${main} and ${input}, given the other,`),
  );
  const isCrossResponse = ({ name }: { name: string }) => name.endsWith("response-input-1");
  const plots = [...section.plots.filter(isCrossResponse), ...section.plots.filter((plot) => !isCrossResponse(plot))];
  return {
    headline,
    ...withLead({ ...section, plots }, `${prefixes[responses.indexOf(ranked[0])]}-${leadFigureName(ranked[0])}`),
  };
}
