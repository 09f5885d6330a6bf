import type { Axis, Chart, Heatmap } from "../../results/plot.ts";
import type { Cell } from "../../results/result.ts";
import { formatNumber } from "../../text/format.ts";
import { type AxisTitles, fitFrame, type Frame, frameHeight, paintAxes } from "./axes.ts";
import { colourBarMargin, type ColourScale, colourScale, levelOf, paintColourBar } from "./colour-scale.ts";
import { categoriesOf, cellsOf, numbersOf, type Tables } from "./columns.ts";
import type { LegendEntry } from "./legend.ts";
import type { Look } from "./looks.ts";
import { type Bitmap, blankBitmap, type Painter, type PixelBox, TEXT_SIZE, traceBox } from "./painter.ts";
import { BLACK, lightness, type Ramp, WHITE } from "./palette.ts";
import { type Domain, fitDomain } from "./scale.ts";
import { type DotShape, traceDot } from "./shapes.ts";
import { axisTitle, textWidth } from "./text.ts";

/** The cells along one axis. Row i lies between `edges[slots[i]]` and the next edge, or nowhere if its slot is −1. */
interface Cells {
  domain: Domain;
  edges: number[];
  slots: Int32Array;
}

export interface HeatmapModel {
  plot: Heatmap;
  x: Cells;
  y: Cells;
  values: Float64Array;
  titles: Required<AxisTitles>;
  shades: ColourScale;
  flagged: number[];
  /** The row to outline. */
  best?: number;
  legend: LegendEntry[];
}

const MAX_WRITTEN = 150;
const BEST_LOOK = { colour: "departure", width: 2.5 } as const, FLAG_RADIUS = 3;

/** Each cell reaches halfway to its neighbours, so a grid need not be even. `names` are those of cells that hold text. */
function cellsAlong(axis: Axis, cells: Cell[], names?: string[]): Cells {
  const categories = names ?? axis.categories, log = axis.log && !categories;
  const positions = numbersOf(cells, names).map((value) => log ? Math.log(value) : value);
  const centres = categories?.map((_, i) => i + 1) ??
    [...new Set(positions)].filter(Number.isFinite).sort((a, b) => a - b);
  const last = centres.length - 1;
  const between = centres.slice(1).map((centre, i) => (centre + centres[i]) / 2);
  const ends = last > 0
    ? [2 * centres[0] - between[0], 2 * centres[last] - between[last - 1]]
    : [centres[0] - 0.5, centres[0] + 0.5];
  const edges = [ends[0], ...between, ends[1]].map((edge) => log ? Math.exp(edge) : edge);
  const slotOf = new Map(centres.map((centre, slot) => [centre, slot]));
  const domain = {
    ...fitDomain({ ...axis, log }, [edges], 0),
    whole: !log && centres.every(Number.isInteger),
    categories,
  };
  return { domain, edges, slots: new Int32Array(positions.length).map((_, row) => slotOf.get(positions[row]) ?? -1) };
}

/** Where both axes have the same names they come in one order, so that a matrix has its diagonal even where that is blank. */
function namesAlong({ categories: listed = [] }: Axis, own: Cell[], both: Cell[][]): string[] | undefined {
  const present = categoriesOf([own]), [down, across] = both.map((cells) => new Set(categoriesOf([cells])));
  const isSquare = down.size === across.size && down.isSubsetOf(across);
  return present && [...new Set([...listed, ...isSquare ? down : present])];
}

/** Where colours diverge, a flag points to its side of the centre, which greyscale would lose. */
function flagShape({ centre }: Heatmap, value: number): DotShape {
  return centre === undefined ? "circle" : value < centre ? "wedge" : "triangle";
}

/** `ramp` stands in for the usual colours. */
export function heatmapModel(plot: Heatmap, tables: Tables, ramp?: Ramp): HeatmapModel {
  const cells = (part: { column: string }) => cellsOf(tables, plot.table, part.column),
    both = [plot.y, plot.x].map(cells);
  const x = cellsAlong(plot.x, both[1], namesAlong(plot.x, both[1], both));
  const y = cellsAlong(plot.y, both[0], namesAlong(plot.y, both[0], both)?.reverse());
  const values = numbersOf(cells(plot.value)), sign = plot.best === "lowest" ? -1 : 1;
  let best: number | undefined;
  values.forEach((value, row) => {
    if (plot.best && !Number.isNaN(value) && (best === undefined || sign * value > sign * values[best])) best = row;
  });
  const flagged = plot.flag ? cells(plot.flag).flatMap((cell, row) => cell ? [row] : []) : [],
    legend: LegendEntry[] = [];
  if (best !== undefined) {
    legend.push({ label: `The ${plot.best} value`, swatches: [{ mark: "box", look: BEST_LOOK }] });
  }
  for (const shape of new Set(flagged.map((row) => flagShape(plot, values[row])).sort())) {
    const side = shape === "circle" ? "" : `, ${shape === "triangle" ? "above" : "below"} ${plot.centre}`;
    const look = { colour: BLACK, width: 1, shape };
    legend.push({
      label: plot.flag!.label + side,
      swatches: [{ mark: "points", look, radius: FLAG_RADIUS, hasRim: true }],
    });
  }
  const shades = colourScale(plot.value, values, { centre: plot.centre, ramp });
  return { plot, x, y, values, titles: { x: axisTitle(plot.x), y: axisTitle(plot.y) }, shades, flagged, best, legend };
}

/** The frame of a heatmap that fills `width` with its axes and colour bar, and how high they are together. */
export function layOutHeatmap(
  { x, y, titles, shades }: HeatmapModel,
  width: number,
  usualHeight: number,
): { frame: Frame; height: number } {
  const height = frameHeight(y.domain, usualHeight);
  return fitFrame({ x: x.domain, y: y.domain }, titles, width, height, {
    left: 0,
    right: colourBarMargin(shades, height),
  });
}

/** The chart that a row's cell opens, with the rows of its tables that belong to that cell. */
export function detailOf(plot: Heatmap, tables: Tables, row: number): { plot: Chart; tables: Tables } | undefined {
  if (!plot.detail) return undefined;
  const { key, chart } = plot.detail, cell = (column: string) => cellsOf(tables, plot.table, column)[row];
  const names = new Set(chart.layers.flatMap((layer) => layer.mark === "rule" ? [] : [layer.table]));
  const parts = [...names].map((name) => {
    const rows = cellsOf(tables, name, key).flatMap((own, row) => own === cell(key) ? [row] : []);
    const columns = Object.entries(tables[name] ?? {}).map((
      [column, cells],
    ) => [column, rows.map((row) => cells[row])]);
    return { name, count: rows.length, table: Object.fromEntries(columns) };
  });
  if (parts.every(({ count }) => count === 0)) return undefined;
  const pair = [plot.y, plot.x].map(({ column, categories }) => {
    const own = cell(column);
    return typeof own === "number" ? categories?.[own - 1] ?? own : own;
  });
  return {
    plot: { ...chart, name: [chart.name, ...pair].join("-"), title: `${chart.title}: ${pair.join(" and ")}` },
    tables: Object.fromEntries(parts.map(({ name, table }) => [name, table])),
  };
}

/** Where a row is drawn, if anywhere. */
export function cellBox({ x, y }: HeatmapModel, frame: Frame, row: number): PixelBox | undefined {
  const column = x.slots[row], line = y.slots[row];
  if (!(column >= 0 && line >= 0)) return undefined;
  const left = frame.x(x.edges[column]), top = frame.y(y.edges[line + 1]);
  return { left, top, width: frame.x(x.edges[column + 1]) - left, height: frame.y(y.edges[line]) - top };
}

function fillRaster({ width, height, levels }: Bitmap, box: PixelBox, cell: PixelBox, level: number): void {
  const across = (x: number) => Math.min(width, Math.max(0, Math.round((x - box.left) * width / box.width)));
  const down = (y: number) => Math.min(height, Math.max(0, Math.round((y - box.top) * height / box.height)));
  const from = across(cell.left), to = across(cell.left + cell.width);
  for (let line = down(cell.top); line < down(cell.top + cell.height); line++) {
    levels.fill(level, line * width + from, line * width + to);
  }
}

function paintCells(painter: Painter, frame: Frame, model: HeatmapModel): void {
  const { box } = frame, { shades } = model;
  const raster = model.values.length > painter.vectorLimit / 8 && blankBitmap(painter, box, shades.ramp);
  model.values.forEach((value, row) => {
    const cell = cellBox(model, frame, row);
    if (!cell || Number.isNaN(value)) return;
    if (raster) return fillRaster(raster, box, cell, levelOf(shades, value));
    // Cells overlap a little, or smoothing would leave pale seams between them.
    const overlapping = { ...cell, width: cell.width + 0.6, height: cell.height + 0.6 };
    painter.path({ fill: shades.ramp(shades.shareOf(value)) }, traceBox(overlapping));
  });
  if (raster) painter.raster(raster, box);
}

/** Writes each value in its cell, where all of them fit: colour alone cannot tell 1 from 3 on a scale of 100. */
function paintValues(painter: Painter, frame: Frame, model: HeatmapModel): void {
  if (model.values.length > MAX_WRITTEN) return;
  const { ramp, shareOf, domain } = model.shades;
  const written = Array.from(model.values).flatMap((value, row) => {
    const cell = cellBox(model, frame, row);
    return cell && !Number.isNaN(value) ? [{ cell, value, text: writeValue(value, domain) }] : [];
  });
  if (written.some(({ cell, text }) => cell.height < TEXT_SIZE + 4 || cell.width < textWidth(text))) return;
  for (const { cell: { left, top, width, height }, value, text } of written) {
    const colour = lightness(ramp(shareOf(value))) < 125 ? WHITE : BLACK;
    painter.text(text, left + width / 2, top + height / 2, { anchor: "middle", colour });
  }
}

/** To about a hundredth of the scale, and in tenths at least; on a log scale, to two figures. */
function writeValue(value: number, { min, max, log }: Domain): string {
  if (log) return formatNumber(value, 2);
  const decimals = Math.min(20, Math.max(1, 2 - Math.round(Math.log10(max - min) + 0.2)));
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
}

/** A mark in the upper right corner of each flagged cell, or in the middle of a small one. */
function paintFlags(painter: Painter, frame: Frame, model: HeatmapModel): void {
  painter.path({ fill: BLACK, stroke: WHITE, width: 0.6 }, (pen) => {
    for (const row of model.flagged) {
      const cell = cellBox(model, frame, row);
      if (!cell) continue;
      const { left, top, width, height } = cell;
      const radius = Math.min(FLAG_RADIUS, width / 4, height / 4), inset = (side: number) => side < 22 ? side / 2 : 6;
      traceDot(pen, flagShape(model.plot, model.values[row]), left + width - inset(width), top + inset(height), radius);
    }
  });
}

export function outlineCell(painter: Painter, cell: PixelBox | undefined, { colour, width }: Look): void {
  if (!cell) return;
  painter.path({ stroke: "paper", width: 2 * width }, traceBox(cell));
  painter.path({ stroke: colour, width }, traceBox(cell));
}

export function paintHeatmap(painter: Painter, frame: Frame, model: HeatmapModel): void {
  painter.clip(traceBox(frame.box), () => paintCells(painter, frame, model));
  paintValues(painter, frame, model);
  paintFlags(painter, frame, model);
  paintAxes(painter, frame, model.titles);
  if (model.best !== undefined) outlineCell(painter, cellBox(model, frame, model.best), BEST_LOOK);
  paintColourBar(painter, frame.box, model.shades);
}
