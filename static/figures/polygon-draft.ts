import type { VNode } from "preact";
import type { Frame } from "../../core/export/drawing/axes.ts";
import { type Painter, traceBox, traceLine } from "../../core/export/drawing/painter.ts";
import { valueAt } from "../../core/export/drawing/scale.ts";
import { plural } from "../../core/text/format.ts";
import { html } from "../html.ts";
import { centreOf, type Place } from "./map-navigation.ts";

const SNAP = 9;

/** The coordinates under a pixel, with no more digits than the pixel settles. */
export function cornerAt({ box, domains }: Frame, [x, y]: Place): number[] {
  const pixel = (domains.x.max - domains.x.min) / box.width;
  const decimals = Math.min(100, Math.max(0, Math.ceil(-Math.log10(pixel))));
  const corner = [valueAt(domains.x, (x - box.left) / box.width), valueAt(domains.y, 1 - (y - box.top) / box.height)];
  return corner.map((value) => Number(value.toFixed(decimals)));
}

export function isOnCorner(frame: Frame, corner: number[] | undefined, [x, y]: Place): boolean {
  return corner !== undefined && Math.hypot(frame.x(corner[0]) - x, frame.y(corner[1]) - y) <= SNAP;
}

/** The polygon so far, and the cross at which Enter adds a corner. */
export function paintDraft(painter: Painter, frame: Frame, corners: number[][]): void {
  const places = corners.map(([x, y]): Place => [frame.x(x), frame.y(y)]), [x, y] = centreOf(frame);
  painter.clip(traceBox(frame.box), () => {
    for (const style of [{ fill: "blue", opacity: 0.15 }, { stroke: "blue", width: 2 }] as const) {
      painter.path(style, (pen) => places.forEach((place, i) => i === 0 ? pen.moveTo(...place) : pen.lineTo(...place)));
    }
    painter.path({ fill: "paper", stroke: "blue", width: 2 }, (pen) => {
      places.forEach((place, i) => pen.circle(...place, i === 0 ? 6 : 3.5));
    });
    painter.path({ stroke: "departure" }, (pen) => {
      traceLine(pen, x - 7, y, x + 7, y);
      traceLine(pen, x, y - 7, x, y + 7);
    });
  });
}

export function DraftControls({ count, undo, finish }: { count: number; undo(): void; finish(): void }): VNode {
  const hint = count === 0
    ? "Click each corner of the window, or move the map with the arrow keys and press Enter."
    : `${plural(count, "corner")}. Click the first again to close the window.`;
  return html`
    <div class="figure-controls">
      <span class="figure-hint" role="status">${hint}</span>
      <button type="button" class="button small" disabled=${count === 0} onClick=${undo}>Undo corner</button>
      <button type="button" class="button small primary" disabled=${count <
        3} onClick=${finish}>Use this window</button>
    </div>
  `;
}
