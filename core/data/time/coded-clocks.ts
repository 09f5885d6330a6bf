import { isMissing } from "../cells/cell-kind.ts";
import { DAY, timeOfDay } from "../cells/dates.ts";
import { parseNumber } from "../cells/numbers.ts";
import { HOUR_AND_MINUTE, TIME_PARTS } from "../columns/names.ts";
import type { Column, DataTable } from "../tables/table.ts";

/** A way of writing a time of day as one number. */
export interface ClockCode {
  title: string;
  /** Whether leading zeros, or the many values that all fit, show that it is one. */
  isEvident: boolean;
  /** Milliseconds after midnight, or NaN. */
  decode(value: number): number;
}

export function decodeHhmmss(value: number): number {
  return timeOfDay(Math.floor(value / 10_000), Math.floor(value / 100) % 100, value % 100);
}

/** How a column of numbers beside a date tells the time of day, unless it is in hours. */
export function clockCode(table: DataTable, column: Column): ClockCode | undefined {
  if (table.kind(column) !== "number" || column.unit) return undefined;
  const texts = table.sample(column).filter((text) => !isMissing(text));
  const values = texts.map((text) => parseNumber(text.replace(",", "."), "point")), most = Math.max(...values);
  // Without their zeros, so many different numbers do not all end in 00 to 59 by chance, unless they are round.
  const isTooNeat = most > 100 && new Set(values.map((value) => Math.floor(value) % 100)).size >= 12;
  const name = column.words.join("");
  const isEvident = (digits: RegExp, decode: ClockCode["decode"]): boolean =>
    (texts.every((text) => digits.test(text)) && texts.some((text) => text.startsWith("0")) || isTooNeat) &&
    values.every((value) => decode(value) >= 0);
  if (name === "hhmmss" || most > 2400 || texts.every((text) => /^\d{6}/.test(text))) {
    return { title: "HHMMSS", isEvident: isEvident(/^\d{6}(?!\d)/, decodeHhmmss), decode: decodeHhmmss };
  }
  if (HOUR_AND_MINUTE.test(name) || most > 24 || texts.every((text) => /^\d{4}$/.test(text))) {
    const decode = (value: number): number => Number.isInteger(value) ? decodeHhmmss(100 * value) : NaN;
    return { title: "HHMM", isEvident: isEvident(/^\d{4}$/, decode), decode };
  }
  if (most >= 1 || TIME_PARTS[3].test(column.words.join(" "))) return undefined;
  return {
    title: "fractions of a day",
    isEvident: false,
    decode: (value) => value <= 1 ? Math.round(value * DAY) : NaN,
  };
}
