import type { Frame } from "./axes.ts";
import type { ChartSeries } from "./chart-model.ts";
import type { Look } from "./looks.ts";
import type { Painter } from "./painter.ts";
import { type Run, thinRows, unbrokenRuns } from "./thin-rows.ts";

/** A curve that climbs and falls by more than this many frames would be a blot at its usual width. */
const JAGGED = 10;

/** Renderers lose lines whose ends lie millions of pixels away. */
export function bounded(pixel: number): number {
  return Math.min(1e5, Math.max(-1e5, pixel));
}

export function shownRows({ box }: Frame, x: Float64Array, y: Float64Array, run: Run): number[] {
  return thinRows(x, y, run, box.left, box.left + box.width).filter((row) => !Number.isNaN(x[row] + y[row]));
}

function isJagged({ box }: Frame, y: Float64Array, runs: number[][]): boolean {
  const seen = (row: number) => Math.min(box.top + box.height, Math.max(box.top, y[row]));
  const travel = (rows: number[]) =>
    rows.slice(1).reduce((sum, row, i) => sum + Math.abs(seen(row) - seen(rows[i])), 0);
  return runs.reduce((sum, rows) => sum + travel(rows), 0) > JAGGED * box.height;
}

/** `x` and `y` are in pixels. A value with a gap on both sides shows as a dot. */
export function paintCurve(
  painter: Painter,
  frame: Frame,
  x: Float64Array,
  y: Float64Array,
  look: Look,
  steps = false,
): void {
  const runs = unbrokenRuns(x, y).map((run) => shownRows(frame, x, y, run));
  const width = isJagged(frame, y, runs) ? Math.min(look.width, 1) : look.width;
  painter.path({ stroke: look.colour, width, dash: look.dash }, (pen) => {
    for (const rows of runs) {
      pen.moveTo(bounded(x[rows[0]]), bounded(y[rows[0]]));
      for (let i = 1; i < rows.length; i++) {
        if (steps) pen.lineTo(bounded(x[rows[i]]), bounded(y[rows[i - 1]]));
        pen.lineTo(bounded(x[rows[i]]), bounded(y[rows[i]]));
      }
      const last = rows[rows.length - 1];
      if (steps && x[last + 1] > x[last]) pen.lineTo(bounded(x[last + 1]), bounded(y[last]));
    }
  });
  painter.path({ fill: look.colour }, (pen) => {
    for (const [row] of runs.filter((rows) => rows.length === 1)) {
      pen.circle(bounded(x[row]), bounded(y[row]), look.width);
    }
  });
}

/** The pixels of a lower end, which on a log axis reaches the floor where it is not positive. */
export function lowerPixels({ box, y }: Frame, values: Float64Array): Float64Array {
  return values.map((value) => Number.isNaN(y(value)) && value <= 0 ? box.top + box.height + 2 : y(value));
}

export function paintBand(
  painter: Painter,
  frame: Frame,
  { x, lower, upper, look }: Pick<ChartSeries, "x" | "lower" | "upper" | "look">,
): void {
  const across = x.map(frame.x), low = lowerPixels(frame, lower), high = upper.map(frame.y);
  if (look.isOutline) return [low, high].forEach((edge) => paintCurve(painter, frame, across, edge, look));
  painter.path({ fill: look.colour, opacity: look.opacity }, (pen) => {
    for (const run of unbrokenRuns(across, low, high)) {
      const spread = run.first === run.last ? 2 : 0;
      pen.moveTo(bounded(across[run.first] - spread), bounded(low[run.first]));
      pen.lineTo(bounded(across[run.first] - spread), bounded(high[run.first]));
      for (const row of shownRows(frame, across, high, run)) {
        pen.lineTo(bounded(across[row] + spread), bounded(high[row]));
      }
      for (const row of shownRows(frame, across, low, run).reverse()) {
        pen.lineTo(bounded(across[row] + spread), bounded(low[row]));
      }
      pen.closePath();
    }
  });
}
