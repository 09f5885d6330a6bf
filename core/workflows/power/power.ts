import { z } from "zod";
import { formatNumber, listWords, plural } from "../../text/format.ts";
import { createWindow } from "../../geometry/window.ts";
import { shapeOfOption } from "../../geometry/window-option.ts";
import { wilsonInterval } from "../../numeric/summaries.ts";
import { describeCurve } from "../../curves/curve-display.ts";
import type { Statistic } from "../../curves/curve-plan.ts";
import { curveSetBytes, curveSetLength, planCurves } from "../../curves/curve-set.ts";
import { fewSimulationsWarnings } from "../../curves/envelope-report.ts";
import { FEWEST_TESTED_POINTS, powerTrial, type Trial } from "./power-trial.ts";
import type { Layer } from "../../results/plot.ts";
import { REFERENCES } from "../../results/references.ts";
import { type DraftTable, type Preview, tableOfRows } from "../../results/result.ts";
import { checkScale } from "../../simulation/check-scale.ts";
import { modelChoice, pointModels } from "../models.ts";
import { findModel, type PointModel } from "../../simulation/model.ts";
import { describeModel } from "../simulate/sample-findings.ts";
import { defineAnalysis } from "../../analysis/analysis.ts";
import { curveSettings, simulationWindow, statistics, UNIT_SQUARE } from "../../curves/params.ts";
import { alpha } from "../../analysis/shared-params.ts";
import { refuseTooManyPoints } from "../../simulation/limits.ts";

function rateOf(
  trials: Trial[],
  test: number,
): { detections: number; trials: number; rate: number; lower: number; upper: number } {
  const detections = trials.filter(({ rejections }) => rejections[test]).length;
  const [lower, upper] = wilsonInterval(detections, trials.length);
  return { detections, trials: trials.length, rate: detections / trials.length, lower, upper };
}

const shortName = (statistic: string): string => ({ ag: "AG", mu: "μ" })[statistic] ?? statistic;

function powerFigure(statistics: Statistic[], trials: Trial[], alpha: number): Preview<DraftTable> {
  const names = [...statistics, "combined"],
    rows = names.map((statistic, test) => ({ statistic, ...rateOf(trials, test) }));
  const on = { table: "power", x: "position" };
  const layers: Layer[] = [
    { mark: "rule", y: alpha, label: "Significance level", role: "theory" },
    { mark: "intervals", ...on, lower: "lower", upper: "upper", label: "95% interval", role: "observed" },
    { mark: "points", ...on, y: "rate", label: "Rate", role: "observed" },
  ];
  const x = { label: "Statistic", min: 0.5, max: names.length + 0.5, categories: names.map(shortName) };
  return {
    tables: { power: tableOfRows(rows.map((row, i) => ({ ...row, position: i + 1 }))) },
    plots: [{
      kind: "chart",
      name: "power",
      title: "How often randomness is rejected",
      x,
      y: { label: "Share of trials", min: 0, max: 1 },
      layers,
    }],
  };
}

export const power = defineAnalysis({
  name: "power",
  title: "Power of the test",
  description:
    "How often each statistic tells a model's patterns from random ones. For the uniform model, that is the false-alarm rate.",
  needs: { data: "none" },
  params: z.strictObject({
    model: modelChoice(pointModels).meta({
      title: "Model",
      description: "What the tested patterns are drawn from.",
      basic: true,
    }),
    window: simulationWindow,
    statistics,
    trials: z.int().min(1).max(100_000).default(200).meta({
      title: "Trials",
      description: "How many patterns to draw and test.",
      basic: true,
    }),
    simulations: z.int().min(1).max(100_000).default(99).meta({
      title: "Simulations",
      description: "Random patterns in each trial's test.",
    }),
    alpha,
    ...curveSettings,
  }),

  prepare(_, params) {
    const window = shapeOfOption(params.window ?? UNIT_SQUARE),
      { model, params: settings } = findModel(params.model);
    const region = createWindow(window);
    checkScale(region, "window");
    const expected = (model as PointModel).expectedCount(settings, region);
    refuseTooManyPoints(expected, "model");
    const set = planCurves(
      { window, count: Math.max(FEWEST_TESTED_POINTS, Math.round(expected)) },
      params.statistics,
      params,
    );
    return { set, description: describeModel(model.title, settings) };
  },

  cost: ({ set }, { trials, simulations }) => ({
    bytes: 300 * trials,
    bytesPerWorker: curveSetBytes(set) + 16 * simulations * curveSetLength(set),
    simulations: trials * (simulations + 1),
    reduce: "fewer trials, simulations or points",
  }),

  async run({ set, description }, params, context) {
    const { model, simulations, alpha, linkage, correction, r, grid, bandwidth } = params;
    const statistics = set.curves.map(({ statistic }) => statistic),
      settings = { linkage, correction, r, grid, bandwidth };
    const trials = await context.map(
      powerTrial,
      { model, window: set.window, statistics, settings, simulations, alpha },
      params.trials,
      {
        stage: "Drawing and testing patterns",
        preview: (finished) => powerFigure(statistics, finished, alpha),
      },
    );
    const { rate, lower, upper } = rateOf(trials, statistics.length),
      percent = (share: number) => `${formatNumber(100 * share)}%`;
    const count = (verdict: Trial["verdict"]) => trials.filter((trial) => trial.verdict === verdict).length;
    const untested = count(undefined), isNull = model.name === "uniform" || model.name === "poisson";
    return {
      headline:
        `The test on ${listWords(statistics.map(shortName))} ${
          isNull ? "raises a false alarm for" : "detects"
        } the model ${description} in ` +
        `${percent(rate)} of ${plural(trials.length, "trial")} (95% interval ${percent(lower)} to ${percent(upper)}).`,
      summary: { rate, lower, upper, clustered: count("clustered"), regular: count("regular"), trials: trials.length },
      ...powerFigure(statistics, trials, alpha),
      warnings: [
        ...fewSimulationsWarnings(alpha, simulations),
        ...untested > 0
          ? [`In ${plural(untested, "trial")} the pattern had too few points to test, and counts as undetected.`]
          : [],
        ...[...new Set(trials.flatMap(({ warnings }) => warnings))].slice(0, 3),
      ],
      labels: {
        summary: {
          rate: { title: isNull ? "False-alarm rate" : "Power", note: "Of all the statistics together." },
          lower: { title: "95% interval, from" },
          upper: { title: "95% interval, to" },
          clustered: { title: "Trials called clustered" },
          regular: { title: "Trials called regular" },
          trials: { title: "Trials" },
        },
        tables: {
          power: { title: "Rate of rejection for each statistic", note: "Lower and upper are Wilson's 95% interval." },
        },
      },
      methods: {
        text: `Each of ${plural(trials.length, "pattern")} from the model ${description} was tested against ` +
          `${
            formatNumber(simulations)
          } uniform patterns by a global envelope test (Myllymäki et al. 2017) at the level ${alpha}, ` +
          `on ${listWords(set.curves.map(describeCurve))}, singly and together.`,
        references: [REFERENCES.myllymaki],
      },
      resolved: { window: params.window ?? UNIT_SQUARE },
    };
  },
});
