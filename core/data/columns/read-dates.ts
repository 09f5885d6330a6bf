import { InputError } from "../../errors.ts";
import { checkpoint } from "../../tasks/checkpoint.ts";
import { isMissing } from "../cells/cell-kind.ts";
import { hasShortYear, hasZone, parseClock, parseDate } from "../cells/dates.ts";
import type { DateOrder } from "../options.ts";
import { quote } from "../quote.ts";
import type { Reading } from "../reading.ts";
import type { Column, Table } from "../tables/table.ts";

const settled = new WeakMap<Column, DateOrder>();

/** The order that some date in the column allows alone, whichever rows are being read. */
function settleOrder(table: Table, column: Column): DateOrder {
  let example: number | undefined;
  for (let i = 0; i < table.rows.length; i++) {
    if (i % 16_384 === 0) checkpoint();
    const text = table.text(table.rows[i], column);
    const dayFirst = parseDate(text, "day-first"), monthFirst = parseDate(text, "month-first");
    if (Number.isNaN(dayFirst) !== Number.isNaN(monthFirst)) {
      return Number.isNaN(dayFirst) ? "month-first" : "day-first";
    }
    if (!Object.is(dayFirst, monthFirst)) example ??= table.rows[i];
  }
  if (example === undefined) return "day-first";
  throw new InputError(
    `The dates in ${quote(column.name)}, such as ${quote(table.text(example, column))} on ${table.place(example)}, ` +
      'may have the day or the month first. Set dateOrder to "day-first" or "month-first".',
    "dateOrder",
  );
}

function readCells(
  { table, rows }: Reading,
  column: Column,
  parse: (text: string, row: number) => number,
): Float64Array {
  const values = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    if (i % 16_384 === 0) checkpoint();
    const text = table.text(rows[i], column);
    values[i] = isMissing(text) ? NaN : parse(text, rows[i]);
  }
  return values;
}

function noteAssumptions({ table, warn }: Reading, column: Column): void {
  const sample = table.sample(column).filter((text) => !isMissing(text)), short = sample.find(hasShortYear);
  if (short) warn(`Two-digit years, as in ${quote(short)}, were read as the last part of a date from 1950 to 2049.`);
  const timed = sample.filter((text) => text.includes(":"));
  if (timed.some(hasZone) && !timed.every(hasZone)) {
    warn(`Only some times in ${quote(column.name)} name their zone. The others were read as UTC.`);
  }
}

/** A column's dates in milliseconds from 1970, with NaN where they are missing. */
export function readDates(reading: Reading, column: Column): Float64Array {
  const { table, options } = reading;
  let order = options.dateOrder ?? settled.get(column);
  const dates = readCells(reading, column, (text, row) => {
    let date = parseDate(text, order);
    if (!Number.isNaN(date)) return date;
    if (Number.isNaN(parseDate(text, "day-first")) && Number.isNaN(parseDate(text, "month-first"))) {
      throw table.badCell(row, column, "is not a date. Write dates like 2020-01-31 or 2020-01-31T14:30:00+09:00");
    }
    if (!order) settled.set(column, order = settleOrder(table, column));
    date = parseDate(text, order);
    if (Number.isNaN(date)) {
      throw table.badCell(row, column, `is not a ${order} date, as the column is read`, "dateOrder");
    }
    return date;
  });
  noteAssumptions(reading, column);
  return dates;
}

/** A column's clock readings in milliseconds after midnight. A `duration` may pass 24 hours. */
export function readClocks(reading: Reading, column: Column, duration: boolean): Float64Array {
  return readCells(reading, column, (text, row) => {
    const time = parseClock(text, duration);
    if (Number.isNaN(time)) throw reading.table.badCell(row, column, "is not a time of day such as 14:30:00");
    return time;
  });
}
