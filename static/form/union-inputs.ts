import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { h, html } from "../html.ts";
import { humanise } from "../lib/words.ts";
import { Field, FoldedFields } from "./fields.ts";
import { Menu } from "./inputs.ts";
import { Labelled } from "./labelled.ts";
import {
  chosenVariant,
  type ControlProps,
  discriminatorOf,
  type FormSchema,
  type FormValues,
  pickProperties,
  variantsOf,
} from "./schema.ts";

/** One of several objects that a key tells apart, such as the models. Each starts from its example. */
export function TaggedUnionInput({ schema, value: given, onChange, path, required }: ControlProps<FormValues>): VNode {
  const key = discriminatorOf(schema)!, value = given ?? schema.default as FormValues | undefined;
  const chosen = chosenVariant(schema, value);
  const choices = variantsOf(schema).map(({ properties, title, kind }) => {
    const tag = properties![key].const!;
    return { value: tag, label: title ?? humanise(String(tag)), group: kind && humanise(kind) };
  });
  function choose(tag?: string): void {
    const example = chosenVariant(schema, { [key]: tag })?.examples?.[0] as FormValues | undefined;
    onChange(tag === undefined ? undefined : { [key]: tag, ...example });
  }
  const blank = schema.default ? undefined : required ? "Choose…" : "Automatic";
  const menu = (attributes: ControlProps["attributes"]) =>
    h(Menu, { attributes, choices, blank, value: value?.[key] as string | undefined, onChange: choose });
  const own = chosen && pickProperties(chosen, (name) => name !== key), more = "More settings of this model";
  return html`
    <div class="stack loose whole">
      ${h(Labelled, { title: schema.title ?? "", help: chosen?.description, path, exact: true }, menu)}
      ${own && html`
        <div class="nested" key=${value![key]}>
          ${h(FoldedFields, { more, schema: own, value, onChange, path })}
        </div>
      `}
    </div>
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

function fits({ type }: FormSchema, value: unknown): boolean {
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
    ${h(Menu, {
      attributes: {
        "aria-label": `${attributes["aria-label"]}: given as`,
      },
      choices,
      value: index,
      onChange: choose,
    })}
    ${h(Field, {
      key: index,
      ...props,
      name: "value",
      path,
      schema: { labels: schema.labels, default: fallback, ...variants[index] },
    })}
  `;
}
