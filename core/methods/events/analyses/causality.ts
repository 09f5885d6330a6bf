import type { Series } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { growthFactor } from "../model/linear/response.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { type Label, tableOfRows } from "../../../results/result.ts";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { joinSections, prefixFigures, tableSection, type Value } from "../../../results/section.ts";
import { namesOf, perTime, quoted } from "../report/names.ts";
import { linearWarnings } from "../report/linear/fit-warnings.ts";
import { intensityParams } from "./params.ts";
import { linearCost, planSeries } from "./plan.ts";
import { fitSeries, type FittedSeries, isFound, type SeriesPlan } from "../fit/linear/fit-series.ts";
import { haveSameTimes } from "./series-checks.ts";
import { seriesFigures, seriesProgress } from "../report/linear/series-figures.ts";
import { evidenceOf, linearMethods, verbOf } from "../report/linear/wording.ts";

/** The main series explained by the input, and the input explained by the main series. */
type Both<Item> = [toMain: Item, toInput: Item];

const CAVEAT = "this shows what predicts what, and is not proof of cause";

function directionOf([toMain, toInput]: Both<FittedSeries>): string | null {
  if (!toMain.effects[1].test) return null;
  const [reachesMain, reachesInput] = [toMain, toInput].map(({ effects, plan }) => isFound(effects[1], plan.alpha));
  if (reachesMain && reachesInput) return "both";
  return reachesMain ? "input-to-main" : reachesInput ? "main-to-input" : "neither";
}

function headlineOf(directions: Both<FittedSeries>, mutualInformation: number): string {
  const { names, unit, alpha } = directions[0].plan, [main, input] = names.map(quoted);
  if (!directions[0].effects[1].test) {
    return `${main} and ${input} share ${formatNumber(mutualInformation)} nats ${perTime(unit)} of information, but ` +
      `neither direction was tested; ${CAVEAT}.`;
  }
  const [stronger, weaker] = directions.toSorted((a, b) =>
    a.effects[1].test!.pValue - b.effects[1].test!.pValue || b.effects[1].aicGain! - a.effects[1].aicGain!
  );
  const evidence = (fitted: FittedSeries) => `(${evidenceOf(fitted, fitted.effects[1])})`;
  const claim = (fitted: FittedSeries, verb = verbOf(fitted, fitted.effects[1])) =>
    `${quoted(fitted.plan.names[1])} ${verb} ${quoted(fitted.plan.names[0])} ${evidence(fitted)}`;
  const finding = isFound(weaker.effects[1], alpha)
    ? `The influence runs both ways: ${claim(stronger)}, and ${claim(weaker)}`
    : isFound(stronger.effects[1], alpha)
    ? `The influence runs one way: ${claim(stronger)}, with no clear sign of the reverse ${evidence(weaker)}`
    : `Neither series clearly influences the other: there is little sign that ${
      claim(stronger, "drives")
    } or the reverse ${evidence(weaker)}`;
  return `${finding}; ${CAVEAT}.`;
}

function valuesOf(directions: Both<FittedSeries>, mutualInformation: number): Record<string, Value> {
  const { names: [main, input], unit } = directions[0].plan, nats = `nats ${perTime(unit)}`;
  const bothWays = (
    name: string,
    { title, ...label }: Label,
    valueOf: (fitted: FittedSeries) => number | undefined,
  ) => ({
    [`${name}ToMain`]: { title: `${title}, ${input} → ${main}`, ...label, value: valueOf(directions[0]) },
    [`${name}ToInput`]: { title: `${title}, ${main} → ${input}`, ...label, value: valueOf(directions[1]) },
  });
  return {
    direction: {
      title: "Direction of influence",
      note: `The main series is ${quoted(main)}, and the input ${quoted(input)}.`,
      value: directionOf(directions),
    },
    ...bothWays(
      "pValue",
      { title: "p-value", note: "By simulation from the fit without that influence." },
      ({ effects }) => effects[1].test?.pValue,
    ),
    mutualInformation: {
      title: "Mutual information",
      unit: nats,
      note: "The sum over both directions.",
      value: mutualInformation,
    },
    ...bothWays("information", { title: "Information", unit: nats }, ({ information }) => information),
    ...bothWays(
      "mass",
      { title: "Mass", note: "Events added by one event. It is no measure of evidence." },
      ({ effects }) => effects[1].mass,
    ),
    ...bothWays(
      "delay",
      { title: "Delay", unit, note: "Half of the response comes within this lag." },
      ({ effects }) => effects[1].delays?.median,
    ),
  };
}

function directionRow({ plan: { names: [to, from] }, effects: [self, input], information, rescaling }: FittedSeries) {
  const { terms: inputTerms, mass, massError: massSe, delays, aicGain, test } = input;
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
  };
}

function simultaneityWarnings({ observations: { sources: [main, input] } }: SeriesPlan): string[] {
  let shared = 0;
  for (let i = 0, j = 0; i < main.times.length; i++) {
    while (input.times[j] < main.times[i]) j++;
    if (input.times[j] === main.times[i]) shared++;
  }
  if (shared === 0) return [];
  return [
    `${
      plural(shared, "event has", "events have")
    } the same time as one in the other series. Such a pair counts in neither direction.`,
  ];
}

function warningsOf(directions: Both<FittedSeries>): string[] {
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

function checkPair(main: Series, input: Series, name: string): void {
  if (input.values) {
    throw new InputError(
      `The input ${
        quoted(name)
      } is a sampled series, and causality needs two series of events. Use fit-intensity to see whether it drives the events.`,
      "inputs",
    );
  }
  if (main.times.length > 0 && haveSameTimes(main, input)) {
    throw new InputError(
      "The two series have the same times. To take both from one file, give each its own filter.",
      "inputOptions",
    );
  }
}

export const causality = defineAnalysis({
  name: "causality",
  title: "Which series drives which?",
  description:
    "Tests both directions between two series of events: whether each helps to predict the other beyond that one's own past.",
  needs: { data: "events", inputs: ["series"], inputCount: 1 },
  params: intensityParams.extend({
    inputTerms: intensityParams.shape.inputTerms.unwrap().min(1).optional().meta({
      title: "Input terms",
      description:
        "Terms in each series' response to the other. Two or more allow a delay. Chosen by AIC when left out.",
    }),
  }),
  example: {
    dataset: "matsushiro-large.csv",
    inputs: ["matsushiro-small.csv"],
    params: { maxTerms: 1, bootstrap: 19 },
  },
  prepare(data, params): Both<SeriesPlan> {
    const events = data.events(), { output, inputs: [input] } = events, names = namesOf([output, input]);
    checkPair(output, input, names[1]);
    const reversed = { ...events, output: input, inputs: [{ name: output.name, times: output.times }] };
    return [planSeries(events, names, params), planSeries(reversed, names.toReversed(), params, "inputs")];
  },
  cost(plans) {
    const [first, second] = plans.map((plan) => linearCost(plan, 2));
    return {
      ...first,
      bytes: first.bytes + second.bytes,
      bytesPerWorker: Math.max(first.bytesPerWorker, second.bytesPerWorker),
    };
  },
  async run(plans, _, context) {
    const route = ({ names: [to, from] }: SeriesPlan) => `${from} → ${to}`;
    const fit = (plan: SeriesPlan) => fitSeries(plan, [1], seriesProgress(plan), context.step(route(plan)));
    const directions: Both<FittedSeries> = [await fit(plans[0]), await fit(plans[1])];
    const mutualInformation = directions[0].information + directions[1].information;
    const [main, input] = directions.map(({ plan, design }) =>
      `${quoted(plan.names[0])} (${plural(design.count, "event")})`
    );
    const section = joinSections(
      { values: valuesOf(directions, mutualInformation), warnings: warningsOf(directions) },
      tableSection("directions", { title: "Both directions" }, tableOfRows(directions.map(directionRow))),
      prefixFigures(seriesFigures(directions[0]), "to-main", plans[0].names[0]),
      prefixFigures(seriesFigures(directions[1]), "to-input", plans[1].names[0]),
      linearMethods(plans[0], `each of ${main} and ${input}, given the other,`, plans[0].simulations > 0),
    );
    const isCrossResponse = ({ name }: { name: string }) => name.endsWith("response-input-1");
    return {
      headline: headlineOf(directions, mutualInformation),
      ...section,
      plots: [...section.plots.filter(isCrossResponse), ...section.plots.filter((plot) => !isCrossResponse(plot))],
      resolved: { bootstrap: plans[0].simulations },
    };
  },
});
