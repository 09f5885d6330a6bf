import type { VNode } from "preact";
import type { Projection } from "../../core/export/drawing/paint-map.ts";
import { html } from "../html.ts";
import type { Navigation } from "./map-navigation.ts";
import { OVERLAYS } from "./map-overlays.ts";

export function ZoomButtons({ zoom, reset }: Navigation): VNode {
  return html`
    <span class="figure-buttons">
      <button type="button" class="button small quiet" aria-label="Zoom in" onClick=${() => zoom(2)}>+</button>
      <button type="button" class="button small quiet" aria-label="Zoom out" onClick=${() => zoom(0.5)}>−</button>
      <button type="button" class="button small quiet" onClick=${reset}>Show all</button>
    </span>
  `;
}

export function OverlayChoice({ chosen, choose }: { chosen: string[]; choose(labels: string[]): void }): VNode {
  const boxes = OVERLAYS.map(({ label }) => {
    const isOn = chosen.includes(label),
      toggle = () => choose(isOn ? chosen.filter((other) => other !== label) : [...chosen, label]);
    return html`<label><input type="checkbox" checked=${isOn} onChange=${toggle} />${label}</label>`;
  });
  return html`
    <details class="minor">
      <summary>Join the points</summary>
      <div>${boxes}</div>
    </details>
  `;
}

interface ProjectionProps {
  titles: string[];
  projection: Projection;
  choose(projection: Projection): void;
}

/** Choosing for one side the axis that the other has swaps the two. */
export function ProjectionChoice({ titles, projection, choose }: ProjectionProps): VNode[] {
  return ["Across", "Up"].map((name, side) => {
    const change = ({ currentTarget }: Event) => {
      const axis = Number((currentTarget as HTMLSelectElement).value);
      const other = projection[1 - side] === axis ? projection[side]! : projection[1 - side]!;
      choose(side === 0 ? [axis, other] : [other, axis]);
    };
    const options = titles.map((title, axis) => html`<option value=${axis}>${title}</option>`);
    return html`<label>${name}<select value=${projection[side]} onChange=${change}>${options}</select></label>`;
  });
}
