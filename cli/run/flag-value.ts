import { OptionFile, parseJsonText, readJsonFile } from "./read-files.ts";
import { allows, alternatives, asSchema, choices, findKey, kindName, type Schema } from "./schema.ts";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** A comma that starts the next `key=`. Any other belongs to a value, as in `centre=0,0,radius=1`. */
const NEXT_PAIR = /,\s*(?=[\w-]+=)/;

function readList(text: string, { prefixItems, items }: Schema, flag: string): unknown[] {
  const item = asSchema(items);
  if (allows(item, "object") || item.type === "array") return [flagValue(text, item, flag)];
  if (text === "") return [];
  return text.split(",").map((part, i) => flagValue(part.trim(), asSchema(prefixItems?.[i] ?? item), flag));
}

/** `x=east,y=north`, or `thomas,sigma=0.02` where the schema has several named kinds. */
function readObject(text: string, kinds: Schema[], flag: string): Record<string, unknown> | undefined {
  const named = kinds.some((kind) => kindName(kind) !== undefined);
  const parts = text.split(NEXT_PAIR).map((part, i) => named && i === 0 && !part.includes("=") ? `name=${part}` : part);
  if (!parts.every((part) => /^[\w-]+=/.test(part))) return;
  const pairs = parts.map((part) => part.split(/=(.*)/s));
  const name = pairs.find(([key]) => key === "name")?.[1];
  const { properties = {}, additionalProperties } = kinds.find((kind) => kindName(kind) === name) ?? kinds[0];
  return Object.fromEntries(pairs.map(([given, value]) => {
    const key = findKey(Object.keys(properties), given);
    return [key ?? given, flagValue(value, asSchema(key ? properties[key] : additionalProperties), flag)];
  }));
}

function readScalar(text: string, forms: Schema[]): unknown {
  const choice = forms.flatMap((form) => choices(form) ?? []).find((value) => String(value) === text);
  if (choice !== undefined) return choice;
  const takes = (type: string) => forms.some((form) => !choices(form) && (form.type ?? type) === type);
  // Where text is allowed too, 007 is a label and not seven.
  const isLabel = takes("string") && /^0\d/.test(text);
  if ((takes("number") || takes("integer")) && NUMBER.test(text) && !isLabel) return Number(text);
  if (takes("boolean") && /^(true|false)$/.test(text)) return text === "true";
  if (takes("null") && text === "null") return null;
  if (takes("string")) return text;
}

/** Reads a flag's text as its schema asks. What fits no form stays text, for the analysis's own check to refuse. */
export function flagValue(text: string, schema: Schema, flag: string): unknown {
  const forms = alternatives(schema), list = forms.find((form) => form.type === "array");
  const objects = forms.filter((form) => form.type === "object");
  if (
    /^--(?:window|period)$/.test(flag) && /^[^[{=]*\.(?!json$|geojson$|e\d)[a-z]\w{1,6}$/i.test(text) && text[0] !== "@"
  ) {
    return new OptionFile(text);
  }
  if (list || objects.length > 0) {
    const isJson = /^\s*[[{]/.test(text), isFile = text.startsWith("@") || /^[^=]*\.(geo)?json$/i.test(text);
    if (isJson || isFile) {
      const value = isJson ? parseJsonText(text, flag) : readJsonFile(text.replace(/^@/, ""), flag);
      return objects.length === 0 && !Array.isArray(value) ? [value] : value;
    }
  }
  const scalar = readScalar(text, forms);
  if (scalar !== undefined) return scalar;
  return (objects.length > 0 ? readObject(text, objects, flag) : undefined) ??
    (list ? readList(text, list, flag) : text);
}
