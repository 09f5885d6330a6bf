import { z } from "zod";
import type { Data } from "../../data/types.ts";
import { InputError } from "../../errors.ts";
import { createWindow } from "../../geometry/window.ts";
import { shapeOfOption } from "../../geometry/window-option.ts";
import type { Random } from "../../numeric/random.ts";
import type { Report } from "../../results/section.ts";
import { type EventModel, findModel, type PointModel } from "../../simulation/model.ts";
import { allModels, describeModel, modelChoice } from "../models.ts";
import { checkScale, refuseTooManyPoints } from "../../simulation/limits.ts";
import { drawTypedSample, typeAndMarkParams } from "../../methods/marks/model/simulated-marks.ts";
import { sampleReport } from "./sample-report.ts";
import { defineAnalysis } from "../../analysis/analysis.ts";
import { simulationWindow, UNIT_SQUARE } from "../../curves/params.ts";

const params = z.strictObject({
  model: modelChoice(allModels).meta({ title: "Model", description: "Its name and its parameters.", basic: true }),
  window: simulationWindow,
  period: z.tuple([z.number(), z.number()]).optional().meta({
    title: "Period",
    description: "For a model of events: when to start and when to end.",
    basic: true,
    onlyFor: "events",
    examples: [[0, 500]],
  }),
  ...typeAndMarkParams,
});

type Params = z.output<typeof params>;

interface Plan {
  /** How many numbers a sample holds. */
  size: number;
  draw(random: Random): Report;
}

function planPoints(model: PointModel, settings: Record<string, unknown>, data: Data, given: Params): Plan {
  if (given.period) throw new InputError(`${model.name} is a model of points: give a window, not a period.`, "period");
  if (data.inputs([-Infinity, Infinity]).length > 0) throw new InputError(`${model.name} takes no inputs.`, "inputs");
  const { window: option = UNIT_SQUARE } = given, window = createWindow(shapeOfOption(option));
  checkScale(window, "window");
  const expected = model.expectedCount(settings, window) *
    (given.types?.relation === "independent" ? given.types.count : 1);
  refuseTooManyPoints(expected, "model");
  return {
    size: expected * (window.dimension + 1),
    draw(random) {
      const draw = model.sampler(settings, window),
        sample = drawTypedSample(() => draw(random), window.dimension, given, random);
      return { ...sampleReport(sample, window, describeModel(model.title, settings)), resolved: { window: option } };
    },
  };
}

function planEvents(
  model: EventModel,
  settings: Record<string, unknown>,
  data: Data,
  { period, window, types, marks }: Params,
): Plan {
  if (types || marks) {
    throw new InputError(
      `${model.name} is a model of events, which takes no types or marks.`,
      types ? "types" : "marks",
    );
  }
  if (window) throw new InputError(`${model.name} is a model of events: give a period, not a window.`, "window");
  if (!period || period[0] >= period[1]) {
    throw new InputError("A model of events needs a period [start, end], with the start before the end.", "period");
  }
  const setting = { period, inputs: data.inputs(period) };
  return {
    size: 2 * model.expectedCount(settings, setting),
    draw: (random) => model.simulate(settings, setting, random),
  };
}

export const simulate = defineAnalysis({
  name: "simulate",
  title: "Simulate",
  description: "Draws a point pattern or an event series from a model, to look at, download or save as a dataset.",
  needs: { data: "none", inputs: ["series"] },
  purpose: "simulation",
  params,
  example: { params: { model: { name: "uniform", n: 50 } } },
  prepare(data, given) {
    const { model, params: settings } = findModel(given.model);
    return model.kind === "points"
      ? planPoints(model, settings, data, given)
      : planEvents(model, settings, data, given);
  },
  cost: ({ size }) => ({ bytes: 80 * size, bytesPerWorker: 0, simulations: 1, reduce: "fewer points or events" }),
  run(plan, _, context) {
    context.progress({ stage: "Simulating" });
    return plan.draw(context.random("simulate"));
  },
});
