import type { VNode } from "preact";
import type { Result } from "../../core/results/result.ts";
import { RowsTable } from "../components/rows-table.ts";
import type { FormSchema } from "../form/schema.ts";
import { h } from "../html.ts";
import { useLab } from "../lib/lab.ts";
import { settingsInWords } from "./setting-words.ts";

export function SettingsUsed({ result }: { result: Result }): VNode {
  const schema = useLab().analyses.get(result.analysis)?.params as FormSchema | undefined;
  const columns = ["Setting", "Value"].map((name) => ({ name, numeric: false }));
  const rows = settingsInWords(result.params, schema).map(({ title, text }) => [title, text]);
  return h(RowsTable, { label: "Settings used", columns, rows, format: String });
}
