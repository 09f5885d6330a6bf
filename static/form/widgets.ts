import type { VNode } from "preact";
import { useContext, useLayoutEffect } from "preact/hooks";
import { html } from "../html.ts";
import { useLab } from "../lib/lab.ts";
import { FormContext } from "./context.ts";
import { FoldedFields } from "./fields.ts";
import { ChoiceInput, Menu, TypedInput } from "./inputs.ts";
import { type ControlProps, pickProperties, type Schema, type Values } from "./schema.ts";

export function ColumnInput(props: ControlProps<string>): VNode {
  const choices = (useContext(FormContext).columns ?? []).map(({ name }) => ({ value: name, label: name }));
  return html`<${Menu} ...${props} choices=${choices} blank=${props.required ? "Choose…" : "None"} />`;
}

export function AnalysisInput(props: ControlProps<string>): VNode {
  const labels = Object.fromEntries([...useLab().analyses.values()].map(({ name, title }) => [name, title]));
  return html`<${ChoiceInput} ...${props} schema=${{ ...props.schema, labels }} />`;
}

/** The form of the analysis that the parameter `analysis` beside this one names. */
export function AnalysisParamsInput({ value, onChange, path, siblings }: ControlProps<Values>): VNode {
  const inner = useLab().analyses.get(String(siblings?.analysis));
  const isStale = inner && Object.keys(value ?? {}).some((name) => !inner.ownParams.includes(name));
  // Settings of the analysis that was chosen before would have no field here, and so could never be cleared.
  useLayoutEffect(() => {
    if (isStale) onChange(undefined);
  }, [isStale]);
  if (!inner) return html`<p class="hint">Choose an analysis, and its settings appear here.</p>`;
  const schema = pickProperties(inner.params as Schema, (name) => inner.ownParams.includes(name));
  return html`
    <${FoldedFields} key=${inner.name} more="More settings of this analysis" schema=${schema} value=${value}
      onChange=${onChange} path=${path} />
  `;
}

/** A text for each of the job's files. */
export function PerFileInput({ value, onChange, attributes }: ControlProps<(string | null)[]>): VNode {
  const names = useContext(FormContext).fileNames ?? [];
  if (names.length < 2 && !value) return html`<p class="hint">Add more datasets above to fill this in.</p>`;
  function change(index: number, text?: string): void {
    const next = names.map((_, i) => (i === index ? text : value?.[i]) ?? null);
    onChange(next.some((one) => one !== null) ? next : undefined);
  }
  const row = (name: string, i: number) =>
    html`
      <label class="inline">
        <span>${name}</span>
        <${TypedInput}
          attributes=${{ ...attributes, "aria-label": `${attributes["aria-label"]}: ${name}` }}
          value=${value?.[i]}
          parse=${(text: string) => text.trim() || undefined}
          onChange=${(text?: string) => change(i, text)}
        />
      </label>
    `;
  return html`<div class="stack tight">${names.map(row)}</div>`;
}
