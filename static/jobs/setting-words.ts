import { selectionOf } from "../../core/data/filter-rows.ts";
import type { DataOptions } from "../../core/data/options.ts";
import { formatNumber, plural } from "../../core/text/format.ts";
import { type FormSchema, itemsOf, variantsOf } from "../form/schema.ts";
import { humanise, spaceWords } from "../lib/words.ts";

export interface WordedSetting {
  name: string;
  title: string;
  value: unknown;
  text: string;
}

const MAX_LENGTH = 200;

/** Of any GeoJSON, whose rings each end on their first corner again. */
function countCorners(node: unknown): number {
  if (typeof node !== "object" || node === null) return 0;
  if (Array.isArray(node) && typeof node[0]?.[0] === "number") return node.length - 1;
  return Object.entries(node).reduce((sum, [key, part]) => sum + (key === "properties" ? 0 : countCorners(part)), 0);
}

function describeWindow(window: object): string {
  if ("centre" in window && "radius" in window) {
    return `a disc of radius ${inWords(window.radius)} about (${inWords(window.centre)})`;
  }
  if (!Array.isArray(window)) return `an outline of ${plural(countCorners(window), "corner")}`;
  const side = (axis: number) =>
    `${"xyz"[axis] ?? `axis ${axis + 1}`} ${inWords(window[2 * axis])} to ${inWords(window[2 * axis + 1])}`;
  return Array.from({ length: window.length / 2 }, (_, axis) => side(axis)).join(", ");
}

function describeFields(fields: object, schema: FormSchema): string {
  const variants = variantsOf(schema), { name } = fields as { name?: unknown };
  const variant = variants.find(({ properties }) => properties?.name?.const === name && properties) ?? schema;
  const field = ([key, value]: [string, unknown]) => {
    const own = variant.properties?.[key], text = inWords(value, own, key);
    return key === "name" && own?.const ? variant.title ?? text : `${own?.title ?? spaceWords(key)}: ${text}`;
  };
  return Object.entries(fields).map(field).join("; ");
}

function inWords(value: unknown, schema: FormSchema = {}, name = ""): string {
  if (value === undefined || value === null) return "none";
  if (typeof value === "boolean") return value ? "yes" : "no";
  // Six figures tell settings apart, and spare the reader the tail of a default that was worked out.
  if (typeof value === "number" && !Number.isInteger(value)) return formatNumber(value, 6);
  if (typeof value !== "object") {
    const labels = schema.labels ?? variantsOf(schema).find(({ labels }) => labels)?.labels ?? {};
    return Object.hasOwn(labels, String(value)) ? labels[String(value)] : String(value);
  }
  if (name === "window") return describeWindow(value);
  if (name === "filter") return selectionOf({ filter: value as DataOptions["filter"] }).selection ?? "none";
  if (!Array.isArray(value)) return describeFields(value, schema) || "none";
  const item = { labels: schema.labels, ...itemsOf(schema) };
  const parts = value.map((part) =>
    typeof part === "object" && value.length > 1 ? `(${inWords(part, item)})` : inWords(part, item)
  );
  return parts.join(name === "period" ? " to " : item.labels ? "; " : ", ") || "none";
}

/** A result's parameters as the form would put them, with those of each input apart. */
export function settingsInWords(
  { exactOptions: _, inputOptions = [], ...params }: Record<string, unknown>,
  schema: FormSchema = {},
): WordedSetting[] {
  const word = (settings: object, { properties = {} }: FormSchema, input?: number) =>
    Object.entries(settings).map(([key, value]) => {
      const title = properties[key]?.title ?? humanise(key), text = inWords(value, properties[key], key);
      return {
        name: input ? "inputOptions" : key,
        title: input ? `${title} of input ${input}` : title,
        value,
        text: text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text,
      };
    });
  const ofInput = itemsOf(schema.properties?.inputOptions ?? {});
  return [
    ...word(params, schema),
    ...(inputOptions as object[]).flatMap((options, i) => word(options, ofInput, i + 1)),
  ];
}
