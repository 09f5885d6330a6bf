import type { Axis, Heatmap } from "../../results/plot.ts";
import type { Cell } from "../../results/result.ts";
import { createFrame, type Domains, type Frame, leftMargin, MARGIN, paintAxes, paintSideAxis } from "./axes.ts";
import { categoriesOf, cellsOf, numbersOf, type Tables } from "./columns.ts";
import type { LegendEntry } from "./legend.ts";
import { type Bitmap, type Painter, type PixelBox, TEXT_SIZE, traceBox } from "./painter.ts";
import { rampColour, type Rgb } from "./palette.ts";
import { createScale, type Domain, fitDomain } from "./scale.ts";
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
  shades: Domain;
  /** The row to outline. */
  best?: number;
  legend: LegendEntry[];
}

const BAR = { gap: 14, width: 14, steps: 64 }, MAX_WRITTEN = 150;

/** Each cell reaches halfway to its neighbours, so a grid need not be even. */
function cellsAlong(axis: Axis, cells: Cell[]): Cells {
  const categories = categoriesOf([cells]), log = axis.log && !categories;
  const positions = numbersOf(cells, categories).map((value) => log ? Math.log(value) : value);
  const centres = [...new Set(positions)].filter(Number.isFinite).sort((a, b) => a - b), last = centres.length - 1;
  const between = centres.slice(1).map((centre, i) => (centre + centres[i]) / 2);
  const ends = last > 0
    ? [2 * centres[0] - between[0], 2 * centres[last] - between[last - 1]]
    : [centres[0] - 0.5, centres[0] + 0.5];
  const edges = [ends[0], ...between, ends[1]].map((edge) => log ? Math.exp(edge) : edge);
  const slotOf = new Map(centres.map((centre, slot) => [centre, slot]));
  const domain = {
    ...fitDomain({ ...axis, log }, [edges], 0),
    whole: !log && centres.every(Number.isInteger),
    categories: categories ?? axis.categories,
  };
  return { domain, edges, slots: new Int32Array(positions.length).map((_, row) => slotOf.get(positions[row]) ?? -1) };
}

export function heatmapModel(plot: Heatmap, tables: Tables): HeatmapModel {
  const [x, y] = [plot.x, plot.y].map((axis) => cellsAlong(axis, cellsOf(tables, plot.table, axis.column)));
  const values = numbersOf(cellsOf(tables, plot.table, plot.value.column)), sign = plot.best === "lowest" ? -1 : 1;
  let best: number | undefined;
  values.forEach((value, row) => {
    if (plot.best && !Number.isNaN(value) && (best === undefined || sign * value > sign * values[best])) best = row;
  });
  const label = `Outlined: the ${plot.best} value`, legend = best === undefined ? [] : [{ label, swatches: [] }];
  return { plot, x, y, values, shades: fitDomain(plot.value, [values], 0), best, legend };
}

/** The frame of a heatmap that, with its axes and colour bar, is `width` by `height`. */
export function heatmapFrame({ x, y, shades }: HeatmapModel, width: number, height: number): Frame {
  const domains: Domains = { x: x.domain, y: y.domain }, inner = height - MARGIN.top - MARGIN.bottom;
  const left = leftMargin(y.domain, inner), right = BAR.gap + BAR.width + leftMargin(shades, inner);
  return createFrame({ left, top: MARGIN.top, width: Math.max(40, width - left - right), height: inner }, domains);
}

/** Where a row is drawn, if anywhere. */
export function cellBox({ x, y }: HeatmapModel, frame: Frame, row: number): PixelBox | undefined {
  const column = x.slots[row], line = y.slots[row];
  if (column < 0 || line < 0) return undefined;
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
  const { box } = frame, shareOf = createScale(model.shades, 0, 1);
  const width = Math.ceil(box.width * painter.resolution), height = Math.ceil(box.height * painter.resolution);
  const isFine = model.values.length > painter.vectorLimit / 8;
  const raster: Bitmap | undefined = isFine
    ? { width, height, levels: new Uint8Array(width * height), colour: "ramp" }
    : undefined;
  model.values.forEach((value, row) => {
    const cell = cellBox(model, frame, row), share = Math.min(1, Math.max(0, shareOf(value) || 0));
    if (!cell || Number.isNaN(value)) return;
    if (raster) return fillRaster(raster, box, cell, 1 + Math.round(254 * share));
    // Cells overlap a little, or smoothing would leave pale seams between them.
    painter.path(
      { fill: rampColour(share) },
      traceBox({ ...cell, width: cell.width + 0.6, height: cell.height + 0.6 }),
    );
  });
  if (raster) painter.raster(raster, box);
}

/** Writes each value in its cell, where all of them fit: colour alone cannot tell 1 from 3 on a scale of 100. */
function paintValues(painter: Painter, frame: Frame, model: HeatmapModel): void {
  if (model.values.length > MAX_WRITTEN) return;
  const shareOf = createScale(model.shades, 0, 1);
  const written = Array.from(model.values).flatMap((value, row) => {
    const cell = cellBox(model, frame, row);
    return cell && !Number.isNaN(value) ? [{ cell, value, text: writeValue(value, model.shades) }] : [];
  });
  if (written.some(({ cell, text }) => cell.height < TEXT_SIZE + 4 || cell.width < textWidth(text) + 6)) return;
  for (const { cell: { left, top, width, height }, value, text } of written) {
    const colour: Rgb = shareOf(value) < 0.5 ? [255, 255, 255] : [0, 0, 0];
    painter.text(text, left + width / 2, top + height / 2, { anchor: "middle", colour });
  }
}

/** To about a thousandth of the scale, and in tenths at least. */
function writeValue(value: number, { min, max }: Domain): string {
  const decimals = Math.min(20, Math.max(1, 2 - Math.floor(Math.log10(max - min))));
  return value.toFixed(decimals).replace("-", "−");
}

function paintColourBar(painter: Painter, { box }: Frame, { plot, shades }: HeatmapModel): void {
  const bar = { ...box, left: box.left + box.width + BAR.gap, width: BAR.width };
  for (let step = 0; step < BAR.steps; step++) {
    const height = bar.height * (1 - step / BAR.steps);
    painter.path({ fill: rampColour(step / (BAR.steps - 1)) }, traceBox({ ...bar, height }));
  }
  paintSideAxis(painter, bar, shades, axisTitle(plot.value), "right");
}

export function paintHeatmap(painter: Painter, frame: Frame, model: HeatmapModel): void {
  painter.clip(traceBox(frame.box), () => paintCells(painter, frame, model));
  paintValues(painter, frame, model);
  paintAxes(painter, frame, axisTitle(model.plot.x), axisTitle(model.plot.y));
  const best = model.best === undefined ? undefined : cellBox(model, frame, model.best);
  if (best) {
    painter.path({ stroke: "paper", width: 5 }, traceBox(best));
    painter.path({ stroke: "departure", width: 2.5 }, traceBox(best));
  }
  paintColourBar(painter, frame, model);
}
