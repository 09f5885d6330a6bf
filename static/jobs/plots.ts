import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Preview } from "../../core/results/result.ts";
import { Dialog } from "../components/dialog.ts";
import { Icon } from "../components/icon.ts";
import { Figure, type FigureProps } from "../figures/figure.ts";
import { h, html } from "../html.ts";

/** A figure that can be enlarged. */
export function PlotCard(props: FigureProps): VNode {
  const [isLarge, setLarge] = useState(false), { title } = props.plot;
  const open = () => setLarge(true), close = () => setLarge(false), figure = () => h(Figure, props);
  return html`
    <div class="card plot-card">
      ${figure()}
      <button type="button" class="button small quiet enlarge" aria-label="Enlarge ${title}" title="Enlarge" onClick=${open}>
        ${h(Icon, { name: "enlarge" })}
      </button>
      ${isLarge && h(Dialog, { title, wide: true, onClose: close }, figure())}
    </div>
  `;
}

export function Plots({ plots, ...shared }: Preview & { live?: boolean; fileStem?: string }): VNode {
  const cards = plots.map((plot) => h(PlotCard, { key: plot.name, plot, ...shared }));
  return html`
    <section hidden=${plots.length === 0}>
      <h2 class="visually-hidden">Figures</h2>
      <div class="plots">${cards}</div>
    </section>
  `;
}
