import type { VNode } from "preact";
import type { Frame } from "../../core/export/drawing/axes.ts";
import type { ChartSeries } from "../../core/export/drawing/chart-model.ts";
import type { Domain } from "../../core/export/drawing/scale.ts";
import { formatNumber } from "../../core/text/format.ts";
import { html } from "../html.ts";

export type ReadOutLine = [name: string, value: string];

/** A value with enough digits to tell it from its neighbours on an axis, however far that is zoomed. */
export function formatOnAxis(value: number, { min, max, log, categories }: Domain): string {
  if (categories) return categories[Math.round(value) - 1] ?? "";
  const lost = log ? 0 : Math.max(0, Math.ceil(Math.log10(Math.abs(value) / (max - min))));
  return formatNumber(value, Math.min(15, 4 + lost));
}

/** The row nearest the cursor: along x for a curve, and in the plane for loose points. */
function nearestRow(series: ChartSeries, frame: Frame, x: number, y: number): { row: number; distance: number } {
  // Where the rows are categories, the cursor picks one by its height.
  const weight = series.mark !== "points" ? 0 : frame.domains.y.categories ? 1e4 : 0.01;
  let row = -1, least = Infinity;
  for (let candidate = 0; candidate < series.x.length; candidate++) {
    const across = frame.x(series.x[candidate]) - x;
    if (series.mark === "steps" && across > 0.5) break;
    const squared = across ** 2 + (weight && weight * (frame.y(series.y[candidate]) - y) ** 2);
    if (squared <= least) [row, least] = [candidate, squared];
  }
  return { row, distance: Math.abs(frame.x(series.x[row]) - x) };
}

/** What each layer holds at the row nearest a cursor. Layers that have no row there are left out. */
export function chartReadings(all: ChartSeries[], frame: Frame, xTitle: string, x: number, y: number): ReadOutLine[] {
  const found = all.filter(({ mark }) => !["rule", "rug", "segments"].includes(mark))
    .map((series) => ({ series, ...nearestRow(series, frame, x, y) })).filter(({ row }) => row >= 0);
  if (found.length === 0) return [];
  const nearest = found.reduce((best, next) => next.distance < best.distance ? next : best);
  const place = nearest.series.x[nearest.row], show = (value: number) => formatOnAxis(value, frame.domains.y);
  const readings = found.filter(({ series, distance }) => series.mark === "steps" || distance < nearest.distance + 4)
    .map(({ series: { label, y, lower, upper }, row }): ReadOutLine => {
      const values = y.length > 0 ? [y[row]] : [lower[row], upper[row]];
      return [label, values.some(Number.isNaN) ? "undefined" : values.map(show).join(" to ")];
    });
  return [[xTitle, formatOnAxis(place, frame.domains.x)], ...readings.slice(0, 10)];
}

/** A small table in the top corner of a figure, on the side away from the cursor, or over its foot. */
export function ReadOut({ readings, side }: { readings: ReadOutLine[]; side: "left" | "right" | "below" }): VNode {
  const cells = readings.map(([name, value]) => html`<span>${name}</span><b>${value}</b>`);
  return html`<div class="figure-read-out figure-${side}" role="status">${cells}</div>`;
}
