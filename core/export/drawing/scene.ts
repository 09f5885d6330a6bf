import type { Chart, Heatmap, Plot, PointMap } from "../../results/plot.ts";
import {
  type AxisTitles,
  createFrame,
  fitFrame,
  type Frame,
  frameHeight,
  MARGIN,
  paintAxes,
  paintGrid,
} from "./axes.ts";
import { chartModel } from "./chart-model.ts";
import type { Tables } from "./columns.ts";
import { heatmapModel, layOutHeatmap, paintHeatmap } from "./heatmap.ts";
import { type LegendEntry, legendScene } from "./legend.ts";
import {
  type MapModel,
  mapModel,
  type MapOverlay,
  type MapSelection,
  overlayLegend,
  selectOnMap,
} from "./map-model.ts";
import { paintChart } from "./paint-chart.ts";
import { mapFrame, mapMargins, mapSize, paintMapAxes, paintMapContents, type Projection, span } from "./paint-map.ts";
import { LINE_HEIGHT, type Painter, type Scene, TEXT_SIZE, TITLE_SIZE, traceBox } from "./painter.ts";
import { type Ink, lightness, PAPER_COLOURS, type Ramp, RAMPS, type Rgb, rgbOfHex } from "./palette.ts";
import { axisTitle, lineCount, paintLines, wrapText } from "./text.ts";

/** The usual widths of a journal's figures, in millimetres. */
export const COLUMN_WIDTHS = { single: 85, middle: 120, double: 174 };

/** A figure's units in a millimetre of print, which makes its smallest text 7.5 points. */
export const UNITS_PER_MM = TEXT_SIZE / (7.5 * 25.4 / 72);

/** How a figure is to be printed. */
export interface PrintOptions extends MapSelection {
  /** Left out, the figure is sized for a screen. */
  width?: keyof typeof COLUMN_WIDTHS;
  /** Written above the figure. Journals want none. */
  title?: string;
  /** In place of the axes' own titles. `value` is that of a colour bar. */
  labels?: { x?: string; y?: string; value?: string };
  greyscale?: boolean;
}

/** A drawing without its legend, which starts at `left`. */
interface Panel extends Omit<Scene, "width"> {
  legend: LegendEntry[];
  left: number;
}

interface Sheet extends PrintOptions {
  /** In the figure's units. */
  room: number;
  ramp?: Ramp;
}

const SCREEN_WIDTH = 640, MAX_HEIGHT = 400, MAX_MAP_HEIGHT = 620;

function greyOf(colour: Ink): Rgb {
  const level = lightness(typeof colour === "string" ? rgbOfHex(PAPER_COLOURS[colour]) : colour);
  return [level, level, level];
}

/** A painter that draws each colour as the grey that a printer would make of it. */
function inGreyscale(painter: Painter): Painter {
  return {
    vectorLimit: painter.vectorLimit,
    resolution: painter.resolution,
    path: ({ stroke, fill, ...style }, trace) =>
      painter.path({ ...style, stroke: stroke && greyOf(stroke), fill: fill && greyOf(fill) }, trace),
    text: (text, x, y, style) => painter.text(text, x, y, { ...style, colour: greyOf(style?.colour ?? "ink") }),
    raster: ({ colour, ...bitmap }, box) =>
      painter.raster({
        ...bitmap,
        colour: typeof colour === "function" ? (share) => greyOf(colour(share)) : greyOf(colour),
      }, box),
    lowered: (by, paint) => painter.lowered(by, paint),
    clip: (outline, paint) => painter.clip(outline, paint),
  };
}

function usualFrameHeight({ room }: Sheet): number {
  return Math.min(MAX_HEIGHT, Math.round(0.56 * room));
}

function retitle(own: Required<AxisTitles>, { labels }: Sheet): Required<AxisTitles> {
  return { x: labels?.x ?? own.x, y: labels?.y ?? own.y };
}

function chartPanel(chart: Chart, tables: Tables, sheet: Sheet): Panel {
  const { series, domains, legend } = chartModel(chart, tables),
    titles = retitle({ x: axisTitle(chart.x), y: axisTitle(chart.y) }, sheet);
  const { frame, height } = fitFrame(domains, titles, sheet.room, frameHeight(domains.y, usualFrameHeight(sheet)));
  const paint: Scene["paint"] = (painter) => {
    paintGrid(painter, frame);
    paintChart(painter, frame, series);
    paintAxes(painter, frame, titles);
  };
  return { height, paint, legend, left: frame.box.left };
}

function heatmapPanel(heatmap: Heatmap, tables: Tables, sheet: Sheet): Panel {
  const own = heatmapModel(heatmap, tables, sheet.ramp),
    shades = { ...own.shades, title: sheet.labels?.value ?? own.shades.title };
  const model = { ...own, titles: retitle(own.titles, sheet), shades };
  const { frame, height } = layOutHeatmap(model, sheet.room, usualFrameHeight(sheet));
  return {
    height,
    paint: (painter) => paintHeatmap(painter, frame, model),
    legend: model.legend,
    left: frame.box.left,
  };
}

interface MapLayout {
  frames: Frame[];
  height: number;
}

/** For panels whose labels leave no room to set them side by side. */
function stacked(layouts: MapLayout[]): MapLayout {
  return layouts.reduce((above, { frames, height }) => ({
    frames: [
      ...above.frames,
      ...frames.map(({ box, domains }) => createFrame({ ...box, top: box.top + above.height }, domains)),
    ],
    height: above.height + height,
  }));
}

/** Three or more dimensions make three projections to one scale. Those beside or above one another share an axis. */
function layOutMap(model: MapModel, projections: Projection[], room: number): MapLayout {
  const [x, y, z] = model.extents.map(span), isSplit = projections.length > 1;
  const measure = (across: number) =>
    projections.map((projection) => {
      const scale = Math.min((across - 40) / (x + z), (MAX_MAP_HEIGHT - 100) / (y + z));
      const [wide, high] = isSplit
        ? projection.map((axis) => 20 + scale * [x, y, z][axis!])
        : [across, Math.min(MAX_MAP_HEIGHT, 1.2 * room)];
      const [width, height] = mapSize(model, projection, wide, high, isSplit ? 50 : undefined);
      const frame = mapFrame(model, projection, { left: 0, top: 0, width, height });
      return { ...frame.box, domains: frame.domains, margins: mapMargins(model, projection, frame) };
    });
  const widthOf = ([first, second, third]: ReturnType<typeof measure>) =>
    Math.max(first.margins.left, third?.margins.left ?? 0) + first.width +
    (second ? MARGIN.right + second.margins.left + second.width + second.margins.right : first.margins.right);
  // The margins depend on the labels, which depend on the size, so the frames shrink until all fits.
  let across = room, panels = measure(across);
  while (widthOf(panels) > room && across > 60) panels = measure(across -= Math.max(2, (widthOf(panels) - room) / 2));
  if (isSplit && widthOf(panels) > room) return stacked(projections.map((one) => layOutMap(model, [one], room)));
  const [first, second, third] = panels, spare = Math.max(0, room - widthOf(panels)) / 2;
  const left = spare + Math.max(first.margins.left, third?.margins.left ?? 0);
  const below = MARGIN.top + first.height + Math.max(first.margins.bottom, second?.margins.bottom ?? 0);
  const frames = panels.map(({ width, height, domains, margins }, panel) =>
    createFrame({
      left: left + (panel === 1 ? first.width + MARGIN.right + margins.left : 0),
      top: MARGIN.top + (panel === 2 ? below : 0),
      width,
      height,
    }, domains)
  );
  return { frames, height: below + (third ? MARGIN.top + third.height + third.margins.bottom : 0) };
}

function mapPanel(map: PointMap, tables: Tables, overlays: readonly MapOverlay[], sheet: Sheet): Panel {
  const own = selectOnMap(mapModel(map, tables, sheet.ramp), sheet),
    { labels = {} } = sheet,
    dimension = own.columns.length;
  const model = {
    ...own,
    titles: own.titles.map((title, axis) => [labels.x, labels.y][axis] ?? title),
    scale: own.scale && { ...own.scale, title: labels.value ?? own.scale.title },
  };
  const projections: Projection[] = dimension === 1 ? [[0]] : dimension === 2 ? [[0, 1]] : [[0, 1], [2, 1], [0, 2]];
  const { frames, height } = layOutMap(model, projections, sheet.room);
  const paint: Scene["paint"] = (painter) =>
    frames.forEach((frame, panel) => {
      paintMapContents(painter, frame, model, projections[panel], overlays);
      paintMapAxes(painter, frame, model, projections[panel], dimension < 3 || panel === 1);
    });
  const notes = dimension > 3 ? [{ label: `The first 3 of ${dimension} dimensions`, swatches: [] }] : [];
  return { height, paint, legend: [...model.legend, ...overlayLegend(overlays), ...notes], left: frames[0].box.left };
}

/** A plot laid out on paper, with its axes and legend. Its caption is left to the page that holds it. */
export function plotScene(
  plot: Plot,
  tables: Tables,
  overlays: readonly MapOverlay[] = [],
  options: PrintOptions = {},
): Scene {
  const width = options.width ? Math.round(COLUMN_WIDTHS[options.width] * UNITS_PER_MM) : SCREEN_WIDTH;
  // In grey the two ends of a diverging scale would look alike.
  const sheet = { ...options, room: width, ramp: options.greyscale ? RAMPS.ground : undefined };
  const panel = plot.kind === "chart"
    ? chartPanel(plot, tables, sheet)
    : plot.kind === "map"
    ? mapPanel(plot, tables, overlays, sheet)
    : heatmapPanel(plot, tables, sheet);
  const title = wrapText(options.title ?? "", width - 12, TITLE_SIZE),
    top = title ? LINE_HEIGHT * lineCount(title) + 4 : 0;
  const legend = legendScene(panel.legend, panel.left, width, panel.height),
    height = Math.ceil(top + panel.height + legend.height);
  return {
    width,
    height,
    paint(given) {
      const painter = options.greyscale ? inGreyscale(given) : given;
      painter.path({ fill: "paper" }, traceBox({ left: 0, top: 0, width, height }));
      paintLines(painter, title, width / 2, 2 + top / 2, { anchor: "middle", size: TITLE_SIZE });
      painter.lowered(top, () => {
        panel.paint(painter);
        legend.paint(painter);
      });
    },
  };
}
