import type { Random } from "../../../numeric/random.ts";
import { Register } from "../../../register.ts";
import type { Context } from "../../../tasks/context.ts";
import type { Observations } from "./impulses.ts";

/** A model's unclipped intensity from the present on, if nothing more arrives. It starts with the period. */
export interface ConditionalIntensity {
  readonly value: number;
  /** Where events have magnitudes: how a new one is drawn, and the weight with which it is received. */
  readonly magnitudes?: { draw(random: Random): number; weightOf(magnitude: number): number };
  /** A value that it will not pass within `span`: the bound for thinning. */
  ceiling(span: number): number;
  advance(span: number): void;
  /** Advances, and returns the integral of the clipped intensity on the way. */
  advanceIntegrating(span: number): number;
  /** To be told the time at each knot, before what arrives there. */
  reach(time: number): void;
  /** Source 0 is the series itself. */
  receive(source: number, weight: number): void;
  /** Goes back to the beginning, for a new trial or a new future. */
  rewind(): void;
  /** Makes the present the beginning. A trend stays at the level that it has come to. */
  beginHere(): void;
}

/** Observations, with the magnitude of each of the first source's events where the family has a use for it. */
export interface EventRecord extends Observations {
  magnitudes?: Float64Array;
}

export interface FamilyFit<Model> {
  model: Model;
  logLikelihood: number;
  parameters: number;
}

/**
 * A kind of model for events. Rescaling, simulation, forecasts and their scores know a family by this alone.
 * `Space` says which of its models may be chosen, and `Model` is one of them. Both are plain data.
 */
export interface EventFamily<Space = unknown, Model = unknown> {
  name: string;
  fit(record: EventRecord, space: Space, context: Context): FamilyFit<Model> | Promise<FamilyFit<Model>>;
  /** @param until The last time that it will be advanced to, where that is after the period. */
  intensity(model: Model, period: [number, number], until?: number): ConditionalIntensity;
}

const families = new Register<EventFamily>("family of events");

export function defineEventFamily<Space, Model>(family: EventFamily<Space, Model>): EventFamily<Space, Model> {
  return families.add(family);
}

export function findEventFamily(name: string): EventFamily {
  return families.find(name);
}

/** The observations as this intensity receives them. */
export function weighed(record: EventRecord, { magnitudes }: ConditionalIntensity): Observations {
  if (!magnitudes || !record.magnitudes) return record;
  const [own, ...inputs] = record.sources;
  return { ...record, sources: [{ ...own, weights: record.magnitudes.map(magnitudes.weightOf) }, ...inputs] };
}
