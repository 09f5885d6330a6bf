import type { VNode } from "preact";
import { useCallback } from "preact/hooks";
import { type LegendEntry, paintSwatch, SWATCH } from "../../core/export/drawing/legend.ts";
import type { Painter } from "../../core/export/drawing/painter.ts";
import { h, html } from "../html.ts";
import { Drawing } from "./drawing.ts";
import { useStable } from "./hooks.ts";

function Entry({ label, swatches }: LegendEntry): VNode {
  const paint = useCallback((painter: Painter) => {
    for (const swatch of swatches) paintSwatch(painter, swatch, 0, 0);
  }, [useStable(swatches)]);
  return html`<li>${swatches.length > 0 && h(Drawing, { ...SWATCH, paint })}${label}</li>`;
}

export function Legend({ entries }: { entries: LegendEntry[] }): VNode | null {
  if (entries.length === 0) return null;
  return html`<ul class="figure-legend" aria-label="Legend">${entries.map((entry) => h(Entry, entry))}</ul>`;
}
