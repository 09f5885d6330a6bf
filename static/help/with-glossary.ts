import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { html } from "../html.ts";
import { useGlossary } from "./glossary.ts";
import { useWording } from "./wording.ts";

/** A text in the dashboard's words. A press on any term of the glossary, where it first stands, explains it below. */
export function WithGlossary({ text }: { text: string }): VNode {
  const glossary = useGlossary(), worded = useWording()(text), [asked, setAsked] = useState<string>();
  if (!glossary) return html`${worded}`;
  const seen = new Set<string>(), entry = asked === undefined ? undefined : glossary.entryOf(asked);
  const parts = worded.split(glossary.terms).map((part, i) => {
    if (i % 2 === 0 || seen.has(glossary.entryOf(part).title)) return part;
    seen.add(glossary.entryOf(part).title);
    const toggle = () => setAsked(asked === part ? undefined : part);
    return html`<button type="button" class="term" aria-expanded=${asked === part} onClick=${toggle}>${part}</button>`;
  });
  return html`${parts}<span aria-live="polite">${
    entry && html`<span class="definition"><b>${entry.title}.</b> ${entry.text}</span>`
  }</span>`;
}
