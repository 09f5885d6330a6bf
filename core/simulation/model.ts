import type { z } from "zod";
import type { Series } from "../data/types.ts";
import type { PointSet } from "../geometry/point-set.ts";
import type { StudyWindow } from "../geometry/window.ts";
import type { Random } from "../numeric/random.ts";
import { Register } from "../register.ts";
import type { Report } from "../results/section.ts";

/** A model as users write it: its name beside its parameters. Plain data. */
export type ModelSpec = { name: string } & Record<string, unknown>;

/** One draw from a model. Its arrays are its own. */
export interface SimulatedPoints extends PointSet {
  /** The cluster or component that each point came from. */
  origins?: ArrayLike<number>;
  warnings?: string[];
}

/** An uneven density over its mean in the window. */
export interface RelativeIntensity {
  at(x: number, y: number): number;
  /** Nowhere exceeded in the window. */
  max: number;
}

interface Declaration<Params extends z.ZodObject> {
  name: string;
  title: string;
  description: string;
  /** Without `name`. Every parameter has `.meta({ title, description })`. */
  params: Params;
  /** Shows its character in the unit square, or over a period of 500. Forms and the common checks start from it. */
  example: Record<string, unknown>;
}

/** A way to draw point patterns. `simulate`, `power` and the checks of a fit all draw through it. */
export interface PointModel<Params extends z.ZodObject = z.ZodObject> extends Declaration<Params> {
  kind: "points";
  /** How many points a sample has, on average. Throws an `InputError` where the model cannot live in this window. */
  expectedCount(params: z.output<Params>, window: StudyWindow): number;
  sampler(params: z.output<Params>, window: StudyWindow): (random: Random) => SimulatedPoints;
  /** In the plane: the same model thinned by a trend, with as many points on average. */
  samplerOnTrend?(
    params: z.output<Params>,
    window: StudyWindow,
    trend: RelativeIntensity,
  ): (random: Random) => SimulatedPoints;
}

export interface EventSetting {
  period: [number, number];
  inputs: Series[];
}

/** A way to draw event series. */
export interface EventModel<Params extends z.ZodObject = z.ZodObject> extends Declaration<Params> {
  kind: "events";
  /** The most events that a sample can have. Throws an `InputError` where the model does not fit the setting. */
  expectedCount(params: z.output<Params>, setting: EventSetting): number;
  /** The report holds the table `events`. */
  simulate(params: z.output<Params>, setting: EventSetting, random: Random): Report;
}

export type Model = PointModel | EventModel;

const models = new Register<Model>("model");

/** The model that a specification names, and its parameters with their defaults. */
export function findModel({ name, ...params }: ModelSpec): { model: Model; params: Record<string, unknown> } {
  const model = models.find(name);
  return { model, params: model.params.parse(params) };
}

export function pointSampler(spec: ModelSpec, window: StudyWindow): (random: Random) => SimulatedPoints {
  const { model, params } = findModel(spec);
  if (model.kind !== "points") throw new Error(`The model "${model.name}" draws no points.`);
  return model.sampler(params, window);
}

export function definePointModel<Params extends z.ZodObject>(
  model: Omit<PointModel<Params>, "kind">,
): PointModel<Params> {
  return models.add({ kind: "points", ...model });
}

export function defineEventModel<Params extends z.ZodObject>(
  model: Omit<EventModel<Params>, "kind">,
): EventModel<Params> {
  return models.add({ kind: "events", ...model });
}
