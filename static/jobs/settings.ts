import type { VNode } from "preact";
import type { Result } from "../../core/results/result.ts";
import { RowsTable } from "../components/rows-table.ts";
import { type FormSchema, itemsOf } from "../form/schema.ts";
import { h } from "../html.ts";
import { useLab } from "../lib/lab.ts";
import { humanise, spaceWords } from "../lib/words.ts";

const LONGEST = 160;

function inWords(value: unknown, schema: FormSchema = {}): string {
  if (value === undefined || value === null) return "–";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "object") return schema.labels?.[String(value)] ?? String(value);
  const item = { labels: schema.labels, ...itemsOf(schema) };
  const part = (inner: unknown) => typeof inner === "object" && inner ? `(${inWords(inner)})` : inWords(inner, item);
  const parts = Array.isArray(value)
    ? value.map(part)
    : Object.entries(value).map(([name, inner]) => `${spaceWords(name)} ${part(inner)}`);
  return parts.join(item.labels ? "; " : ", ") || "none";
}

/** A parameter's title, and then its value in each of the results, as the form would put them. */
export function settingRow(name: string, results: Result[], schema?: FormSchema): string[] {
  const own = schema?.properties?.[name];
  const values = results.map(({ params }) => inWords(params[name], own));
  return [
    own?.title ?? humanise(name),
    ...values.map((text) => text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text),
  ];
}

export function SettingsUsed({ result }: { result: Result }): VNode {
  const schema = useLab().analyses.get(result.analysis)?.params as FormSchema | undefined;
  const columns = ["Setting", "Value"].map((name) => ({ name, numeric: false }));
  const rows = Object.keys(result.params).filter((name) => name !== "exactOptions").map((name) =>
    settingRow(name, [result], schema)
  );
  return h(RowsTable, { label: "Settings used", columns, rows, format: String });
}
