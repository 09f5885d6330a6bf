import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { html } from "../html.ts";

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Stipple`;
  }, [title]);
}

interface Props {
  title: string;
  lead?: ComponentChildren;
  /** Buttons that act on the whole page. */
  children?: ComponentChildren;
}

export function PageHeader({ title, lead, children }: Props): VNode {
  useTitle(title);
  return html`
    <header class="page-header">
      <div>
        <h1>${title}</h1>
        ${lead && html`<p class="lead">${lead}</p>`}
      </div>
      ${children && html`<div class="row">${children}</div>`}
    </header>
  `;
}
