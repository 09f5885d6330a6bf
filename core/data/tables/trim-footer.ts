import { plural } from "../../text/format.ts";
import { cellKind } from "../cells/cell-kind.ts";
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
  return rows.length - count;
}
