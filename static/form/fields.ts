import type { VNode } from "preact";
import { h, html } from "../html.ts";
import { humanise } from "../lib/words.ts";
import { controlFor } from "./control-for.ts";
import { Labelled } from "./labelled.ts";
import { type ControlProps, type FormValues, joinPath, withDefaults, withValue } from "./schema.ts";

type FieldProps = Omit<ControlProps, "attributes"> & {
  /** Stands in for a title that the schema lacks. */
  name?: string;
};

export function Field({ name = "", ...props }: FieldProps): VNode {
  const { schema, path } = props, { layout, ...chosen } = controlFor(schema);
  const Component = chosen.Component as (props: ControlProps) => VNode;
  const title = schema.title ?? humanise(name);
  if (layout === "own") return h(Component, { ...props, schema: { ...schema, title }, attributes: {} });
  const control = (attributes: ControlProps["attributes"]) => h(Component, { ...props, attributes });
  return h(Labelled, { title, help: schema.description, path, layout }, control);
}

type FieldsProps = Pick<ControlProps<FormValues>, "schema" | "value" | "path"> & { onChange(values: FormValues): void };

/** A field for each property of an object. */
export function Fields({ schema, value, onChange, path }: FieldsProps): VNode | null {
  const fields = Object.entries(schema.properties ?? {}).map(([name, property]) =>
    h(Field, {
      key: name,
      name,
      schema: property,
      path: joinPath(path, name),
      required: schema.required?.includes(name),
      siblings: withDefaults(schema, value),
      value: value?.[name],
      onChange: (next: unknown) => onChange(withValue(value, name, next)),
    })
  );
  return fields.length > 0 ? html`<div class="field-grid">${fields}</div>` : null;
}

/** The basic and the required properties, with the others folded away under `more`. */
export function FoldedFields({ more, ...props }: FieldsProps & { more: string }): VNode {
  const { schema, value } = props, entries = Object.entries(schema.properties ?? {});
  const { shown = [], folded = [] } = Object.groupBy(
    entries,
    ([name, { basic }]) => basic || schema.required?.includes(name) ? "shown" : "folded",
  );
  const fieldsOf = (part: typeof entries) =>
    h(Fields, { ...props, schema: { ...schema, properties: Object.fromEntries(part) } });
  const changed = folded.filter(([name]) => value?.[name] !== undefined).length;
  return html`
    ${fieldsOf(shown)}
    ${folded.length > 0 && html`
      <details>
        <summary>${more} ${changed > 0 && html`<span class="badge">${changed} set</span>`}</summary>
        ${fieldsOf(folded)}
      </details>
    `}
  `;
}
