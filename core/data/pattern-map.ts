import type { PointMap } from "../results/plot.ts";
import { axisNames, pointTable } from "../results/point-table.ts";
import type { DraftTable } from "../results/result.ts";
import { rowColumns } from "./row-columns.ts";
import type { Pattern } from "./types.ts";

/** A row for each point: its coordinates, any type and mark, and where it stands in the file. */
export function pointsTable(pattern: Pattern): DraftTable {
  const { coordinates, dimension, types, typeNames = [], marks } = pattern;
  return {
    ...pointTable(coordinates, dimension),
    ...types && { type: Array.from(types, (type) => typeNames[type]) },
    ...marks && { mark: marks },
    ...rowColumns(pattern),
  };
}

/** A map of a pattern whose `pointsTable` is the table `points`. */
export function patternMap(
  pattern: Pick<Pattern, "dimension" | "window" | "unit" | "typeColumn" | "markColumn">,
  title: string,
): PointMap {
  const { dimension, window, unit, typeColumn, markColumn } = pattern;
  return {
    kind: "map",
    name: "points",
    title,
    table: "points",
    coordinates: axisNames(dimension),
    unit,
    window,
    ...typeColumn !== undefined && { colourBy: "type" },
    ...markColumn !== undefined && { sizeBy: { column: "mark", label: markColumn } },
  };
}
