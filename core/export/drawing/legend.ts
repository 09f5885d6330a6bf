import type { Layer } from "../../results/plot.ts";
import type { Look } from "./looks.ts";
import { type Painter, type Scene, traceBox, traceLine } from "./painter.ts";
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
export const FILL_OPACITY = { band: 0.28, bars: 0.55, departure: 0.13 };
export const RULE_DASH = [4, 4];
const ROW_HEIGHT = 20, GAP = 6, SPACING = 18, MAX_ENTRIES = 28;

export function paintSwatch(painter: Painter, { mark, look }: Swatch, left: number, top: number): void {
  const { colour, width, dash } = look, centre = left + SWATCH.width / 2, middle = top + SWATCH.height / 2;
  if (mark === "band" || mark === "bars" || mark === "departure") {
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
  const style = mark === "rule" ? { stroke: colour, width: 1.2, dash: RULE_DASH } : { stroke: colour, width, dash };
  painter.path(style, (pen) => traceLine(pen, left, middle, left + SWATCH.width, middle));
}

/** A legend in rows between `left` and `right`, starting at `top`. It stands apart from the data, so it hides none. */
export function legendScene(entries: readonly LegendEntry[], left: number, right: number, top: number): Scene {
  const more = { label: `and ${entries.length - MAX_ENTRIES} more`, swatches: [] };
  let x = left, row = 0;
  const placed = (entries.length > MAX_ENTRIES ? [...entries.slice(0, MAX_ENTRIES), more] : entries).map((entry) => {
    const indent = entry.swatches.length > 0 ? SWATCH.width + GAP : 0;
    const label = fitText(entry.label, right - left - indent), width = indent + textWidth(label);
    if (x > left && x + width > right) [x, row] = [left, row + 1];
    const place = { ...entry, label, indent, x, y: top + row * ROW_HEIGHT };
    x += width + SPACING;
    return place;
  });
  return {
    width: right,
    height: entries.length > 0 ? (row + 1) * ROW_HEIGHT + GAP : 0,
    paint(painter) {
      for (const { label, swatches, indent, x, y } of placed) {
        for (const swatch of swatches) paintSwatch(painter, swatch, x, y + 3);
        painter.text(label, x + indent, y + 3 + SWATCH.height / 2);
      }
    },
  };
}
