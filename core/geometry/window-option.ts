import { z } from "zod";
import { InputError } from "../errors.ts";
import { polygonShape } from "./polygon-shape.ts";
import type { WindowShape } from "./window-shape.ts";

export const MAX_DIMENSION = 16;

/** A window as users write it. */
export const windowOption = z.union([
  z.array(z.number()).min(2).max(2 * MAX_DIMENSION),
  z.strictObject({ centre: z.array(z.number()).length(2), radius: z.number().positive() }),
  z.looseObject({ type: z.string() }),
], { error: "expected [xmin, xmax, ymin, ymax, …], a disc { centre, radius }, or a GeoJSON polygon" }).meta({
  title: "Window",
  description: "The region that was surveyed: xmin, xmax, ymin, ymax, …, a disc { centre, radius }, or a GeoJSON " +
    "polygon or multipolygon, in the points' own coordinates.",
  widget: "window",
});

export type WindowOption = z.infer<typeof windowOption>;

/** Polygons, each a list of rings of [x, y] with its outer ring first, as in a GeoJSON MultiPolygon. */
export type Polygons = number[][][][];

const polygonCoordinates = z.array(z.array(z.array(z.number()).min(2)));

/** The polygons of a GeoJSON geometry, feature or collection. */
export function polygonsOfGeoJson(node: unknown, depth = 0): Polygons {
  const { type, coordinates, geometry, geometries, features } = (node ?? {}) as Record<string, unknown>;
  const parts = type === "Feature" ? [geometry] : type === "FeatureCollection" ? features : geometries;
  if (Array.isArray(parts) && depth < 8) return parts.flatMap((part) => polygonsOfGeoJson(part, depth + 1));
  if (type !== "Polygon" && type !== "MultiPolygon") {
    throw new InputError(`A GeoJSON window must be a Polygon or MultiPolygon, but this one holds ${type}.`, "window");
  }
  const parsed = z.array(polygonCoordinates).safeParse(type === "Polygon" ? [coordinates] : coordinates);
  if (!parsed.success) throw new InputError(`The window's ${type} must be made of rings of [x, y] numbers.`, "window");
  return parsed.data;
}

function boxShape(limits: number[]): WindowShape {
  if (limits.length % 2 !== 0) {
    throw new InputError(
      `The window has ${limits.length} numbers, but needs a minimum and a maximum for each axis.`,
      "window",
    );
  }
  const min = limits.filter((_, i) => i % 2 === 0), max = limits.filter((_, i) => i % 2 === 1);
  const axis = min.findIndex((low, i) => !(low < max[i]));
  if (axis >= 0) {
    throw new InputError(
      `The window runs from ${min[axis]} to ${max[axis]} on axis ${axis + 1}. Write it as xmin, xmax, ymin, ymax, ` +
        "with each minimum below its maximum.",
      "window",
    );
  }
  return { kind: "box", min, max };
}

/** Checks a window as users write it, and puts it in its one inner form. */
export function shapeOfOption(option: WindowOption): WindowShape {
  if (Array.isArray(option)) return boxShape(option);
  if ("type" in option) return polygonShape(polygonsOfGeoJson(option));
  return { kind: "disc", centre: option.centre, radius: option.radius };
}
