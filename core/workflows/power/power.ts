import { z } from "zod";
import { defineAnalysis } from "../../analysis/analysis.ts";
import { alpha } from "../../analysis/shared-params.ts";
import { curveSetBytes, curveSetLength, planCurves } from "../../curves/curve-set.ts";
import { curveSettings, simulationWindow, statistics, UNIT_SQUARE } from "../../curves/params.ts";
import { foreseeUndecided } from "../../curves/undecided.ts";
import { createWindow } from "../../geometry/window.ts";
import { shapeOfOption } from "../../geometry/window-option.ts";
import { checkScale, refuseTooManyPoints } from "../../simulation/limits.ts";
import { findModel, type PointModel } from "../../simulation/model.ts";
import { describeModel, modelChoice, pointModels } from "../models.ts";
import { powerFigure, powerReport } from "./power-report.ts";
import { FEWEST_TESTED_POINTS, powerTrial } from "./power-trial.ts";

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
  example: { params: { model: { name: "inhibition", n: 30, radius: 0.1 }, trials: 5, simulations: 19 } },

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

  futility: ({ set }, { simulations, alpha }) => foreseeUndecided(set, simulations, alpha),

  cost: ({ set }, { trials, simulations }) => ({
    bytes: 300 * trials,
    bytesPerWorker: curveSetBytes(set) + 28 * simulations * curveSetLength(set),
    simulations: trials * (simulations + 1),
    reduce: "fewer trials, simulations or points",
  }),

  async run({ set, description }, params, context) {
    const { model, simulations, alpha, linkage, correction, r, grid, bandwidth } = params;
    const statistics = set.curves.map(({ statistic }) => statistic),
      settings = { linkage, correction, r, grid, bandwidth };
    const study = { model, window: set.window, statistics, settings, simulations, alpha };
    const trials = await context.map(powerTrial, study, params.trials, {
      stage: "Drawing and testing patterns",
      preview: (finished) => powerFigure(study, finished),
    });
    return { ...powerReport(study, set, description, trials), resolved: { window: params.window ?? UNIT_SQUARE } };
  },
});
