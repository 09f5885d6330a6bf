import { defineAnalysis } from "../../../analysis/analysis.ts";
import type { Series } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { fitSeries, type FittedSeries, type SeriesPlan } from "../fit/linear/fit-series.ts";
import { type BothWays, causalityReport } from "../report/linear/causality-report.ts";
import { seriesProgress } from "../report/linear/series-figures.ts";
import { namesOf, quoted } from "../report/names.ts";
import { intensityParams } from "./params.ts";
import { linearCost, linearFutility, planSeries, resolvedSimulations } from "./plan.ts";
import { haveSameTimes } from "./series-checks.ts";

/** The order in which to fit them. It follows the times, so the random streams do not depend on which file is the main one. */
function orderOf([{ observations: { sources: [main, input] } }]: BothWays<SeriesPlan>): number[] {
  const differing = main.times.findIndex((time, i) => time !== input.times[i]);
  return (main.times.length - input.times.length || input.times[differing] - main.times[differing]) < 0
    ? [1, 0]
    : [0, 1];
}

function checkPair(main: Series, input: Series, name: string): void {
  if (input.values) {
    throw new InputError(
      `The input ${quoted(name)} is a sampled series, and causality needs two series of events. Use fit-intensity to ` +
        "see whether it drives the events.",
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
  prepare(data, params): BothWays<SeriesPlan> {
    const events = data.events(), { output, inputs: [input] } = events, names = namesOf([output, input]);
    checkPair(output, input, names[1]);
    const reversed = { ...events, output: input, inputs: [{ ...output, values: undefined }] };
    return [planSeries(events, names, params), planSeries(reversed, names.toReversed(), params, "inputs")];
  },
  futility: (plans) => linearFutility(plans),
  cost(plans) {
    const [first, second] = plans.map((plan) => linearCost(plan, 2));
    return {
      ...first,
      bytes: 1.5 * (first.bytes + second.bytes),
      bytesPerWorker: Math.max(first.bytesPerWorker, second.bytesPerWorker),
    };
  },
  async run(plans, _, context) {
    const order = orderOf(plans), directions = [] as unknown as BothWays<FittedSeries>;
    for (const i of order) {
      context.allot(0.5);
      const [to, from] = plans[i].names;
      directions[i] = await fitSeries(plans[i], [1], seriesProgress(plans[i]), context.step(`${from} → ${to}`));
    }
    return { ...causalityReport(directions, order), resolved: resolvedSimulations(directions) };
  },
});
