import type { VNode } from "preact";
import { useContext, useId } from "preact/hooks";
import { plural } from "../../core/text/format.ts";
import { h, html } from "../html.ts";
import { useLab } from "../lib/lab.ts";
import { FormContext } from "./context.ts";
import { FoldedFields } from "./fields.ts";
import { ChoiceInput, Menu, TypedInput } from "./inputs.ts";
import { type ControlProps, type FormSchema, type FormValues, pickProperties } from "./schema.ts";

const VALUES_SHOWN = 4;

/** A column that sorts rows into groups. Its first values show whether it is the one that was meant. */
export function ColumnInput(props: ControlProps<string>): VNode {
  const { columns = [] } = useContext(FormContext), { values } = columns.find(({ name }) => name === props.value) ?? {};
  const choices = columns.map(({ name }) => ({ value: name, label: name }));
  const sample = values && `${values.slice(0, VALUES_SHOWN).join(", ")}${values.length > VALUES_SHOWN ? ", …" : ""}`;
  return html`
    ${h(Menu, { ...props, choices, blank: props.required ? "Choose…" : "None" })}
    ${values && html`<p class="finding" role="status">${plural(values.length, "value")}: ${sample}</p>`}
  `;
}

/** One of the main dataset's types. Where they are not known, it is typed. */
export function TypeInput(props: ControlProps<string>): VNode {
  const { types } = useContext(FormContext), blank = props.required ? "Choose…" : props.schema.blank ?? "Automatic";
  if (!types) return h(TypedInput, { ...props, parse: (text) => text.trim() || undefined, placeholder: blank });
  return h(Menu, { ...props, choices: types.map((name) => ({ value: name, label: name })), blank });
}

/** One such column, or several whose values together make the groups. */
export function ColumnsInput(props: ControlProps<string | string[]>): VNode {
  const chosen = [props.value ?? []].flat(), { columns = [] } = useContext(FormContext);
  function change(index: number, name?: string): void {
    const next = [...new Set(chosen.toSpliced(index, 1, ...name === undefined ? [] : [name]))];
    props.onChange(next.length > 1 ? next : next[0]);
  }
  const menu = (value: string | undefined, i: number) => {
    const own = { ...props, value, onChange: (name?: string) => change(i, name) };
    if (i === 0) return h(ColumnInput, own);
    const input = h(ColumnInput, { ...own, attributes: { "aria-label": `And by column ${i + 1}` } });
    return html`<span class="hint">And by</span>${input}`;
  };
  return html`${(chosen.length < columns.length || chosen.length === 0 ? [...chosen, undefined] : chosen).map(menu)}`;
}

export function AnalysisInput(props: ControlProps<string>): VNode {
  const labels = Object.fromEntries([...useLab().analyses.values()].map(({ name, title }) => [name, title]));
  return h(ChoiceInput, { ...props, schema: { ...props.schema, labels } });
}

/** The form of the analysis that the parameter `analysis` beside this one names. */
export function AnalysisParamsInput({ value, onChange, path, siblings }: ControlProps<FormValues>): VNode {
  const inner = useLab().analyses.get(String(siblings?.analysis));
  if (!inner) return html`<p class="hint whole">Choose an analysis, and its settings appear here.</p>`;
  const schema = pickProperties(inner.params as FormSchema, (name) => inner.ownParams.includes(name));
  const more = "More settings of this analysis";
  return html`
    <div class="nested whole" key=${inner.name}>
      <p class="hint">${inner.description}</p>
      ${h(FoldedFields, { more, schema, value, onChange, path })}
    </div>
  `;
}

/** "control_03.csv" becomes "control". */
function withoutNumbering(fileName: string): string {
  return fileName.replace(/\.[a-z]\w*$/i, "").replace(/[\s_.(-]*\d+\)?$/, "") || fileName;
}

/** A text for each of the job's files. */
export function PerFileInput({ value, onChange, attributes }: ControlProps<(string | null)[]>): VNode {
  const names = useContext(FormContext).fileNames ?? [], list = useId();
  function change(index: number, text?: string): void {
    const next = names.map((_, i) => (i === index ? text : value?.[i]) ?? null);
    onChange(next.some((one) => one !== null) ? next : undefined);
  }
  const row = (name: string, i: number) =>
    html`
      <label class="inline">
        <span>${name}</span>
        ${h(TypedInput, {
          attributes: { ...attributes, list, "aria-label": `${attributes["aria-label"]}: ${name}` },
          value: value?.[i],
          parse: (text: string) => text.trim() || undefined,
          onChange: (text?: string) => change(i, text),
        })}
      </label>
    `;
  const guesses = names.map(withoutNumbering), guessed = new Set(guesses).size, guess = () => onChange(guesses);
  const suggestions = [...new Set(value)].filter(Boolean).map((text) => html`<option value=${text} />`);
  return html`
    <div class="stack tight">
      ${names.map(row)}
      <datalist id=${list}>${suggestions}</datalist>
      ${guessed > 1 && guessed < names.length && html`
        <button type="button" class="link" onClick=${guess}>Fill these in from the names of the files</button>
      `}
    </div>
  `;
}
