import { sum } from "../../numeric/summaries.ts";
import type { Layer } from "../../results/plot.ts";
import type { Look } from "./looks.ts";
import { type Painter, type PathStyle, type Scene, traceBox, traceLine } from "./painter.ts";
import { fitText, textWidth } from "./text.ts";

export interface Swatch {
  mark: Layer["mark"] | "departure";
  look: Look;
}

/** An entry with no swatches is a note. */
export interface LegendEntry {
  label: string;
  swatches: Swatch[];
}

export const SWATCH = { width: 24, height: 14 };
export const FILL_OPACITY = { band: 0.28, bars: 0.55, departure: 0.16 };
const ROW_HEIGHT = 20, GAP = 6, SPACING = 18, MAX_ENTRIES = 28;

/** A rule is for reference, and dashed, unless it is the observed value, which its chart is about. */
export function ruleStyle({ colour, width }: Look): PathStyle {
  return colour === "ink" ? { stroke: colour, width } : { stroke: colour, width: 1.2, dash: [4, 4] };
}

export function paintSwatch(painter: Painter, { mark, look }: Swatch, left: number, top: number): void {
  const { colour, width, dash } = look, centre = left + SWATCH.width / 2, middle = top + SWATCH.height / 2;
  if ((mark === "band" && !look.isOutline) || mark === "bars" || mark === "departure") {
    painter.path({ fill: colour, opacity: FILL_OPACITY[mark] }, traceBox({ left, top, ...SWATCH }));
    if (mark !== "departure") return;
  }
  if (mark === "points") return painter.path({ fill: colour }, (pen) => pen.circle(centre, middle, 3.2));
  if (mark === "rug" || mark === "intervals") {
    const places = mark === "rug" ? [-7, -3, 6] : [0];
    return painter.path({ stroke: colour, width: 1.2 }, (pen) => {
      for (const shift of places) traceLine(pen, centre + shift, top, centre + shift, top + SWATCH.height);
    });
  }
  const style = mark === "rule" ? ruleStyle(look) : { stroke: colour, width, dash };
  painter.path(style, (pen) => traceLine(pen, left, middle, left + SWATCH.width, middle));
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
  const more = { label: `and ${entries.length - MAX_ENTRIES} more`, swatches: [] }, room = width - 2 * GAP;
  const shown = (entries.length > MAX_ENTRIES ? [...entries.slice(0, MAX_ENTRIES), more] : entries)
    .map((entry) => ({ ...entry, label: fitText(entry.label, room - indentOf(entry)) }));
  const columns = columnWidths(shown.map((entry) => indentOf(entry) + textWidth(entry.label) + SPACING), room);
  const start = Math.min(left, GAP + room - sum(columns) + SPACING);
  return {
    width,
    height: shown.length > 0 ? Math.ceil(shown.length / columns.length) * ROW_HEIGHT + GAP : 0,
    paint(painter) {
      shown.forEach((entry, i) => {
        const x = start + sum(columns.slice(0, i % columns.length));
        const y = top + 3 + Math.floor(i / columns.length) * ROW_HEIGHT;
        for (const swatch of entry.swatches) paintSwatch(painter, swatch, x, y);
        painter.text(entry.label, x + indentOf(entry), y + SWATCH.height / 2);
      });
    },
  };
}
