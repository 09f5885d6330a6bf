import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";
import { isTicked } from "../form/inputs.ts";
import { html } from "../html.ts";

export function Checkbox(
  { value, onChange, children }: { value: boolean; onChange(value: boolean): void; children: ComponentChildren },
): VNode {
  const change = (event: Event) => onChange(isTicked(event));
  return html`<label class="tick"><input type="checkbox" checked=${value} onChange=${change} /><span>${children}</span></label>`;
}

interface SegmentsProps {
  label: string;
  /** The words for each value. */
  choices: Record<string, string>;
  value: string;
  onChange(value: string): void;
}

/** One of a few choices, all in view. */
export function Segments({ label, choices, value, onChange }: SegmentsProps): VNode {
  const name = useId();
  const segment = ([choice, words]: [string, string]) =>
    html`
      <label key=${choice}>
        <input type="radio" name=${name} checked=${choice === value} onChange=${() => onChange(choice)} />${words}
      </label>
    `;
  return html`<div class="segments" role="radiogroup" aria-label=${label}>${
    Object.entries(choices).map(segment)
  }</div>`;
}
