import type { VNode } from "preact";
import { useCallback } from "preact/hooks";
import { type LegendEntry, paintSwatch, SWATCH } from "../../core/export/drawing/legend.ts";
import type { Painter } from "../../core/export/drawing/painter.ts";
import { h, html } from "../html.ts";
import { Drawing } from "./drawing.ts";
import { useStable } from "./hooks.ts";

/** With more entries than this, it is quicker to hide all and show a few. */
const MANY = 4;

function Entry({ label, swatches }: LegendEntry): VNode {
  const paint = useCallback((painter: Painter) => {
    for (const swatch of swatches) paintSwatch(painter, swatch, 0, 0);
  }, [useStable(swatches)]);
  return html`${swatches.length > 0 && h(Drawing, { ...SWATCH, paint })}<span>${label}</span>`;
}

interface Props {
  entries: LegendEntry[];
  /** The keys of the entries that are hidden. */
  hidden?: readonly string[];
  /** Makes a button of each entry that has a key. */
  onHide?(keys: string[]): void;
}

export function Legend({ entries, hidden = [], onHide }: Props): VNode | null {
  if (entries.length === 0) return null;
  const keys = entries.flatMap(({ key }) => key ?? []);
  function item({ key, ...entry }: LegendEntry): VNode {
    if (key === undefined || !onHide) return html`<li>${h(Entry, entry)}</li>`;
    const isShown = !hidden.includes(key),
      toggle = () => onHide(isShown ? [...hidden, key] : hidden.filter((other) => other !== key));
    return html`<li><button type="button" aria-pressed=${isShown} title=${
      isShown ? "Hide" : "Show"
    } onClick=${toggle}>${h(Entry, entry)}</button></li>`;
  }
  const toggleAll = () => onHide!(hidden.length > 0 ? [] : keys);
  return html`
    <ul class="figure-legend" aria-label="Legend">
      ${onHide && keys.length > MANY &&
        html`<li><button type="button" class="link" onClick=${toggleAll}>${
          hidden.length > 0 ? "Show every one" : "Hide all"
        }</button></li>`}
      ${entries.map(item)}
    </ul>
  `;
}
