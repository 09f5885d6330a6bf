import { formatCell } from "../../core/export/format-cell.ts";
import { shownValues, valueInFull } from "../../core/export/shown-result.ts";
import { plural } from "../../core/text/format.ts";
import { type Result, rowCount, type Table } from "../../core/results/result.ts";
import { columns, printable, terminalWidth, wrap } from "../terminal.ts";

/** The first table is the one that a result is about, such as a batch's row for each group. */
const MAX_ROWS_OF_FIRST = 40, MAX_ROWS = 12;
const FEWEST_COLUMNS_SHOWN = 3;

/** A heading and aligned rows, or nothing for a table too large to take in at a glance. */
function layOut(title: string, table: Table, mostRows: number): string | undefined {
  if (rowCount(table) === 0 || rowCount(table) > mostRows) return;
  const filled = Object.entries(table).filter(([, cells]) => cells.some((cell) => cell !== null));
  if (filled.length === 0) return;
  const padded = filled.map(([name, cells]) => {
    const texts = [name, ...cells.map((cell) => formatCell(cell))];
    const width = Math.max(...texts.map((text) => text.length));
    const isNumeric = cells.some((cell) => typeof cell === "number");
    return texts.map((text) => isNumeric ? text.padStart(width) : text.padEnd(width));
  });
  let used = 0;
  const fitting = padded.filter(([name]) => (used += 2 + name.length) <= terminalWidth());
  if (fitting.length < Math.min(padded.length, FEWEST_COLUMNS_SHOWN)) return;
  const note = fitting.length < padded.length ? ` (the first ${fitting.length} of ${padded.length} columns)` : "";
  const lines = fitting[0].map((_, row) => `  ${fitting.map((column) => column[row]).join("  ")}`.trimEnd());
  return [`${title}${note}:`, ...lines].join("\n");
}

/** A result for people to read. `saved` says that its files are being written as well. */
export function summarise(result: Result, { saved = false } = {}): string {
  const { headline, findings = [], tables, labels, params } = result, values = shownValues(result);
  const entries = values.toSorted((a, b) => Number(b.isKey) - Number(a.isKey)).map((
    value,
  ) => [value.title, valueInFull(value)]);
  const shown: string[] = [], listed: string[][] = [];
  for (const [name, table] of Object.entries(tables)) {
    const title = labels.tables[name]?.title ?? name, isFirst = shown.length + listed.length === 0;
    const rows = layOut(title, table, isFirst ? MAX_ROWS_OF_FIRST : MAX_ROWS);
    if (rows) shown.push(rows);
    else listed.push([name, `${title} (${plural(rowCount(table), "row")})`]);
  }
  const advice = saved ? "" : ", which --out DIR saves and --json prints";
  return printable([
    wrap(headline),
    ...findings.length > 0 ? [findings.map((text) => wrap(`- ${text}`)).join("\n")] : [],
    columns([...entries, ["Seed", String(params.seed)]], 48),
    ...values.some(({ interval }) => interval) ? ["In brackets: the interval of each estimate."] : [],
    ...shown,
    ...listed.length > 0 ? [`${shown.length > 0 ? "Other tables" : "Tables"}${advice}:\n${columns(listed)}`] : [],
  ].join("\n\n"));
}
