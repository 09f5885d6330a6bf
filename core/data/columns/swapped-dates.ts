import { plural } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";
import { DAY, parseDate, startOfDay } from "../cells/dates.ts";
import type { Reading } from "../reading.ts";
import type { Column, DataTable } from "../tables/table.ts";

const CONVERTED = /^\d{4}-\d\d-(\d\d)/, LEFT_AS_TEXT = /^\d\d?[-/.] ?\d\d?[-/.]/;

/** The chance that a date has a day of 12 or less. */
const EARLY = 12 / 30.44;

/** How many cells of each sort a column has, or nothing if any cell tells against a swap. */
function countSorts(table: DataTable, column: Column): { converted: number; text: number } | undefined {
  let converted = 0, text = 0;
  for (const row of table.rows) {
    const cell = table.text(row, column), day = CONVERTED.exec(cell)?.[1];
    if (day !== undefined) {
      if (Number(day) > 12) return undefined;
      converted++;
    } else if (LEFT_AS_TEXT.test(cell)) {
      if (!Number.isNaN(parseDate(cell, "day-first") + parseDate(cell, "month-first"))) return undefined;
      text++;
    }
  }
  return converted > 0 && text > 0 ? { converted, text } : undefined;
}

/**
 * A spreadsheet that expects the other order of day and month makes dates of the cells that it can, with the two swapped,
 * and leaves as text those with a day past the 12th. This swaps them back, where chance cannot explain that division.
 */
export function unswapDates({ table, rows, warn }: Reading, column: Column, dates: Float64Array): void {
  const sorts = countSorts(table, column);
  if (!sorts) return;
  const found = `In ${quote(column.name)}, ${plural(sorts.text, "date")} with a day past the 12th stayed as text, ` +
    `while a spreadsheet converted the other ${sorts.converted}`;
  if (!table.origin.convertsDates || EARLY ** sorts.converted * (1 - EARLY) ** sorts.text > 0.01) {
    return warn(`${found}. It may have swapped their day and month: check them against the source.`);
  }
  dates.forEach((date, i) => {
    if (Number.isNaN(date) || !CONVERTED.test(table.text(rows[i], column))) return;
    const read = new Date(date), clock = (date % DAY + DAY) % DAY;
    dates[i] = startOfDay(read.getUTCFullYear(), read.getUTCDate(), read.getUTCMonth() + 1) + clock;
  });
  warn(`${found} and swapped their day and month. They were swapped back.`);
}
