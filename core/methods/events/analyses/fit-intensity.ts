import { defineAnalysis } from "../../../analysis/analysis.ts";
import type { NextStep } from "../../../results/result.ts";
import { joinSections, withLead } from "../../../results/section.ts";
import { formatNumber, listWords, perTime, plural } from "../../../text/format.ts";
import { fitSeries, type FittedSeries } from "../fit/linear/fit-series.ts";
import { allowingStep } from "../report/linear/explained-by.ts";
import { linearWarnings } from "../report/linear/fit-warnings.ts";
import { linearMethods } from "../report/linear/methods-text.ts";
import { leadFigureName, seriesFigures, seriesProgress } from "../report/linear/series-figures.ts";
import { seriesValues } from "../report/linear/series-values.ts";
import { headlineResponses, linearHeadline } from "../report/linear/wording.ts";
import { namesOf, quoted } from "../report/names.ts";
import { checkHorizon, horizonParam, withForecastCost } from "./forecast-params.ts";
import { withLinearForecast } from "./linear-forecast.ts";
import { type IntensityParams, intensityParams } from "./params.ts";
import { linearCost, linearFutility, planSeries, resolvedSimulations } from "./plan.ts";

function subjectOf({ plan: { names: [name, ...inputs], space, unit }, design }: FittedSeries): string {
  const given = inputs.length > 0 ? `, given ${listWords(inputs.map(quoted))},` : "";
  const range = [...new Set(space.decayRange)].map((decay) => formatNumber(decay)).join(" to ");
  return `the ${plural(design.count, "event")} of ${quoted(name)} (decay rate ${range} ${perTime(unit)})${given}`;
}

function nextStepsOf(
  { plan, effects, rescaling }: FittedSeries,
  { trend, cycles, harmonics, trialRate }: IntensityParams,
): NextStep[] {
  const explained = effects.findLast(({ checks }) => checks?.explainedBy), analysis = "fit-intensity";
  const mayDiffer = plan.space.sharedDecay && effects.length > 1 && effects[0].terms > 0 && !explained &&
    (rescaling.pValue <= plan.alpha || effects[1].terms > 0);
  return [
    ...explained ? allowingStep(analysis, plan, explained) : [],
    ...effects.length === 2 && !effects[1].isSampled && !explained
      ? [{ title: "Test both directions", analysis: "causality", params: { trend, cycles, harmonics, trialRate } }]
      : [],
    ...mayDiffer
      ? [{ title: "Let each response have its own time scale", analysis, params: { sharedDecay: false } }]
      : [],
  ];
}

export const fitIntensity = defineAnalysis({
  name: "fit-intensity",
  title: "What drives these events?",
  description:
    "Finds whether a series of events excites or inhibits itself, whether each input drives it, with what delay, and how much information the inputs carry.",
  needs: { data: "events", inputs: ["series"] },
  params: intensityParams.extend({ horizon: horizonParam }),
  example: {
    dataset: "matsushiro-large.csv",
    inputs: ["matsushiro-small.csv"],
    params: { maxTerms: 1, bootstrap: 19 },
  },
  question: {
    text: "Does one series drive the other?",
    answer: "Whether some events set off others, how strongly, and for how long.",
    sketch: "series",
    example: {
      name: "two simulated neurons",
      dataset: "network",
      inputs: ["network"],
      params: {
        filter: [{ column: "unit", equals: "b" }],
        inputOptions: [{ filter: [{ column: "unit", equals: "a" }] }],
        maxTerms: 1,
      },
    },
  },
  prepare(data, params) {
    const events = data.events();
    const plan = planSeries(events, namesOf([events.output, ...events.inputs]), params);
    checkHorizon(plan.observations, params.horizon, plan.unit);
    return plan;
  },
  futility: (plan) => linearFutility([plan]),
  cost: (plan, { horizon }) => withForecastCost(linearCost(plan, plan.names.length), plan.observations, horizon),
  async run(plan, { horizon, ...params }, context) {
    const fitted = await fitSeries(plan, [...plan.names.keys()], seriesProgress(plan), context);
    const { headline, findings } = linearHeadline(fitted), { effects } = fitted;
    const shown = headlineResponses(fitted)[0] ??
      { fitted, effect: effects.findLast(({ terms }) => terms > 0) ?? effects[0] };
    const warnings = [...plan.warnings, ...linearWarnings(fitted)];
    const section = joinSections(
      { findings, values: seriesValues(fitted), warnings, nextSteps: nextStepsOf(fitted, params) },
      seriesFigures(fitted),
      linearMethods([fitted], subjectOf(fitted)),
    );
    const report = {
      headline,
      ...withLead(section, leadFigureName(shown)),
      resolved: { decayRange: plan.space.decayRange, ...resolvedSimulations([fitted]) },
    };
    return horizon === undefined ? report : await withLinearForecast(report, fitted, horizon, context);
  },
});
