import type { RasterGrid } from "../../geometry/raster.ts";
import type { WindowShape } from "../../geometry/window-shape.ts";
import type { MapLayer, PointMap } from "../../results/plot.ts";
import type { Cell } from "../../results/result.ts";
import { formatNumber } from "../../text/format.ts";
import { type Category, colourCategories } from "./categories.ts";
import { type ColourScale, colourScale, levelOf } from "./colour-scale.ts";
import { cellsOf, numbersOf, type Tables } from "./columns.ts";
import { type GraphParts, graphParts } from "./graph.ts";
import type { LegendEntry } from "./legend.ts";
import { DASHES, type Look } from "./looks.ts";
import { BLACK, type Colour, type Ramp, RAMPS } from "./palette.ts";
import { type Domain, extentOf, fitDomain } from "./scale.ts";
import { axisTitle } from "./text.ts";
import { ticksOf } from "./ticks.ts";

/** Lines in the plane of a map that has two dimensions: x, y, xEnd, yEnd, … */
export interface MapOverlay extends Pick<Look, "colour" | "dash"> {
  label: string;
  segments: Float64Array;
  /** Cut off at the window's edge. */
  clipped?: boolean;
}

/** Points that look alike. They are hidden with `key`. */
export interface PointGroup {
  key: string;
  look: Look;
  rows: Uint32Array;
}

export interface MapRaster {
  grid: RasterGrid;
  values: Float64Array;
  /** Of each cell, in a bitmap whose colour is the scale's ramp. */
  levels: Uint8Array;
  scale: ColourScale;
}

/** All that is needed to draw a map, at any size and zoom. */
export interface MapModel extends GraphParts {
  /** One for each dimension, as are `titles` and `extents`. */
  columns: Float64Array[];
  titles: string[];
  extents: Domain[];
  window?: WindowShape;
  rasters: MapRaster[];
  /** They are hidden with any of their `keys`. */
  paths: { keys: string[]; look: Look; segments: Float64Array }[];
  groups: PointGroup[];
  /** Of each point, in pixels, where they differ. */
  radii?: Float64Array;
  times?: { values: Float64Array; domain: Domain; title: string };
  /** What the bar beside the map shows. */
  scale?: ColourScale;
  legend: LegendEntry[];
  /** For the screen, which has room to list every category. */
  fullLegend: LegendEntry[];
}

/** What a reader has chosen to see of a map. */
export interface MapSelection {
  /** Keys of the legend's entries. */
  hidden?: readonly string[];
  period?: readonly [from: number, to: number];
}

const TIME_SHADES = 12;
const PATH_COLOURS: Colour[] = ["ink", "departure", "blue", "green", "purple"];

function windowLimits(window: WindowShape | undefined, axis: number): number[] {
  if (!window) return [];
  if (window.kind === "box") return [window.min[axis], window.max[axis]];
  if (window.kind === "disc") return [window.centre[axis] - window.radius, window.centre[axis] + window.radius];
  const { min, max } = extentOf(window.rings.map((ring) => ring.filter((_, i) => i % 2 === axis)));
  return [min, max];
}

function gridLimits({ x, y, cellWidth, cellHeight, columns, rows }: RasterGrid, axis: number): number[] {
  return axis === 0 ? [x, x + columns * cellWidth] : [y, y + rows * cellHeight];
}

function rasterOf(
  { table, value, grid, centre }: MapLayer & { mark: "raster" },
  tables: Tables,
  ramp?: Ramp,
): MapRaster {
  const values = numbersOf(cellsOf(tables, table, value.column)),
    scale = colourScale(value, values, { centre, ramp: ramp ?? (centre === undefined ? RAMPS.ground : undefined) });
  return { grid, values, scale, levels: new Uint8Array(values.length).map((_, cell) => levelOf(scale, values[cell])) };
}

/** A layer's lines, in one set for each look, and its entry in the legend. */
function pathsOf(layer: MapLayer & { mark: "paths" }, turn: number, tables: Tables, categories?: Map<Cell, Category>) {
  const cells = (column: string) => cellsOf(tables, layer.table, column),
    x = numbersOf(cells(layer.x)),
    y = numbersOf(cells(layer.y));
  const own: Look = {
    colour: PATH_COLOURS[turn % PATH_COLOURS.length],
    width: 1.4,
    dash: DASHES[turn % DASHES.length],
  };
  const key = `paths/${turn}`, names = cells(layer.path), kinds = layer.colourBy ? cells(layer.colourBy) : [];
  const sets = new Map<string, { keys: string[]; look: Look; ends: number[] }>();
  for (const rows of Map.groupBy(names.keys(), (row) => names[row]).values()) {
    const category = categories?.get(kinds[rows[0]]), look = category ? { ...own, colour: category.look.colour } : own;
    const name = `${category?.key}/${look.colour}`;
    if (!sets.has(name)) sets.set(name, { keys: category ? [key, category.key] : [key], look, ends: [] });
    if (layer.closed) rows.push(rows[0]);
    const { ends } = sets.get(name)!;
    for (let i = 1; i < rows.length; i++) ends.push(x[rows[i - 1]], y[rows[i - 1]], x[rows[i]], y[rows[i]]);
  }
  const paths = [...sets.values()].map(({ ends, ...set }) => ({ ...set, segments: Float64Array.from(ends) }));
  const legend: LegendEntry[] = paths.slice(0, 1).map(({ look }) => ({
    key,
    label: layer.label,
    swatches: [{ mark: "line", look }],
  }));
  return { paths, legend, limits: [x, y] };
}

/** Areas rise with the marks, from the least to the greatest. The legend shows some round values at their true size. */
function sizesOf({ table, sizeBy }: PointMap, tables: Tables): { radii?: Float64Array; legend: LegendEntry[] } {
  const marks = numbersOf(sizeBy ? cellsOf(tables, table, sizeBy.column) : []), { min, max } = extentOf([marks]);
  if (!sizeBy || !(max > min)) return { legend: [] };
  const largest = Math.min(7.5, Math.max(3, 160 / Math.sqrt(marks.length))), least = largest / 5;
  const radiusOf = (mark: number) =>
    Math.sqrt(least ** 2 + (largest ** 2 - least ** 2) * ((mark - min) / (max - min) || 0));
  const ticks = ticksOf({ min, max }, 220, "vertical");
  const shown = new Set([ticks[0], ticks[ticks.length >> 1], ticks.at(-1)!]);
  const legend = [...shown].map(({ value, label }): LegendEntry => ({
    label: [sizeBy.label, label, sizeBy.unit].filter(Boolean).join(" "),
    swatches: [{ mark: "points", look: { colour: "muted", width: 1 }, radius: radiusOf(value) }],
  }));
  return { radii: marks.map(radiusOf), legend };
}

function groupsByTime(times: Float64Array, { ramp, shareOf }: ColourScale): PointGroup[] {
  const shades = Map.groupBy(
    times.keys(),
    (row) => Math.min(TIME_SHADES - 1, Math.floor(TIME_SHADES * shareOf(times[row]))),
  );
  return [...shades].sort(([a], [b]) => a - b).map(([shade, rows]) => ({
    key: "points",
    look: { colour: ramp((shade + 0.5) / TIME_SHADES), width: 1 },
    rows: Uint32Array.from(rows),
  }));
}

/** `ramp` stands in for the usual colours of rasters. */
export function mapModel(map: PointMap, tables: Tables, ramp?: Ramp): MapModel {
  const { table, coordinates, window, colourBy, timeBy, unit } = map,
    cells = (name: string) => cellsOf(tables, table, name);
  const columns = coordinates.map((name) => numbersOf(cells(name))),
    layers = columns.length === 2 ? map.layers ?? [] : [];
  const coloured = colourBy ? colourCategories(cells(colourBy), colourBy) : undefined, sizes = sizesOf(map, tables);
  const rasters = layers.filter((layer) => layer.mark === "raster").map((layer) => rasterOf(layer, tables, ramp));
  const lines = layers.filter((layer) => layer.mark === "paths").map((layer, turn) =>
    pathsOf(layer, turn, tables, coloured?.categories)
  );
  const moments = timeBy && numbersOf(cells(timeBy.column));
  const timeScale = moments && colourScale(timeBy, moments, { ramp: RAMPS.dots });
  const isColouredByTime = timeScale && !coloured && rasters.length === 0, graph = graphParts(map, tables);
  // A raster keeps its colours in any theme, so the points on it must too.
  const look: Look = { colour: rasters.length > 0 ? BLACK : "ink", width: 1 };
  const groups = coloured
    ? Array.from(coloured.categories.values(), ({ key, look, rows }) => ({ key, look, rows: Uint32Array.from(rows) }))
    : isColouredByTime
    ? groupsByTime(moments!, timeScale)
    : [{ key: "points", look, rows: new Uint32Array(columns[0].length).map((_, row) => row) }];
  const plain: LegendEntry[] = layers.length > 0 && columns[0].length > 0 && !isColouredByTime
    ? [{ key: "points", label: "Points", swatches: [{ mark: "points", look, hasRim: true }] }]
    : [];
  const rest = [...lines.flatMap(({ legend }) => legend), ...sizes.legend, ...graph.legend];
  const limits = (axis: number) =>
    window
      ? [windowLimits(window, axis)]
      : [...rasters.map(({ grid }) => gridLimits(grid, axis)), ...lines.map(({ limits }) => limits[axis])];
  return {
    ...graph,
    columns,
    titles: coordinates.map((label) => axisTitle({ label, unit })),
    extents: columns.map((column, axis) => ({ ...fitDomain({}, [column, ...limits(axis)], 0), whole: false })),
    window,
    rasters,
    paths: lines.flatMap(({ paths }) => paths),
    groups,
    radii: sizes.radii,
    times: timeScale && { values: moments!, domain: timeScale.domain, title: timeScale.title },
    scale: isColouredByTime ? timeScale : rasters.at(-1)?.scale,
    legend: [...coloured?.legend ?? plain, ...rest],
    fullLegend: [...coloured?.fullLegend ?? plain, ...rest],
  };
}

/** A map with only what was selected, in the same frame and the same looks. */
export function selectOnMap(model: MapModel, { hidden = [], period }: MapSelection): MapModel {
  if (hidden.length === 0 && !period) return model;
  const off = new Set(hidden), { times } = model, isShown = ({ key }: { key?: string }) => !off.has(key!);
  const isInPeriod = (row: number) => times!.values[row] >= period![0] && times!.values[row] <= period![1];
  const notes = period && times
    ? [{ label: `${times.title}: ${period.map((end) => formatNumber(end, 4)).join(" to ")}`, swatches: [] }]
    : [];
  const listed = model.fullLegend.filter(isShown);
  return {
    ...model,
    groups: model.groups.filter(isShown).map((group) =>
      notes.length > 0 ? { ...group, rows: group.rows.filter(isInPeriod) } : group
    ),
    paths: model.paths.filter(({ keys }) => !keys.some((key) => off.has(key))),
    legend: [...listed.length <= model.legend.length ? listed : model.legend.filter(isShown), ...notes],
  };
}

export function overlayLegend(overlays: readonly MapOverlay[]): LegendEntry[] {
  return overlays.map(({ label, colour, dash }) => ({
    label,
    swatches: [{ mark: "line", look: { colour, dash, width: 1.1 } }],
  }));
}
