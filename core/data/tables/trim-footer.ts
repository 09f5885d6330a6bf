import { plural } from "../../text/format.ts";
import { cellKind } from "../cells/cell-kind.ts";
import { parsePlainNumber } from "../cells/numbers.ts";
import { quoteList } from "../../text/quote.ts";
import { SPACE, type TextGrid } from "./grid.ts";
import type { GridProfile } from "./profile.ts";

/** What people call a row of statistics. */
export const SUMMARY = new RegExp(
  `^(?:${
    [
      "(?:grand |sub)?totals?|sum|count|mean|average|avg|median|min(?:imum)?|max(?:imum)?|variance|(?:25|50|75)%",
      "sd|s\\.d|sem|std|st(?:d|andard)?\\.? ?(?:dev(?:iation)?|err(?:or)?)",
      "summe|gesamt(?:ergebnis)?|ergebnis|mittelwert|durchschnitt|standardabweichung|stabw",
      "somme|moyenne|[ée]cart[- ]type|suma|promedio|合計|総計|平均値?|標準偏差",
    ].join("|")
  })\\.?:?$`,
  "i",
);

/** What marks a row as a total or a remark, if anything does. */
function footerLabel(grid: TextGrid, row: number, { body, filled }: GridProfile): string | undefined {
  const cells = grid.cells(row), first = cells.findIndex(Boolean);
  const isProse = grid.separator === SPACE ? cells.length !== filled : cells.filter(Boolean).length === 1;
  const isRemark = filled > 1 && isProse && /^[\p{L}(*]/u.test(cells[0]) && cellKind(cells[0]) === "text" &&
    (grid.separator !== SPACE || body[0].kinds[0] !== "text");
  if (isRemark) return cells.join(" ").trim();
  return cells.find((cell, column) =>
    (column < 2 || column === first) && SUMMARY.test(cell) &&
    !body.some((other) => other.row < row && other.cells[column] === cell)
  );
}

/** Whether a number is a column's mean or sum, to the decimals that it is written with. */
function sumsUpColumn(grid: TextGrid, rows: Uint32Array, column: number, cell: string): boolean {
  const valueOf = (text: string): number => parsePlainNumber(text.replace(",", "."), "point");
  const values = Float64Array.from(rows, (row) => valueOf(grid.text(row, column))).filter(Number.isFinite);
  const sum = values.reduce((total, value) => total + value, 0), decimals = /[.,](\d*)$/.exec(cell)?.[1].length ?? 0;
  return [sum, sum / values.length].some((value) =>
    Math.abs(valueOf(cell) - value) <= 0.5 * 10 ** -decimals + 1e-9 * Math.abs(value)
  );
}

/** A last row with no label is one of statistics if it lacks what the others all have, and its numbers sum up theirs. */
function endsInStatistics(grid: TextGrid, rows: Uint32Array, { body, valueColumns }: GridProfile): boolean {
  const last = rows.at(-1)!, cells = grid.cells(last), others = body.filter(({ row }) => row < last);
  const numbers = valueColumns.filter((column) => cells[column]);
  const isApart = grid.line(last) > grid.line(rows.at(-2)!) + 1 ||
    cells.some((cell, column) => !cell && others.every((other) => other.cells[column]));
  return rows.length > 5 && numbers.length > 1 && isApart &&
    numbers.every((column) => sumsUpColumn(grid, rows.subarray(0, -1), column, cells[column]));
}

/** Drops the totals and remarks under a table from `rows`, and returns how many rows are left. */
export function trimFooter(grid: TextGrid, rows: Uint32Array, profile: GridProfile, notes: string[]): number {
  const labels: string[] = [];
  let count = 0;
  while (labels.length < Math.min(20, rows.length - 1)) {
    const row = rows[rows.length - 1 - labels.length], label = footerLabel(grid, row, profile);
    // A word among the rows' numbers labels one more statistic, if a known one comes above it.
    const word = grid.text(row, 0), isOther = profile.body[0]?.kinds[0] === "number" && /^\D+$/.test(word);
    if (label === undefined && !isOther) break;
    labels.unshift(label ?? word);
    if (label !== undefined) count = labels.length;
  }
  if (count > 0) {
    notes.push(
      `Left out ${plural(count, "row")} of totals or remarks under the table: ${quoteList(labels.slice(-count))}.`,
    );
  }
  if (count > 0 || rows.length < 2 || !endsInStatistics(grid, rows, profile)) return rows.length - count;
  notes.push(
    `Left out the last row, on line ${grid.line(rows.at(-1)!)}, which holds the averages or totals of the others.`,
  );
  return rows.length - 1;
}
