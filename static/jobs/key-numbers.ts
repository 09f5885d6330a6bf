import type { VNode } from "preact";
import { formatCell } from "../../core/export/format-cell.ts";
import type { Cell, Result, ValueLabel } from "../../core/results/result.ts";
import type { FormSchema } from "../form/schema.ts";
import { html } from "../html.ts";
import { useLab } from "../lib/lab.ts";
import { humanise } from "../lib/words.ts";

const LEADING = 6;

export function summaryLabel({ labels }: Result, name: string): ValueLabel {
  return labels.summary[name] ?? { title: humanise(name) };
}

/** The summary, which comes in order of importance: the first few in view, and the rest folded. */
export function KeyNumbers({ result }: { result: Result }): VNode | null {
  const { analyses } = useLab(), entries = Object.entries(result.summary), others = entries.slice(LEADING);
  if (entries.length === 0) return null;
  // A result that was stored without `words` borrows them from a form's parameter of the same name.
  function inWords(name: string, value: Cell): string {
    if (typeof value !== "string") return formatCell(value);
    const borrowed = [...analyses.values()].map(({ params }) =>
      (params as FormSchema).properties?.[name]?.labels?.[value]
    );
    return summaryLabel(result, name).words ?? borrowed.find((label) => typeof label === "string") ?? value;
  }
  function entry([name, value]: [string, Cell]): VNode {
    const { title, unit, note } = summaryLabel(result, name), text = inWords(name, value);
    const suffix = unit && value !== null && [" ", html`<small>${unit}</small>`];
    return html`
      <div>
        <dt>${title}</dt>
        <dd class="value ${text.length > 12 ? "long" : ""}">${text}${suffix}</dd>
        ${note && html`<dd class="hint">${note}</dd>`}
      </div>
    `;
  }
  return html`
    <section class="card stack tight">
      <h2 class="visually-hidden">Key numbers</h2>
      <dl class="numbers leading" style=${{ maxWidth: `${14 * entries.length}rem` }}>${entries.slice(0, LEADING).map(
        entry,
      )}</dl>
      ${others.length > 0 && html`
        <details class="minor">
          <summary>${others.length} more</summary>
          <dl class="numbers">${others.map(entry)}</dl>
        </details>
      `}
    </section>
  `;
}
