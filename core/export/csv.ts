import type { Cell, Table } from "../results/result.ts";

/** A spreadsheet runs a cell that starts with one of these, or with its full-width twin, as a formula. */
const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

function textField(text: string): string {
  const safe = FORMULA.test(text) ? `'${text}` : text;
  // Excel takes a file that starts with a bare ID for another format.
  return /[",;\t\r\n]|^[\s#]|\s$|^ID$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function field(cell: Cell | undefined): string {
  if (typeof cell === "number") return Number.isFinite(cell) ? String(cell) : "";
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  return textField(cell ?? "");
}

/** A table's first line. There is a byte-order mark only where some text is not ASCII, which Excel would misread. */
export function csvHeader(table: Table, isAscii: boolean): string {
  return `${isAscii ? "" : "\uFEFF"}${Object.keys(table).map(textField).join(",")}\n`;
}

export function csvRows(table: Table): string {
  const columns = Object.values(table), lines: string[] = [];
  for (let row = 0; row < (columns[0]?.length ?? 0); row++) {
    // R and pandas skip an empty line, which would lose the row.
    lines.push(columns.map((column) => field(column[row])).join(",") || "NA");
  }
  return [...lines, ""].join("\n");
}

/** A table as CSV, at full precision. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function tableToCsv(table: Table): string {
  const rows = csvRows(table);
  return csvHeader(table, [...Object.keys(table), rows].every((text) => !/\P{ASCII}/u.test(text))) + rows;
}
