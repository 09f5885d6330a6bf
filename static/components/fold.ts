import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { html } from "../html.ts";

interface Props {
  title: string;
  /** A few words after the title. */
  aside?: string;
  startsOpen?: boolean;
  /** Links that stand beside the title, open or shut. */
  actions?: ComponentChildren;
  /** Called only while it is open, for what it holds may be costly. */
  children(): ComponentChildren;
}

export function Fold({ title, aside, startsOpen = false, actions, children }: Props): VNode {
  const [isOpen, setOpen] = useState(startsOpen),
    toggle = (event: Event) => setOpen((event.target as HTMLDetailsElement).open);
  return html`
    <div class="fold">
      <details open=${isOpen} onToggle=${toggle}>
        <summary>${title} ${aside && html`<span class="hint">${aside}</span>`}</summary>
        ${isOpen && html`<div class="stack tight">${children()}</div>`}
      </details>
      ${actions && html`<div class="row">${actions}</div>`}
    </div>
  `;
}
