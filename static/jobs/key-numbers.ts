import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { type ShownValue, shownValues } from "../../core/export/shown-result.ts";
import type { Result } from "../../core/results/result.ts";
import { WithGlossary } from "../help/with-glossary.ts";
import { h, html } from "../html.ts";
import { LabContext } from "../lib/lab.ts";

/** A result that was stored without `words` borrows them from a form's parameter of the same name. */
export function useShownValues(result: Result): ShownValue[] {
  const lab = useContext(LabContext);
  return shownValues(result).map((value) => {
    const borrowed = lab?.settingNamed(value.name, result.analysis)?.labels?.[value.text];
    return typeof borrowed === "string" ? { ...value, text: borrowed } : value;
  });
}

export function Numbers({ values, areKey }: { values: ShownValue[]; areKey?: boolean }): VNode {
  const entry = ({ title, text, unit, interval, note }: ShownValue) =>
    html`
      <div>
        <dt>${h(WithGlossary, { text: title })}</dt>
        <dd class="value ${text.length > 14 ? "long" : ""}">${text}${unit &&
          [" ", html`<small>${unit}</small>`]}${interval &&
          [" ", html`<small class="interval">(${interval})</small>`]}</dd>
        ${note && html`<dd class="hint">${h(WithGlossary, { text: note })}</dd>`}
      </div>
    `;
  return html`
    <dl class="numbers ${areKey ? "leading" : ""}">${values.map(entry)}</dl>
    ${values.some(({ interval }) => interval) &&
      html`<p class="hint small">In brackets: the 95% interval, unless a note says otherwise.</p>`}
  `;
}
