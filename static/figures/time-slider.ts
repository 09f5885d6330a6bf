import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { MapModel, MapSelection } from "../../core/export/drawing/map-model.ts";
import { valueAt } from "../../core/export/drawing/scale.ts";
import { plural } from "../../core/text/format.ts";
import { textOf } from "../form/inputs.ts";
import { html } from "../html.ts";
import { formatOnAxis } from "./read-out.ts";

/** Into how many parts the whole time is divided, and the words for one part. */
const SPANS = [[1, "All the time"], [4, "A quarter of it"], [10, "A tenth of it"], [50, "A fiftieth of it"], [
  250,
  "A 250th of it",
]] as const;
const USUAL_PARTS = 10, STEPS_PER_PART = 4;

interface Props {
  times: NonNullable<MapModel["times"]>;
  period: MapSelection["period"];
  /** Of the points in view. */
  count: number;
  onChange(period: MapSelection["period"]): void;
}

/** Moves a stretch of time along the whole. */
export function TimeSlider({ times: { domain, title }, period, count, onChange }: Props): VNode {
  const [{ parts, share }, setPlace] = useState({ parts: 1, share: 0 });
  function move(parts: number, share: number): void {
    const from = share * (1 - 1 / parts), to = share === 1 ? domain.max : valueAt(domain, from + 1 / parts);
    setPlace({ parts, share });
    onChange(parts === 1 ? undefined : [valueAt(domain, from), to]);
  }
  const sliding = parts === 1 ? USUAL_PARTS : parts, steps = STEPS_PER_PART * (sliding - 1);
  const stretch = (period ?? [domain.min, domain.max]).map((end) => formatOnAxis(end, domain)).join(" to ");
  const slide = (event: Event) => move(sliding, Number(textOf(event)) / steps);
  const choose = (event: Event) => move(Number(textOf(event)), share);
  return html`
    <div class="figure-controls figure-time">
      <select aria-label="How much of the time to show" value=${parts} onChange=${choose}>
        ${SPANS.map(([value, words]) => html`<option value=${value}>${words}</option>`)}
      </select>
      <input type="range" max=${steps} value=${Math.round(share * steps)} aria-label=${title} aria-valuetext=${stretch}
        onInput=${slide} />
      <span class="figure-hint" role="status">${title}: ${stretch}. ${plural(count, "point")}.</span>
    </div>
  `;
}
