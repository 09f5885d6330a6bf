import type { Pattern } from "../data/types.ts";
import type { PointMap } from "./plot.ts";
import { axisNames } from "./point-table.ts";

/** A map of a pattern whose coordinates are in the table `points`. */
export function patternMap(
  { dimension, window, unit }: Pick<Pattern, "dimension" | "window" | "unit">,
  title: string,
): PointMap {
  return { kind: "map", name: "points", title, table: "points", coordinates: axisNames(dimension), unit, window };
}
