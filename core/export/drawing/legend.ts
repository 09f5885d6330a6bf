import { sum } from "../../numeric/summaries.ts";
import type { Layer } from "../../results/plot.ts";
import type { Look } from "./looks.ts";
import { LINE_HEIGHT, type Painter, type Pen, type Scene, traceBox, traceLine } from "./painter.ts";
import { WHITE } from "./palette.ts";
import { traceDot } from "./shapes.ts";
import { lineCount, paintLines, textWidth, wrapText } from "./text.ts";

export interface Swatch {
  /** `foot` is the strip under a stretch of a chart. `arrow` and `stop` end the links of a graph. */
  mark: Layer["mark"] | "foot" | "box" | "arrow" | "stop";
  look: Look;
  /** Of a point. */
  radius?: number;
  hasRim?: boolean;
}

/** An entry with no swatches is a note. */
export interface LegendEntry {
  label: string;
  swatches: Swatch[];
  /** Names what a reader can hide on screen. */
  key?: string;
}

export const SWATCH = { width: 30, height: 16 };
export const FOOT_HEIGHT = 4;
const ROW_GAP = 3, GAP = 5, SPACING = 12;

/** The end of a link that runs along the unit vector `dx`, `dy`: a point for an arrow, and a bar for a stop. */
export function traceHead(pen: Pen, mark: "arrow" | "stop", [x, y]: number[], [dx, dy]: number[], width: number): void {
  const side = 3.2 + 0.7 * width, back = mark === "arrow" ? 2 * side : 2.5;
  const front = mark === "arrow" ? [[0, 0]] : [[0, -side], [0, side]];
  [...front, [back, side], [back, -side]].forEach(([behind, aside], corner) =>
    pen[corner === 0 ? "moveTo" : "lineTo"](x - behind * dx - aside * dy, y - behind * dy + aside * dx)
  );
  pen.closePath();
}

export function paintSwatch(
  painter: Painter,
  { mark, look, radius = 3.2, hasRim }: Swatch,
  left: number,
  top: number,
): void {
  const { colour, width, dash, opacity, shape = "circle" } = look,
    box = { left, top: top + 1, width: SWATCH.width, height: 14 };
  const centre = left + SWATCH.width / 2, middle = top + SWATCH.height / 2, right = left + SWATCH.width;
  const line = { stroke: colour, width, dash };
  switch (look.isOutline ? "edges" : mark) {
    case "band":
    case "bars":
      return painter.path({ fill: colour, opacity }, traceBox(box));
    case "foot":
      return painter.path(
        { fill: colour },
        traceBox({ ...box, top: top + SWATCH.height - FOOT_HEIGHT + 1, height: FOOT_HEIGHT - 1 }),
      );
    case "box":
      return painter.path(line, traceBox({ left: left + 6, top: top + 2, width: SWATCH.width - 12, height: 12 }));
    case "points":
      return painter.path(
        { fill: colour, opacity, ...hasRim && { stroke: WHITE, width: 0.6 } },
        (pen) => traceDot(pen, shape, centre, middle, radius),
      );
    case "rug":
      return painter.path(
        line,
        (pen) => [-7, -3, 6].forEach((shift) => traceLine(pen, centre + shift, top + 3, centre + shift, top + 13)),
      );
    case "intervals":
      return painter.path(line, (pen) => {
        traceLine(pen, centre, top + 1, centre, top + 15);
        for (const end of [top + 1, top + 15]) traceLine(pen, centre - 3.5, end, centre + 3.5, end);
      });
    case "edges":
      return painter.path(
        line,
        (pen) => [-4, 4].forEach((shift) => traceLine(pen, left, middle + shift, right, middle + shift)),
      );
    case "arrow":
    case "stop":
      painter.path(line, (pen) => traceLine(pen, left, middle, right - (mark === "arrow" ? 6 : 2), middle));
      return painter.path(
        { fill: colour },
        (pen) => traceHead(pen, mark as "arrow" | "stop", [right, middle], [1, 0], width),
      );
    default:
      return painter.path(line, (pen) => traceLine(pen, left, middle, right, middle));
  }
}

function indentOf({ swatches }: LegendEntry): number {
  return swatches.length > 0 ? SWATCH.width + GAP : 0;
}

/** The widths of the columns, for the fewest rows that fit in `room`. Entries run across the rows. */
function columnWidths(widths: number[], room: number): number[] {
  for (let rows = 1;; rows++) {
    const count = Math.ceil(widths.length / rows);
    const columns = Array.from({ length: count }, (_, own) => Math.max(...widths.filter((_, i) => i % count === own)));
    if (count <= 1 || sum(columns) - SPACING <= room) return columns;
  }
}

/**
 * A legend in columns, under a drawing `width` wide. It stands apart from the data, so it hides none. It starts at
 * `left`, where the frame does, unless moving into the margin saves a row.
 */
export function legendScene(entries: readonly LegendEntry[], left: number, width: number, top: number): Scene {
  const room = width - 2 * GAP;
  const shown = entries.map((entry) => ({ ...entry, label: wrapText(entry.label, room - indentOf(entry)) }));
  // Long labels would make every column as wide as themselves, so each takes a row below the others.
  const widthOf = (entry: LegendEntry) => indentOf(entry) + textWidth(entry.label) + SPACING;
  const isLong = (entry: LegendEntry) => shown.length > 2 && widthOf(entry) > 0.6 * room;
  const short = shown.filter((entry) => !isLong(entry)), columns = columnWidths(short.map(widthOf), room);
  const widest = Math.max(sum(columns), ...shown.map(widthOf)),
    start = Math.max(GAP, Math.min(left, GAP + room - widest + SPACING));
  const rows = [
    ...Map.groupBy(short, (_, i) => Math.floor(i / columns.length)).values(),
    ...shown.filter(isLong).map((entry) => [entry]),
  ];
  const heights = rows.map((row) => LINE_HEIGHT * Math.max(...row.map(({ label }) => lineCount(label))) + ROW_GAP);
  return {
    width,
    height: rows.length > 0 ? sum(heights) + GAP : 0,
    paint(painter) {
      rows.forEach((row, line) =>
        row.forEach((entry, column) => {
          const x = start + sum(columns.slice(0, column)), y = top + ROW_GAP + sum(heights.slice(0, line));
          for (const swatch of entry.swatches) paintSwatch(painter, swatch, x, y);
          paintLines(painter, entry.label, x + indentOf(entry), y + LINE_HEIGHT * lineCount(entry.label) / 2);
        })
      );
    },
  };
}
