import type { Series } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { growthFactor } from "../model/response.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { type Findings, type Label, tableOfRows } from "../../../results/result.ts";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { joinExhibits, perTime, prefixExhibit, tableExhibit } from "../report/exhibit.ts";
import { fitWarnings } from "../report/fit-warnings.ts";
import { intensityParams } from "./params.ts";
import { costOf, type Plan, planFit } from "./plan.ts";
import { namesOf, quoted } from "../report/names.ts";
import { haveSameTimes } from "./series-checks.ts";
import { isFound, type Study, studySeries } from "./study.ts";
import { studyExhibit } from "../report/study-exhibit.ts";
import { evidenceOf, methodsOf, verbOf } from "../report/wording.ts";

/** The main series explained by the input, and the input explained by the main series. */
type Both<Item> = [toMain: Item, toInput: Item];

const CAVEAT = "this shows what predicts what, and is not proof of cause";

function directionOf([toMain, toInput]: Both<Study>): string | null {
  if (!toMain.effects[1].test) return null;
  const [reachesMain, reachesInput] = [toMain, toInput].map(({ effects, plan }) => isFound(effects[1], plan.alpha));
  if (reachesMain && reachesInput) return "both";
  return reachesMain ? "input-to-main" : reachesInput ? "main-to-input" : "neither";
}

function headlineOf(studies: Both<Study>, mutualInformation: number): string {
  const { names, unit, alpha } = studies[0].plan, [main, input] = names.map(quoted);
  if (!studies[0].effects[1].test) {
    return `${main} and ${input} share ${formatNumber(mutualInformation)} nats ${perTime(unit)} of information, but ` +
      `neither direction was tested; ${CAVEAT}.`;
  }
  const [stronger, weaker] = studies.toSorted((a, b) =>
    a.effects[1].test!.pValue - b.effects[1].test!.pValue || b.effects[1].aicGain! - a.effects[1].aicGain!
  );
  const evidence = (study: Study) => `(${evidenceOf(study, study.effects[1])})`;
  const claim = (study: Study, verb = verbOf(study, study.effects[1])) =>
    `${quoted(study.plan.names[1])} ${verb} ${quoted(study.plan.names[0])} ${evidence(study)}`;
  const finding = isFound(weaker.effects[1], alpha)
    ? `The influence runs both ways: ${claim(stronger)}, and ${claim(weaker)}`
    : isFound(stronger.effects[1], alpha)
    ? `The influence runs one way: ${claim(stronger)}, with no clear sign of the reverse ${evidence(weaker)}`
    : `Neither series clearly influences the other: there is little sign that ${
      claim(stronger, "drives")
    } or the reverse ${evidence(weaker)}`;
  return `${finding}; ${CAVEAT}.`;
}

function summaryOf(studies: Both<Study>, mutualInformation: number): Findings["summary"] {
  const [toMain, toInput] = studies.map(({ effects }) => effects[1]);
  return {
    direction: directionOf(studies),
    pValueToMain: toMain.test?.pValue,
    pValueToInput: toInput.test?.pValue,
    mutualInformation,
    informationToMain: studies[0].information,
    informationToInput: studies[1].information,
    massToMain: toMain.mass,
    massToInput: toInput.mass,
    delayToMain: toMain.delays?.median,
    delayToInput: toInput.delays?.median,
  };
}

function labelsOf({ names, unit }: Plan): Record<string, Label> {
  const nats = `nats ${perTime(unit)}`, [main, input] = names;
  const oneWay = (suffix: string, route: string): Record<string, Label> => ({
    [`pValue${suffix}`]: { title: `p-value, ${route}`, note: "By simulation from the fit without that influence." },
    [`information${suffix}`]: { title: `Information, ${route}`, unit: nats },
    [`mass${suffix}`]: { title: `Mass, ${route}`, note: "Events added by one event. It is no measure of evidence." },
    [`delay${suffix}`]: { title: `Delay, ${route}`, unit, note: "Half of the response comes within this lag." },
  });
  return {
    direction: {
      title: "Direction of influence",
      note: `The main series is ${quoted(main)}, and the input ${quoted(input)}.`,
    },
    mutualInformation: { title: "Mutual information", unit: nats, note: "The sum over both directions." },
    ...oneWay("ToMain", `${input} → ${main}`),
    ...oneWay("ToInput", `${main} → ${input}`),
  };
}

function directionRow({ plan: { names: [to, from] }, effects: [self, input], information, rescaling }: Study) {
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

function simultaneityWarnings({ observations: { sources: [main, input] } }: Plan): string[] {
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

function warningsOf(studies: Both<Study>): string[] {
  const masses = studies.map(({ effects }) => effects.map(({ mass }) => mass));
  const isExplosiveTogether = growthFactor(masses) >= 1 && masses.every(([self]) => self < 1);
  return [
    ...studies.flatMap(({ plan }) => plan.warnings),
    ...simultaneityWarnings(studies[0].plan),
    ...isExplosiveTogether
      ? ["Together the two fits are explosive: the series would drive each other without bound."]
      : [],
    ...studies.flatMap((study) =>
      fitWarnings(study).map((warning) => `Fitting ${quoted(study.plan.names[0])}: ${warning}`)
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
  needs: { data: "events", inputs: "one-series" },
  params: intensityParams.extend({
    inputTerms: intensityParams.shape.inputTerms.unwrap().min(1).optional().meta({
      title: "Input terms",
      description:
        "Terms in each series' response to the other. Two or more allow a delay. Chosen by AIC when left out.",
    }),
  }),
  prepare(data, params): Both<Plan> {
    const events = data.events(), { output, inputs: [input] } = events, names = namesOf([output, input]);
    checkPair(output, input, names[1]);
    const reversed = { ...events, output: input, inputs: [{ name: output.name, times: output.times }] };
    return [planFit(events, names, params), planFit(reversed, names.toReversed(), params, "inputs")];
  },
  cost(plans) {
    const [first, second] = plans.map((plan) => costOf(plan, 2));
    return {
      ...first,
      bytes: first.bytes + second.bytes,
      bytesPerWorker: Math.max(first.bytesPerWorker, second.bytesPerWorker),
    };
  },
  async run(plans, _, context) {
    const route = ({ names: [to, from] }: Plan) => `${from} → ${to}`;
    const study = (plan: Plan) => studySeries(plan, [1], context.step(route(plan)));
    const studies: Both<Study> = [await study(plans[0]), await study(plans[1])];
    const mutualInformation = studies[0].information + studies[1].information;
    const { tables, labels, plots } = joinExhibits([
      tableExhibit("directions", { title: "Both directions" }, tableOfRows(studies.map(directionRow))),
      prefixExhibit(studyExhibit(studies[0]), "to-main", plans[0].names[0]),
      prefixExhibit(studyExhibit(studies[1]), "to-input", plans[1].names[0]),
    ]);
    const isCrossResponse = ({ name }: { name: string }) => name.endsWith("response-input-1");
    const [main, input] = studies.map(({ plan, design }) =>
      `${quoted(plan.names[0])} (${plural(design.count, "event")})`
    );
    return {
      headline: headlineOf(studies, mutualInformation),
      summary: summaryOf(studies, mutualInformation),
      tables,
      plots: [...plots.filter(isCrossResponse), ...plots.filter((plot) => !isCrossResponse(plot))],
      warnings: warningsOf(studies),
      labels: { summary: labelsOf(plans[0]), tables: labels },
      methods: methodsOf(plans[0], `each of ${main} and ${input}, given the other,`, plans[0].simulations > 0),
      resolved: { bootstrap: plans[0].simulations },
    };
  },
});
