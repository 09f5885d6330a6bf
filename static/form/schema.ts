import type { VNode } from "preact";
import { humanise } from "../lib/words.ts";

export type Scalar = string | number | boolean;
export type FormValues = Record<string, unknown>;
export type ModelKind = "points" | "events";

/** As much of JSON Schema as the analyses use, with the keywords that they add for forms. */
export interface FormSchema {
  type?: string | string[];
  title?: string;
  description?: string;
  default?: unknown;
  const?: Scalar;
  enum?: Scalar[];
  properties?: Record<string, FormSchema>;
  required?: string[];
  additionalProperties?: FormSchema | boolean;
  propertyNames?: FormSchema;
  items?: FormSchema | boolean;
  prefixItems?: FormSchema[];
  minItems?: number;
  maxItems?: number;
  anyOf?: FormSchema[];
  oneOf?: FormSchema[];
  /** Shown unfolded. */
  basic?: boolean;
  widget?: string;
  /** Words for the values of an enum. */
  labels?: Record<string, string>;
  /** Words for leaving it out. */
  blank?: string;
  /** The first is what a form starts from. */
  examples?: unknown[];
  /** Of a model: what it draws. */
  kind?: ModelKind;
  /** Of a parameter beside a model: the kind of model that needs it. */
  onlyFor?: ModelKind;
}

/** What every control is given. A value of `undefined` leaves the parameter out, so that its default holds. */
export interface ControlProps<Value = unknown> {
  schema: FormSchema;
  value: Value | undefined;
  onChange(value: Value | undefined): void;
  /** The dotted path by which an error names this parameter. */
  path: string;
  required?: boolean;
  /** The values of the parameters beside this one, defaults included. */
  siblings?: FormValues;
  /** For the control's own input: its id or label, and what describes it. */
  attributes: Record<string, unknown>;
}

export interface Control {
  /** Takes `ControlProps` of whatever value its schema promises. */
  Component(props: never): VNode;
  /**
   * One input takes a label; a tick box sits inside its label; several inputs, or whole fields, take a legend. A control
   * with its `own` layout labels itself.
   */
  layout: "input" | "tick" | "inputs" | "fields" | "own";
}

export function variantsOf(schema: FormSchema): FormSchema[] {
  const variants = schema.oneOf ?? schema.anyOf;
  return variants ? variants.flatMap(variantsOf).filter(({ type }) => type !== "null") : [schema];
}

export function itemsOf({ items }: FormSchema): FormSchema {
  return typeof items === "object" ? items : {};
}

export function isNumeric(schema: FormSchema): boolean {
  return [schema.type].flat().some((type) => type === "number" || type === "integer");
}

export function isScalar(schema: FormSchema): boolean {
  return variantsOf(schema).every((variant) => isNumeric(variant) || [variant.type].flat().includes("string"));
}

export interface MenuChoice {
  value: Scalar;
  label: string;
  /** The heading under which a menu lists it. */
  group?: string;
}

/** The values that a schema allows, where it lists them all. */
export function choicesOf(schema: FormSchema, labels = schema.labels): MenuChoice[] | undefined {
  const variants = variantsOf(schema);
  if (!variants.every((variant) => variant.enum || variant.const !== undefined)) return undefined;
  return variants.flatMap((variant) =>
    (variant.enum ?? [variant.const!]).map((value) => ({
      value,
      label: labels?.[String(value)] ?? (variant.enum ? undefined : variant.title) ?? humanise(String(value)),
    }))
  );
}

/** The property that tells a union's objects apart, such as a model's `name`. */
export function discriminatorOf(schema: FormSchema): string | undefined {
  if (!schema.oneOf && !schema.anyOf) return undefined;
  const variants = variantsOf(schema);
  return Object.keys(variants[0].properties ?? {})
    .find((key) => variants.every(({ properties }) => properties?.[key]?.const !== undefined));
}

/** The object of a tagged union that a value belongs to. */
export function chosenVariant(schema: FormSchema, value: unknown): FormSchema | undefined {
  const key = discriminatorOf(schema);
  if (!key) return undefined;
  return variantsOf(schema).find(({ properties }) =>
    properties![key].const === (value as FormValues | undefined)?.[key]
  );
}

export function withDefaults({ properties = {} }: FormSchema, values?: FormValues): FormValues {
  return { ...Object.fromEntries(Object.entries(properties).map(([name, one]) => [name, one.default])), ...values };
}

/** An object's schema with only some of its properties. */
export function pickProperties(schema: FormSchema, keep: (name: string) => boolean): FormSchema {
  return {
    ...schema,
    properties: Object.fromEntries(Object.entries(schema.properties ?? {}).filter(([name]) => keep(name))),
  };
}

export function withValue(values: FormValues | undefined, name: string, value: unknown): FormValues {
  const { [name]: _, ...others } = values ?? {};
  return value === undefined ? others : { ...values, [name]: value };
}

export function joinPath(path: string, name: string | number): string {
  return path ? `${path}.${name}` : String(name);
}

/** The values with one changed at a dotted path, in which a number stands for a place in a list. */
export function withValueAt(values: unknown, path: string, value: unknown): FormValues {
  const [name, ...rest] = path.split("."), own = (values as FormValues | undefined)?.[name];
  const next = rest.length > 0 ? withValueAt(own, rest.join("."), value) : value;
  if (!/^\d+$/.test(name)) return withValue(values as FormValues, name, next);
  const list = values as unknown[] | undefined ?? [], length = Math.max(list.length, Number(name) + 1);
  return Array.from({ length }, (_, i) => i === Number(name) ? next : list[i] ?? {}) as unknown as FormValues;
}
