import type { VNode } from "preact";
import { textOf } from "../form/inputs.ts";
import { html } from "../html.ts";

/** How long typing must pause before a list is fetched again, in milliseconds. */
export const TYPING_PAUSE = 200;

export function SearchBox(
  { label, value, onChange }: { label: string; value: string; onChange(text: string): void },
): VNode {
  const change = (event: Event) => onChange(textOf(event));
  // In a dialog that a form has opened, Enter would submit that form.
  const ignoreEnter = (event: KeyboardEvent) => event.key === "Enter" && event.preventDefault();
  return html`
    <input onKeyDown=${ignoreEnter} type="search" class="search" maxlength="200" aria-label=${label} placeholder=${label}
      value=${value} onInput=${change} />
  `;
}
