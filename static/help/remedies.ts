import type { VNode } from "preact";
import { html } from "../html.ts";
import type { FormProblem } from "../lib/request.ts";
import { remediesOf, type Remedy, useSettings } from "./wording.ts";

/** A button for each choice that would settle a refusal. */
export function Remedies(
  { problem, onChoose }: { problem: FormProblem; onChoose(remedy: Remedy): void },
): VNode | null {
  const buttons = remediesOf(problem, useSettings()).map((remedy) =>
    html`<button type="button" class="button small" onClick=${() => onChoose(remedy)}>${remedy.title}</button>`
  );
  return buttons.length > 0
    ? html`<div class="row remedies" role="group" aria-label="Ways to settle it">${buttons}</div>`
    : null;
}
