import { InputError } from "../../errors.ts";
import { plural } from "../../text/format.ts";
import { checkpoint } from "../../checkpoint.ts";
import { isMissing } from "../cells/cell-kind.ts";
import { monthNumber } from "../cells/month-names.ts";
import { beforeMinute60, hasShortYear, hasZone, isDate, isVagueDate, parseClock, parseDate } from "../cells/dates.ts";
import type { DateOrder } from "../options.ts";
import { quote } from "../../text/quote.ts";
import type { Reading } from "../reading.ts";
import type { Column, DataTable } from "../tables/table.ts";
import { unswapDates } from "./swapped-dates.ts";

const settled = new WeakMap<Column, DateOrder>();

/** Dates such as 19/07/04 pass for day-first ones, but are then scattered over more years than they were. */
function isYearFirst(table: DataTable, column: Column): boolean {
  const sample = table.sample(column).filter(isDate);
  const [year, ...others] = (["year-first", "day-first", "month-first"] as const).map((order) => {
    const dates = sample.map((text) => parseDate(text, order));
    return dates.some(Number.isNaN) ? Infinity : Math.max(...dates) - Math.min(...dates);
  });
  if (!(year < Math.min(...others))) return false;
  if (Math.min(...others) === Infinity) return true;
  throw new InputError(
    `The dates in ${quote(column.name)}, such as ${quote(sample[0])}, may have the year first. ` +
      'Set dateOrder to "year-first", "day-first" or "month-first".',
    "dateOrder",
  );
}

/** The order that some date in the column allows alone, whichever rows are being read. */
function settleOrder(table: DataTable, column: Column): DateOrder {
  if (isYearFirst(table, column)) return "year-first";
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

/** Catalogues that round their seconds up leave such times as 17:60. */
export function noteOverflow({ table, warn }: Reading, rows: number[]): void {
  if (rows.length === 0) return;
  warn(
    `Carried over a minute of 60, or a like overflow of the clock, in ${plural(rows.length, "row")}, the first on ` +
      `${table.place(rows[0])}.`,
  );
}

function readCells(reading: Reading, column: Column, parse: (text: string, row: number) => number): Float64Array {
  const { table, rows } = reading, values = new Float64Array(rows.length), overflowing: number[] = [];
  for (let i = 0; i < rows.length; i++) {
    if (i % 16_384 === 0) checkpoint();
    const written = table.text(rows[i], column), text = written.includes(":60") ? beforeMinute60(written) : written;
    values[i] = isMissing(text) ? NaN : parse(text, rows[i]);
    if (text === written) continue;
    values[i] += 60_000;
    overflowing.push(rows[i]);
  }
  noteOverflow(reading, overflowing);
  return values;
}

function noteAssumptions({ table, options, warn }: Reading, column: Column): void {
  const sample = table.sample(column).filter((text) => !isMissing(text) && !isVagueDate(text)),
    short = sample.find(hasShortYear);
  if (short) warn(`Two-digit years, as in ${quote(short)}, were read as the last part of a date from 1950 to 2049.`);
  const timed = sample.filter((text) => text.includes(":"));
  if (timed.some(hasZone) && !timed.every(hasZone)) {
    warn(
      `Only some times in ${quote(column.name)} name their zone. The others were read as ${options.timeZone ?? "UTC"}.`,
    );
  }
}

/** A column's dates in milliseconds from 1970, with NaN where they are missing. */
export function readDates(reading: Reading, column: Column): Float64Array {
  const { table, options } = reading;
  let order = options.dateOrder ?? settled.get(column), vague = 0, firstVague = 0;
  const dates = readCells(reading, column, (text, row) => {
    let date = parseDate(text, order);
    if (!Number.isNaN(date)) return date;
    if (isVagueDate(text)) {
      if (vague++ === 0) firstVague = row;
      return NaN;
    }
    if (!isDate(text)) {
      throw table.badCell(row, column, "is not a date. Write dates like 2020-01-31 or 2020-01-31T14:30:00+09:00");
    }
    if (!order) settled.set(column, order = settleOrder(table, column));
    date = parseDate(text, order);
    if (Number.isNaN(date)) {
      throw table.badCell(row, column, `is not a ${order} date, as the column is read`, "dateOrder");
    }
    return date;
  });
  if (vague > 0) {
    reading.warn(
      `Counted as missing ${plural(vague, "date")} in ${quote(column.name)} with only a year, a month or a span, ` +
        `such as ${quote(table.text(firstVague, column))} on ${table.place(firstVague)}.`,
    );
  }
  if (order) unswapDates(reading, column, dates);
  noteAssumptions(reading, column);
  return dates;
}

/** Whether a column holds times of day on the dummy date that readxl, Excel or pandas gives them. */
export function holdsDummyDates(table: DataTable, column: Column): boolean {
  if (table.kind(column) !== "date") return false;
  const days = new Set(table.sample(column).filter((text) => !isMissing(text)).map((text) => text.slice(0, 10)));
  return days.size === 1 && /^(?:1899-12-3[01]|19(?:00|04|70)-01-01)$/.test([...days][0]);
}

export const HALF_DAY = /^[ap]\.? ?m\.?$/i;

/** Whether most of a column's cells are AM or PM. */
export function holdsHalfDays(table: DataTable, column: Column | undefined): boolean {
  const cells = column ? table.sample(column).filter((text) => !isMissing(text)) : [];
  return 2 * cells.filter((text) => HALF_DAY.test(text)).length > cells.length;
}

/** The columns after a clock's that finish its readings, with AM or PM or the name of a zone. */
export function clockSuffixes(table: DataTable, clock: Column): Column[] {
  const [next, after] = table.columns.slice(clock.index + 1);
  const halves = holdsHalfDays(table, next) ? [next] : [], zone = halves.length > 0 ? after : next;
  const isZone = zone && table.kind(zone) === "text" &&
    table.sample(zone).every((text) => /^(?:[A-Z]{2,3}T|UTC)$/.test(text) || isMissing(text)) &&
    (!zone.isNamed || /zone|^tz$/.test(zone.words.join("")));
  return isZone ? [...halves, zone] : halves;
}

/** A column's clock readings in milliseconds after midnight. A `duration` may pass 24 hours. */
export function readClocks(reading: Reading, column: Column, duration: boolean): Float64Array {
  const { table } = reading, suffixes = clockSuffixes(table, column);
  return readCells(reading, column, (written, row) => {
    let text = written, time = parseClock(text, duration);
    if (Number.isNaN(time)) throw table.badCell(row, column, "is not a time of day such as 14:30:00");
    for (const suffix of suffixes) {
      if (isMissing(table.text(row, suffix)) || hasZone(written)) continue;
      // A 24-hour clock needs no PM, and some files give it all the same.
      if (/^p\.?m/i.test(table.text(row, suffix)) && parseInt(written) > 12) continue;
      time = parseClock(text += ` ${table.text(row, suffix)}`, duration);
      if (Number.isNaN(time)) {
        throw table.badCell(row, suffix, `cannot be applied to ${quote(written)}. Write times like 14:30:00+09:00`);
      }
    }
    return time;
  });
}

/** A column of months' names, as numbers from 1. */
export function readMonths(reading: Reading, column: Column): Float64Array {
  return readCells(reading, column, (text, row) => {
    const month = text.length >= 3 ? monthNumber(text.replace(/\.$/, "")) : 0;
    if (month === 0) throw reading.table.badCell(row, column, "is not a month's number or name");
    return month;
  });
}
