import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Icon } from "../components/icon.ts";
import { html } from "../html.ts";
import { humanise } from "../lib/words.ts";
import { Field, Fields, FoldedFields } from "./fields.ts";
import { Menu, TypedInput } from "./inputs.ts";
import { Labelled } from "./labelled.ts";
import {
  choicesOf,
  type ControlProps,
  discriminatorOf,
  itemsOf,
  joinPath,
  pickProperties,
  type Schema,
  type Values,
  variantsOf,
} from "./schema.ts";
import { parseScalar, showValue } from "./typed-values.ts";

function unlessEmpty<Value extends object>(value: Value): Value | undefined {
  return Object.keys(value).length > 0 ? value : undefined;
}

export function AddButton({ label, onClick }: { label: string; onClick(): void }): VNode {
  return html`<div><button type="button" class="button small" onClick=${onClick}><${Icon} name="plus" />${label}</button></div>`;
}

export function RemoveButton({ what, onClick }: { what: string; onClick(): void }): VNode {
  return html`
    <button type="button" class="button small quiet" aria-label="Remove ${what}"
      onClick=${onClick}><${Icon} name="close" /></button>
  `;
}

/** An object, or a record whose keys are all known. */
export function ObjectInput({ schema, value, onChange, path }: ControlProps<Values>): VNode {
  const keys = choicesOf(schema.propertyNames ?? {}) ?? [];
  const properties = schema.properties ??
    Object.fromEntries(
      keys.map(({ value, label }) => [value, { ...schema.additionalProperties as Schema, title: label }]),
    );
  const change = (next: Values) => onChange(unlessEmpty(next));
  return html`<${Fields} schema=${{ ...schema, properties }} value=${value} onChange=${change} path=${path} />`;
}

/** A record with keys of the user's choosing, typed as "name = value, name = value". */
export function RecordInput(props: ControlProps<Values>): VNode {
  function parse(text: string): Values | undefined {
    const pairs = text.split(/[,;]/).filter((pair) => pair.trim()).map((pair) => pair.split(/[=:]/));
    const values = props.schema.additionalProperties as Schema;
    return unlessEmpty(
      Object.fromEntries(pairs.map(([key, ...rest]) => [key.trim(), parseScalar(rest.join("="), values) ?? null])),
    );
  }
  const show = (record?: Values) =>
    Object.entries(record ?? {}).map(([key, value]) => `${key} = ${showValue(value)}`).join(", ");
  return html`<${TypedInput} ...${props} parse=${parse} show=${show} placeholder="name = value, …" />`;
}

/** A list whose items are too big to share a line. */
export function RowsInput({ schema, value, onChange, path, attributes }: ControlProps<unknown[]>): VNode {
  const rows = value ?? schema.default as unknown[] | undefined ?? [], items = itemsOf(schema);
  const change = (next: unknown[]) => onChange(schema.default ? next : unlessEmpty(next));
  const row = (item: unknown, i: number) => {
    const title = `${items.title ?? attributes["aria-label"]} ${i + 1}`;
    return html`
      <div class="list-row">
        <${Field}
          schema=${{ ...items, title, description: undefined }}
          path=${joinPath(path, i)}
          required
          value=${item ?? undefined}
          onChange=${(next: unknown) => change(rows.with(i, next ?? null))}
        />
        <${RemoveButton} what=${title} onClick=${() => change(rows.toSpliced(i, 1))} />
      </div>
    `;
  };
  const isFull = rows.length >= (schema.maxItems ?? Infinity);
  return html`
    ${rows.map(row)}
    ${!isFull &&
      html`<${AddButton} label=${rows.length > 0 ? "Add another" : "Add one"} onClick=${() =>
        change([...rows, null])} />`}
  `;
}

/** One of several objects that a key tells apart, such as the models. */
export function TaggedUnionInput(
  { schema, value: given, onChange, path, required, attributes }: ControlProps<Values>,
): VNode {
  const key = discriminatorOf(schema)!,
    variants = variantsOf(schema),
    value = given ?? schema.default as Values | undefined;
  const tagOf = (variant: Schema) => variant.properties![key].const!;
  const chosen = variants.find((variant) => tagOf(variant) === value?.[key]);
  const choices = variants.map((variant) => ({
    value: tagOf(variant),
    label: variant.title ?? humanise(String(tagOf(variant))),
  }));
  const menu = (own: ControlProps["attributes"]) =>
    html`
      <${Menu}
        attributes=${own}
        choices=${choices}
        blank=${schema.default ? undefined : required ? "Choose…" : "Automatic"}
        value=${value?.[key]}
        onChange=${(tag: unknown) => onChange(tag === undefined ? undefined : { [key]: tag })}
      />
    `;
  const title = `Kind of ${String(attributes["aria-label"]).toLowerCase()}`;
  return html`
    <${Labelled} title=${title} help=${chosen?.description} path=${joinPath(path, key)}>${menu}</${Labelled}>
    ${chosen && html`
      <${FoldedFields}
        key=${tagOf(chosen)}
        more="More settings of this kind"
        schema=${pickProperties(chosen, (name) => name !== key)}
        value=${value}
        onChange=${onChange}
        path=${path}
      />
    `}
  `;
}

const SHAPES: Record<string, string> = {
  array: "A list",
  object: "In detail",
  number: "A number",
  integer: "A whole number",
  boolean: "Yes or no",
  string: "By name",
};

function fits({ type }: Schema, value: unknown): boolean {
  return (type === "integer" ? "number" : type) === (Array.isArray(value) ? "array" : typeof value);
}

/** Any other union: first which shape the value has, then the value. */
export function UnionInput({ schema, path, attributes, ...props }: ControlProps): VNode {
  const variants = variantsOf(schema), start = props.value ?? schema.default;
  const [index, setIndex] = useState(Math.max(0, variants.findIndex((variant) => fits(variant, start))));
  const choices = variants.map(({ title, type }, value) => ({ value, label: title ?? SHAPES[String(type)] }));
  function choose(next: number): void {
    setIndex(next);
    props.onChange(undefined);
  }
  const fallback = fits(variants[index], schema.default) ? schema.default : undefined;
  return html`
    <${Menu} attributes=${{
      "aria-label": `${attributes["aria-label"]}: given as`,
    }} choices=${choices} value=${index} onChange=${choose} />
    <${Field} key=${index} ...${props} name="value" path=${path}
      schema=${{ labels: schema.labels, default: fallback, ...variants[index] }} />
  `;
}
