import type { z } from "zod";
import type { Random } from "../../../numeric/random.ts";

/** The law of the distance from a parent to one of its offspring, in the plane. */
export interface DispersalKernel {
  /** q(r). */
  density(r: number): number;
  /** The distance within which this share of the offspring falls. */
  quantile(share: number): number;
  /** The shortest length over which the density changes much. */
  scale: number;
  /** The greatest distance, where there is one. */
  reach?: number;
  /** Where `quantile` of a uniform number is slow, or is not the law in other dimensions. */
  draw?(random: Random, dimension: number): number;
  /** The closed form, if any, of f(r)/2πr: the density in the plane of the vector between two siblings. */
  sibling?(r: number): number;
}

/** A parameter without a unit, on the scale on which it is searched. */
export interface ShapeAxis {
  min: number;
  max: number;
  starts: number[];
  /** What it means for a fit to end at `min`, and at `max`. */
  limits: [string, string];
}

/** Lengths are searched as their logarithms, between limits that come from the data. */
export type SearchAxis = "length" | ShapeAxis;

/**
 * All that a new kernel has to declare: simulation, theory and fitting follow from it. One without a closed form
 * has a length as its first axis, and at most one shape.
 */
export interface KernelFamily<Params extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  /** Suits the unit square. */
  example: Record<string, number>;
  params: Params;
  /** The power of length in the unit of each parameter that has one. */
  powers: Record<string, number>;
  axes: SearchAxis[];
  /** The parameters at a point of the search: one length or shape for each axis. */
  paramsAt(point: number[]): z.output<Params>;
  create(params: z.output<Params>): DispersalKernel;
}

export function defineKernel<Params extends z.ZodObject>(family: KernelFamily<Params>): KernelFamily<Params> {
  return family;
}
