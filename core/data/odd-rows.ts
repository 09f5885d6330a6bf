import { plural } from "../text/format.ts";
import { quote } from "../text/quote.ts";
import { range, type Reading } from "./reading.ts";
import type { Column } from "./tables/table.ts";
import { SUMMARY } from "./tables/trim-footer.ts";

const NO_DATA_CODES = [-999, -9999, -99999, -999999];

/** Subtotals belong to tables that people keep by hand, and begin early in those. */
const MAX_SEARCHED = 20_000;

/** Warns of a number that stands far below the rest and often means "missing". `noun` is what it was read as. */
export function noteCodes({ warn }: Reading, values: Float64Array, column: Column, noun: string): void {
  const [least] = range(values);
  if (NO_DATA_CODES.includes(least) && !values.some((value) => value > least && value < least / 2)) {
    warn(`${quote(column.name)} holds ${least}, which was read as ${noun}. If it means "missing", filter it out.`);
  }
}

/** A row among the data that is labelled as a statistic. It is kept, since Max may be an animal's name. */
export function noteSubtotals({ table, warn }: Reading, rows: Uint32Array, used: Column[]): void {
  const searched = rows.subarray(0, MAX_SEARCHED);
  for (const column of table.columns.slice(0, 3).filter((column) => !used.includes(column))) {
    const found = searched.filter((row) => SUMMARY.test(table.text(row, column).split(" ").at(-1)!));
    if (found.length === 0 || found.length > searched.length / 3) continue;
    return warn(
      `Kept ${plural(found.length, "row")} with a label such as ${quote(table.text(found[0], column))}, the first on ` +
        `${table.place(found[0])}. If that is a subtotal, remove it from the file.`,
    );
  }
}
