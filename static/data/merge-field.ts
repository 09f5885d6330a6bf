import type { VNode } from "preact";
import { formatQuantity, plural } from "../../core/text/format.ts";
import { Segments } from "../components/checkbox.ts";
import { Labelled } from "../form/labelled.ts";
import { NumberBox } from "../form/window-input.ts";
import { h, html } from "../html.ts";
import type { OptionProps } from "./option-fields.ts";

const HELP =
  "Sightings that lie within a distance and a number of frames of each other are replaced by their mean, so " +
  "that a molecule that blinks counts once.";

export function MergeField({ inspection: { pattern }, options: { merge }, saved, change, pathTo }: OptionProps): VNode {
  const { mergeRule, unit } = pattern ?? {};
  const starts = { none: undefined, auto: "auto", rule: mergeRule ?? { distance: null, frames: null } };
  const box = (part: "distance" | "frames", label: string) =>
    typeof merge === "object" &&
    h(NumberBox, { label, value: merge[part], onChange: (next) => change({ merge: { ...merge, [part]: next } }) });
  const control = () =>
    html`
      ${h(Segments, {
        label: "How to merge",
        // A run can change a dataset's merging, but not take it away.
        choices: { ...!saved?.merge && { none: "Keep each" }, auto: "Automatic", rule: "By my own limits" },
        value: typeof merge === "object" ? "rule" : merge ?? "none",
        onChange: (choice) => change({ merge: starts[choice as keyof typeof starts] }),
      })}
      ${typeof merge === "object" &&
        html`<div class="inline">${box("distance", unit ? `Distance (${unit})` : "Distance")}${
          box("frames", "Frames")
        }</div>`}
      ${merge === "auto" && mergeRule && html`
        <p class="finding" role="status">Within ${formatQuantity(mergeRule.distance, unit)} and ${plural(
          mergeRule.frames,
          "frame",
        )}.</p>
      `}
    `;
  return h(Labelled, { title: "Merge sightings", help: HELP, path: pathTo("merge"), layout: "inputs" }, control);
}
