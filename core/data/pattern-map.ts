import type { Pattern } from "./types.ts";
import type { PointMap } from "../results/plot.ts";
import { axisNames } from "../results/point-table.ts";

/** A map of a pattern whose coordinates are in the table `points`. */
export function patternMap(
  { dimension, window, unit }: Pick<Pattern, "dimension" | "window" | "unit">,
  title: string,
): PointMap {
  return { kind: "map", name: "points", title, table: "points", coordinates: axisNames(dimension), unit, window };
}
