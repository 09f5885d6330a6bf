import type { VNode } from "preact";
import { html } from "../html.ts";

/** The finding itself, which a headline states first and then qualifies. */
function leadOf(headline: string): string {
  const clause = /^.{6,90}?(?=: |\. |; | \()/.exec(headline) ?? /^.{25,90}?(?=, (?!\w = ))/.exec(headline);
  return headline.length <= 80 && !headline.includes("(") ? headline : clause?.[0] ?? "";
}

export function Headline({ text }: { text: string }): VNode {
  const lead = leadOf(text);
  return html`<h1 class=${text.length > 160 ? "long" : ""} aria-live="polite"><b>${lead}</b>${
    text.slice(lead.length)
  }</h1>`;
}
