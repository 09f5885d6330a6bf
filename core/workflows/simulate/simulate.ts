import { z } from "zod";
import type { Data } from "../../data/types.ts";
import { InputError } from "../../errors.ts";
import { createWindow, type StudyWindow } from "../../geometry/window.ts";
import { shapeOfOption } from "../../geometry/window-option.ts";
import type { Random } from "../../numeric/random.ts";
import type { Report } from "../../results/section.ts";
import { type EventModel, findModel, type PointModel, type RelativeIntensity } from "../../simulation/model.ts";
import { NUMBER_BYTES } from "../../results/result-size.ts";
import { listWords, plural } from "../../text/format.ts";
import { allModels, describeModel, modelChoice, pointModels } from "../models.ts";
import { checkScale, refuseTooManyPoints } from "../../simulation/limits.ts";
import { drawTypedSample, typeAndMarkParams, type TypedSample } from "../../methods/marks/model/simulated-marks.ts";
import { relativeTrend, statedTrend } from "./stated-trend.ts";
import { defineAnalysis } from "../../analysis/analysis.ts";
import { simulationWindow, UNIT_SQUARE } from "../../curves/params.ts";
import { patternMap, pointsTable } from "../../data/pattern-map.ts";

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
  trend: statedTrend,
  ...typeAndMarkParams,
});

type Params = z.output<typeof params>;

interface Plan {
  /** How many numbers a sample holds. */
  size: number;
  draw(random: Random): Report;
}

function sampleReport(
  sample: TypedSample,
  { dimension, shape, volume }: StudyWindow,
  model: string,
): Report {
  const { coordinates, origins, warnings = [] } = sample, count = coordinates.length / dimension;
  const names = { typeColumn: sample.types && "Type", markColumn: sample.marks && "Mark" };
  const pattern = { ...sample, ...names, dimension, count, window: shape, windowEstimated: false };
  const columns = { ...pointsTable(pattern), ...origins && { origin: origins } };
  const note = origins && "Points of one origin share a cluster or a component.";
  return {
    headline: `Simulated ${plural(count, "point")} from the model ` +
      `${model.split(" ").length > 24 ? model.replace(/ \(.*\)/, "") : model}.`,
    values: {
      points: { title: "Points", value: count, key: true, note: "How many were drawn." },
      intensity: {
        title: "Intensity",
        key: true,
        note: "Points for each unit of area or volume.",
        value: count / volume,
      },
    },
    tables: { points: { title: "Points", note, columns } },
    plots: [{
      ...patternMap(pattern, "Simulated pattern"),
      rank: "lead",
      caption: "One draw from the model. Another seed gives another.",
    }],
    warnings: count === 0 ? [...warnings, "No point fell in the window."] : warnings,
    methods: [`A point pattern was simulated from the model ${model}.`],
  };
}

function trendFor(
  model: PointModel,
  { trend }: Params,
  data: Data,
  window: StudyWindow,
): RelativeIntensity | undefined {
  const { shape, dimension } = window;
  const maps = data.maps({
    window: shape,
    dimension,
    coordinates: new Float64Array(0),
    count: 0,
    windowEstimated: false,
  });
  if (!trend && maps.length === 0) return undefined;
  if (model.samplerOnTrend) return relativeTrend(trend ?? {}, maps, window);
  const able = listWords(pointModels.filter(({ samplerOnTrend }) => samplerOnTrend).map(({ name }) => name));
  throw new InputError(`The model ${model.name} cannot have a trend. Those that can are ${able}.`, "trend");
}

function planPoints(model: PointModel, settings: Record<string, unknown>, data: Data, given: Params): Plan {
  if (given.period) throw new InputError(`${model.name} is a model of points: give a window, not a period.`, "period");
  if (data.inputs([-Infinity, Infinity]).length > 0) {
    throw new InputError(`${model.name} takes no input series.`, "inputs");
  }
  const { window: option = UNIT_SQUARE } = given, window = createWindow(shapeOfOption(option));
  checkScale(window, "window");
  const expected = model.expectedCount(settings, window) *
    (given.types?.relation === "independent" ? given.types.count : 1);
  refuseTooManyPoints(expected, "model");
  const trend = trendFor(model, given, data, window);
  // The points before thinning take the time.
  if (trend) refuseTooManyPoints(expected * trend.max / 10, "trend");
  return {
    size: expected * (window.dimension + Number(!!given.types) + Number(!!given.marks)),
    draw(random) {
      const draw = trend ? model.samplerOnTrend!(settings, window, trend) : model.sampler(settings, window),
        sample = drawTypedSample(() => draw(random), window.dimension, given, random);
      return {
        ...sampleReport(sample, window, describeModel(model.title, settings) + (trend ? " on a trend" : "")),
        resolved: { window: option },
      };
    },
  };
}

function planEvents(
  model: EventModel,
  settings: Record<string, unknown>,
  data: Data,
  { period, window, types, marks, trend }: Params,
): Plan {
  if (trend || data.roles().includes("map")) {
    throw new InputError(
      `${model.name} is a model of events, which takes no maps and no trend in space.`,
      trend ? "trend" : "inputs",
    );
  }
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
  needs: { data: "none", inputs: ["series", "map"] },
  purpose: "simulation",
  params,
  example: { params: { model: { name: "uniform", n: 50 } } },
  prepare(data, given) {
    const { model, params: settings } = findModel(given.model);
    return model.kind === "points"
      ? planPoints(model, settings, data, given)
      : planEvents(model, settings, data, given);
  },
  cost: ({ size }) => ({
    bytes: 80 * size,
    bytesPerWorker: 0,
    resultBytes: NUMBER_BYTES * size,
    simulations: 1,
    reduce: "fewer points or events",
  }),
  run(plan, _, context) {
    context.progress({ stage: "Simulating" });
    return plan.draw(context.random("simulate"));
  },
});
