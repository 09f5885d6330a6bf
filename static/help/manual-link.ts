import type { VNode } from "preact";
import { html } from "../html.ts";
import { link } from "../lib/route.ts";

/** Leads to the manual's page on an analysis. */
export function ManualLink({ analysis }: { analysis: string }): VNode {
  return html`<a href=${link("manual", { about: analysis })}>About this method</a>`;
}
