import type { VNode } from "preact";
import { Icon } from "../components/icon.ts";
import { h, html } from "../html.ts";
import { Field, Fields } from "./fields.ts";
import { TypedInput } from "./inputs.ts";
import { choicesOf, type ControlProps, type FormSchema, type FormValues, itemsOf, joinPath } from "./schema.ts";
import { parseScalar, showValue } from "./typed-values.ts";

function unlessEmpty<Value extends object>(value: Value): Value | undefined {
  return Object.keys(value).length > 0 ? value : undefined;
}

export function AddButton({ label, onClick }: { label: string; onClick(): void }): VNode {
  return html`<div><button type="button" class="button small" onClick=${onClick}>${
    h(Icon, { name: "plus" })
  }${label}</button></div>`;
}

export function RemoveButton({ what, onClick }: { what: string; onClick(): void }): VNode {
  return html`
    <button type="button" class="button small quiet" aria-label="Remove ${what}"
      onClick=${onClick}>${h(Icon, { name: "close" })}</button>
  `;
}

/** An object, or a record whose keys are all known. */
export function ObjectInput({ schema, value, onChange, path }: ControlProps<FormValues>): VNode {
  const keys = choicesOf(schema.propertyNames ?? {}) ?? [];
  const properties = schema.properties ??
    Object.fromEntries(
      keys.map(({ value, label }) => [value, { ...schema.additionalProperties as FormSchema, title: label }]),
    );
  const change = (next: FormValues) => onChange(unlessEmpty(next));
  return h(Fields, { schema: { ...schema, properties }, value, onChange: change, path });
}

/** A record with keys of the user's choosing, typed as "name = value, name = value". */
export function RecordInput(props: ControlProps<FormValues>): VNode {
  function parse(text: string): FormValues | undefined {
    const pairs = text.split(/[,;]/).filter((pair) => pair.trim()).map((pair) => pair.split(/[=:]/));
    const values = props.schema.additionalProperties as FormSchema;
    return unlessEmpty(
      Object.fromEntries(pairs.map(([key, ...rest]) => [key.trim(), parseScalar(rest.join("="), values) ?? null])),
    );
  }
  const show = (record?: FormValues) =>
    Object.entries(record ?? {}).map(([key, value]) => `${key} = ${showValue(value)}`).join(", ");
  return h(TypedInput, { ...props, parse, show, placeholder: "name = value, …" });
}

/** A list whose items are too big to share a line. */
export function RowsInput({ schema, value, onChange, path, attributes }: ControlProps<unknown[]>): VNode {
  const rows = value ?? schema.default as unknown[] | undefined ?? [], items = itemsOf(schema);
  const change = (next: unknown[]) => onChange(schema.default ? next : unlessEmpty(next));
  const row = (item: unknown, i: number) => {
    const title = `${items.title ?? String(attributes["aria-label"]).replace(/s$/, "")} ${i + 1}`;
    return html`
      <div class="list-row">
        ${h(Field, {
          schema: { ...items, title, description: undefined },
          path: joinPath(path, i),
          required: true,
          value: item ?? undefined,
          onChange: (next: unknown) => change(rows.with(i, next ?? null)),
        })}
        ${h(RemoveButton, { what: title, onClick: () => change(rows.toSpliced(i, 1)) })}
      </div>
    `;
  };
  const isFull = rows.length >= (schema.maxItems ?? Infinity);
  return html`
    ${rows.map(row)}
    ${!isFull &&
      h(AddButton, { label: rows.length > 0 ? "Add another" : "Add one", onClick: () => change([...rows, null]) })}
  `;
}
