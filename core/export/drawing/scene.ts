import type { Chart, Heatmap, Plot, PointMap } from "../../results/plot.ts";
import { chartHeight, createFrame, leftMargin, MARGIN, paintAxes, paintGrid } from "./axes.ts";
import { chartModel } from "./chart-model.ts";
import type { Tables } from "./columns.ts";
import { heatmapFrame, heatmapModel, paintHeatmap } from "./heatmap.ts";
import { type LegendEntry, legendScene } from "./legend.ts";
import { mapModel, type MapOverlay, overlayLegend } from "./map-model.ts";
import { paintChart } from "./paint-chart.ts";
import { mapFrame, mapSize, paintMapAxes, paintMapContents, type Projection, span } from "./paint-map.ts";
import { type Scene, traceBox } from "./painter.ts";
import { axisTitle } from "./text.ts";

/** At 96 pixels to the inch, 640 are 17 cm: the width of a journal's page. */
const WIDTH = 640, HEIGHT = 400, MAP_SIDE = 520, PANEL_SIDE = 220, LEGEND_WIDTH = 420;

/** Puts a legend under a drawing, and paper behind both. */
function onPaper(drawing: Scene, entries: LegendEntry[], left: number): Scene {
  const width = Math.ceil(Math.max(drawing.width, entries.length > 0 ? LEGEND_WIDTH : 0));
  const legend = legendScene(entries, left, width, drawing.height + 2);
  const height = Math.ceil(drawing.height + legend.height + 2);
  return {
    width,
    height,
    paint(painter) {
      painter.path({ fill: "paper" }, traceBox({ left: 0, top: 0, width, height }));
      drawing.paint(painter);
      legend.paint(painter);
    },
  };
}

function chartScene(chart: Chart, tables: Tables): Scene {
  const { series, domains, legend } = chartModel(chart, tables);
  const outer = chartHeight(domains.y, HEIGHT),
    height = outer - MARGIN.top - MARGIN.bottom,
    left = leftMargin(domains.y, height);
  const frame = createFrame({ left, top: MARGIN.top, width: WIDTH - left - MARGIN.right, height }, domains);
  const paint: Scene["paint"] = (painter) => {
    paintGrid(painter, frame);
    paintChart(painter, frame, series);
    paintAxes(painter, frame, axisTitle(chart.x), axisTitle(chart.y));
  };
  return onPaper({ width: WIDTH, height: outer, paint }, legend, left);
}

function heatmapScene(heatmap: Heatmap, tables: Tables): Scene {
  const model = heatmapModel(heatmap, tables), frame = heatmapFrame(model, WIDTH, HEIGHT);
  const paint: Scene["paint"] = (painter) => paintHeatmap(painter, frame, model);
  return onPaper({ width: WIDTH, height: HEIGHT, paint }, model.legend, frame.box.left);
}

/** Three or more dimensions make three projections to one scale. Those beside or above one another share an axis. */
function mapScene(map: PointMap, tables: Tables, overlays: readonly MapOverlay[]): Scene {
  const model = mapModel(map, tables), dimension = model.columns.length;
  const projections: Projection[] = dimension === 1 ? [[0]] : dimension === 2 ? [[0, 1]] : [[0, 1], [2, 1], [0, 2]];
  const sides = model.extents.slice(0, 3).map(span), longest = Math.max(...sides);
  const panels = projections.map((projection) => {
    const room = projection.map((axis) => dimension > 2 ? 20 + PANEL_SIDE * sides[axis!] / longest : MAP_SIDE);
    const [width, height] = mapSize(model, projection, room[0], room[1]);
    const { domains } = mapFrame(model, projection, { left: 0, top: 0, width, height });
    return { width, height, domains, margin: dimension === 1 ? MARGIN.right : leftMargin(domains.y, height) };
  });
  const [first] = panels, margin = Math.max(...panels.map(({ margin }) => margin));
  const frames = panels.map(({ width, height, domains }, panel) => {
    const left = margin + (panel === 1 ? first.width + MARGIN.right + margin : 0);
    const top = MARGIN.top + (panel === 2 ? first.height + MARGIN.bottom + MARGIN.top : 0);
    return createFrame({ left, top, width, height }, domains);
  });
  const right = Math.max(...frames.map(({ box }) => box.left + box.width)) + MARGIN.right;
  const height = Math.max(...frames.map(({ box }) => box.top + box.height)) + MARGIN.bottom;
  const paint: Scene["paint"] = (painter) =>
    frames.forEach((frame, panel) => {
      paintMapContents(painter, frame, model, projections[panel], overlays);
      paintMapAxes(painter, frame, model, projections[panel]);
    });
  const notes = dimension > 3 ? [{ label: `The first 3 of ${dimension} dimensions`, swatches: [] }] : [];
  const legend = [...model.legend, ...overlayLegend(overlays), ...notes];
  return onPaper({ width: right, height, paint }, legend, frames[0].box.left);
}

/** A plot laid out for print, with its axes and legend. Its title and caption are left to the page that holds it. */
export function plotScene(plot: Plot, tables: Tables, overlays: readonly MapOverlay[] = []): Scene {
  if (plot.kind === "chart") return chartScene(plot, tables);
  return plot.kind === "map" ? mapScene(plot, tables, overlays) : heatmapScene(plot, tables);
}
