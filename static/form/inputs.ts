import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { h, html } from "../html.ts";
import { choicesOf, type ControlProps, itemsOf, type MenuChoice, type Scalar, variantsOf } from "./schema.ts";
import { parseList, parseScalar, showValue } from "./typed-values.ts";

export function textOf(event: Event): string {
  return (event.target as HTMLInputElement).value;
}

export function isTicked(event: Event): boolean {
  return (event.target as HTMLInputElement).checked;
}

interface TypedProps extends Pick<ControlProps, "value" | "onChange"> {
  attributes?: ControlProps["attributes"];
  parse(text: string): unknown;
  show?(value: unknown): string;
  placeholder?: string;
  tag?: "input" | "textarea";
}

/** Keeps what was typed for as long as it means the value, so that "0." does not turn into "0" under the cursor. */
export function TypedInput(props: TypedProps): VNode {
  const { value, onChange, attributes, parse, show = showValue, placeholder, tag = "input" } = props;
  const [typed, setTyped] = useState<string>();
  const isCurrent = typed !== undefined && JSON.stringify(parse(typed)) === JSON.stringify(value ?? undefined);
  function change(event: Event): void {
    setTyped(textOf(event));
    onChange(parse(textOf(event)));
  }
  const text = isCurrent ? typed : show(value);
  // On leaving, the box shows how it was understood.
  const events = { onInput: change, onBlur: () => setTyped(undefined) };
  const all = { autocomplete: "off", placeholder, ...attributes, value: text, ...events };
  return tag === "input" ? html`<input ...${all} />` : html`<textarea ...${all} />`;
}

function placeholderOf({ schema, required }: ControlProps): string {
  if (schema.default !== undefined) return showValue(schema.default) || "None";
  return required ? "" : schema.blank ?? "Automatic";
}

export function ScalarInput(props: ControlProps): VNode {
  const parse = (text: string) => parseScalar(text, props.schema);
  return h(TypedInput, { ...props, parse, placeholder: placeholderOf(props) });
}

/** A list on one line. Where the schema takes one value or a list, a single value is sent as such. */
export function ListInput(props: ControlProps): VNode {
  const variants = variantsOf(props.schema), list = variants.find(({ type }) => type === "array")!;
  function parse(text: string): unknown {
    const values = parseList(text, itemsOf(list));
    return values?.length === 1 && variants.length > 1 ? values[0] : values;
  }
  const placeholder = placeholderOf(props) || "Values, parted by commas";
  return h(TypedInput, { ...props, parse, placeholder });
}

/** The last resort, for a schema that says nothing of its value's shape. */
export function JsonInput(props: ControlProps): VNode {
  function parse(text: string): unknown {
    try {
      return JSON.parse(text);
    } catch {
      return text.trim() || undefined;
    }
  }
  const show = (value: unknown) => JSON.stringify(value) ?? "";
  return h(TypedInput, { ...props, tag: "textarea", parse, show });
}

interface MenuProps extends Pick<ControlProps<Scalar>, "value" | "onChange" | "attributes"> {
  choices: MenuChoice[];
  /** The words for choosing nothing, where that is allowed. */
  blank?: string;
}

export function Menu({ choices, blank, value, onChange, attributes }: MenuProps): VNode {
  const isListed = value === undefined || choices.some((choice) => choice.value === value);
  const all = (isListed ? choices : [...choices, { value, label: String(value) }])
    .filter((choice) => choice.label !== blank || choice.value === value);
  const change = (event: Event) => onChange(all.find((choice) => String(choice.value) === textOf(event))?.value);
  const option = ({ value, label }: MenuChoice) => html`<option value=${String(value)}>${label}</option>`;
  const groups = Map.groupBy(all, ({ group }) => group);
  const options = groups.size === 1
    ? all.map(option)
    : Array.from(groups, ([group, own]) => html`<optgroup label=${group}>${own.map(option)}</optgroup>`);
  return html`
    <select class=${all.some(({ label }) => label.length > 26) ? "long" : ""} ...${attributes} value=${String(
      value ?? "",
    )} onChange=${change}>
      ${blank && html`<option value="">${blank}</option>`}
      ${options}
    </select>
  `;
}

const YES_OR_NO: MenuChoice[] = [{ value: true, label: "Yes" }, { value: false, label: "No" }];

export function ChoiceInput(props: ControlProps<Scalar>): VNode {
  const { schema, value, required } = props;
  const blank = schema.default !== undefined ? undefined : required ? "Choose…" : schema.blank ?? "Automatic";
  const choices = choicesOf(schema) ?? YES_OR_NO;
  return h(Menu, { ...props, choices, blank, value: value ?? schema.default as Scalar | undefined });
}

export function TickInput({ schema, value, onChange, attributes }: ControlProps<boolean>): VNode {
  const change = (event: Event) => onChange(isTicked(event));
  return html`<input type="checkbox" ...${attributes} checked=${value ?? schema.default} onChange=${change} />`;
}

/** Any number of a list's choices. With none ticked and no default, the parameter is left out. */
export function TickList(
  { schema, value, onChange }: Pick<ControlProps<Scalar[] | Scalar>, "schema" | "value" | "onChange">,
): VNode {
  const list = variantsOf(schema).find(({ type }) => type === "array")!, items = itemsOf(list);
  const choices = choicesOf(items, schema.labels ?? items.labels)!, ticked = [value ?? schema.default ?? []].flat();
  function toggle(changed: Scalar, isOn: boolean): void {
    const next = choices.map(({ value }) => value).filter((one) => one === changed ? isOn : ticked.includes(one));
    onChange(next.length > 0 || schema.default ? next : undefined);
  }
  const box = ({ value, label }: MenuChoice) =>
    html`
      <label class="tick chip">
        <input type="checkbox" checked=${ticked.includes(value)} onChange=${(e: Event) => toggle(value, isTicked(e))} />
        ${label}
      </label>
    `;
  return html`<div class="row">${choices.map(box)}</div>`;
}

/** A fixed number of values side by side; a pair reads "from … to …". */
export function TupleInput({ schema, value, onChange, attributes }: ControlProps<unknown[]>): VNode {
  const parts = schema.prefixItems!, defaults = schema.default as unknown[] | undefined;
  function change(index: number, part: unknown): void {
    const next = parts.map((_, i) => (i === index ? part : value?.[i]) ?? null);
    onChange(next.some((one) => one !== null) ? next : undefined);
  }
  const input = (part: ControlProps["schema"], i: number) => {
    const name = part.title ?? (parts.length === 2 ? ["From", "To"][i] : `Number ${i + 1}`);
    return h(TypedInput, {
      value: value?.[i],
      placeholder: showValue(defaults?.[i]) || name,
      parse: (text: string) => parseScalar(text, part),
      onChange: (next: unknown) => change(i, next),
      attributes: { ...attributes, "aria-label": `${attributes["aria-label"]}: ${name.toLowerCase()}` },
    });
  };
  return html`<div class="inline">${parts.map(input)}</div>`;
}
