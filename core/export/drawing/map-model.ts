import { formatNumber } from "../../text/format.ts";
import type { WindowShape } from "../../geometry/window-shape.ts";
import type { PointMap } from "../../results/plot.ts";
import type { Cell } from "../../results/result.ts";
import { cellsOf, numbersOf, type Tables } from "./columns.ts";
import type { LegendEntry } from "./legend.ts";
import { type Colour, SERIES } from "./palette.ts";
import { type Domain, extentOf, fitDomain } from "./scale.ts";
import { axisTitle } from "./text.ts";

/** Lines in the plane of a map that has two dimensions: x, y, xEnd, yEnd, … */
export interface MapOverlay {
  label: string;
  colour: Colour;
  segments: Float64Array;
  /** Cut off at the window's edge. */
  clipped?: boolean;
}

/** All that is needed to draw a map, at any size and zoom. */
export interface MapModel {
  /** One for each dimension, as are `titles` and `extents`. */
  columns: Float64Array[];
  titles: string[];
  extents: Domain[];
  window?: WindowShape;
  /** The rows of each colour. */
  groups: { colour: Colour; rows: Uint32Array }[];
  /** Pairs of rows, counted from 0. */
  edges: Uint32Array;
  legend: LegendEntry[];
}

function windowLimits(window: WindowShape | undefined, axis: number): number[] {
  if (!window) return [];
  if (window.kind === "box") return [window.min[axis], window.max[axis]];
  if (window.kind === "disc") return [window.centre[axis] - window.radius, window.centre[axis] + window.radius];
  const { min, max } = extentOf(window.rings.map((ring) => ring.filter((_, i) => i % 2 === axis)));
  return [min, max];
}

/** Past the palette's end colours repeat, and then a legend would mislead. Rows with no category are grey. */
function colourGroups(cells: Cell[], column: string): Pick<MapModel, "groups" | "legend"> {
  const names = [...new Set(cells)].filter((cell) => cell !== null);
  if (names.every((name) => typeof name === "number")) names.sort((a, b) => Number(a) - Number(b));
  const colours = new Map<Cell, Colour>(names.map((name, i) => [name, SERIES[i % SERIES.length]]));
  const rows = new Map<Colour, number[]>((["band", ...SERIES] as const).map((colour) => [colour, []]));
  cells.forEach((cell, row) => rows.get(colours.get(cell) ?? "band")!.push(row));
  const entry = (label: string, colour: Colour): LegendEntry => ({
    label,
    swatches: [{ mark: "points", look: { colour, width: 1 } }],
  });
  const legend = names.length > SERIES.length
    ? [{ label: `Coloured by ${column}: ${formatNumber(names.length)} values, so colours repeat`, swatches: [] }]
    : names.map((name) => entry(typeof name === "string" ? name : `${column} ${name}`, colours.get(name)!));
  if (rows.get("band")!.length > 0) legend.push(entry(`No ${column}`, "band"));
  return { groups: [...rows].map(([colour, list]) => ({ colour, rows: Uint32Array.from(list) })), legend };
}

function edgesOf({ edges }: PointMap, tables: Tables): Uint32Array {
  if (!edges) return new Uint32Array();
  const from = cellsOf(tables, edges.table, edges.from), to = cellsOf(tables, edges.table, edges.to);
  return new Uint32Array(2 * from.length).map((_, i) => Number((i % 2 ? to : from)[i >> 1]) - 1);
}

export function mapModel(map: PointMap, tables: Tables): MapModel {
  const { table, coordinates, window, colourBy, unit } = map;
  const columns = coordinates.map((name) => numbersOf(cellsOf(tables, table, name)));
  const plain = {
    groups: [{ colour: "ink" as const, rows: new Uint32Array(columns[0].length).map((_, row) => row) }],
    legend: [],
  };
  return {
    columns,
    titles: coordinates.map((label) => axisTitle({ label, unit })),
    extents: columns.map((column, axis) => ({
      ...fitDomain({}, [column, windowLimits(window, axis)], 0),
      whole: false,
    })),
    window,
    edges: edgesOf(map, tables),
    ...colourBy ? colourGroups(cellsOf(tables, table, colourBy), colourBy) : plain,
  };
}

export function overlayLegend(overlays: readonly MapOverlay[]): LegendEntry[] {
  return overlays.map(({ label, colour }) => ({ label, swatches: [{ mark: "line", look: { colour, width: 1.4 } }] }));
}
