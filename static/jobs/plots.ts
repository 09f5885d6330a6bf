import type { VNode } from "preact";
import type { Plot } from "../../core/results/plot.ts";
import type { Preview } from "../../core/results/result.ts";
import { Figure } from "../figures/figure.ts";
import { html } from "../html.ts";

export function Plots({ plots, ...shared }: Preview & { live?: boolean; fileStem?: string }): VNode {
  const card = (plot: Plot) =>
    html`
      <div class="card" key=${plot.name}>
        <${Figure} plot=${plot} ...${shared} />
      </div>
    `;
  return html`
    <section id="figures" tabindex="-1" hidden=${plots.length === 0}>
      <h2 class="visually-hidden">Figures</h2>
      <div class="plots">${plots.map(card)}</div>
    </section>
  `;
}
