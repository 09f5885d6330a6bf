import { DAY, startOfDay } from "../cells/dates.ts";
import type { DataOptions } from "../options.ts";
import { range } from "../reading.ts";
import type { Column } from "../tables/table.ts";
import { decodeHhmmss } from "./coded-clocks.ts";

/** A way of writing a date as a number. */
export type DateCode = Exclude<NonNullable<DataOptions["timeFormat"]>, "number">;

/** Eight digits for the day, and two more for each of the hour, minute and second that follow. */
function decodeDigits(value: number): number {
  const scale = [1, 100, 10_000].find((scale) => value < scale * 1e8) ?? 1e6, day = Math.floor(value / scale);
  const clock = scale === 1 ? value % 1 * DAY : decodeHhmmss(Math.round(value % scale * 100) / 100 * (1e6 / scale));
  return startOfDay(Math.floor(day / 10_000), Math.floor(day / 100) % 100, day % 100) + clock;
}

/** What each code is called, and how it gives milliseconds from 1970. */
export const DATE_CODES: Record<DateCode, { title: string; decode(value: number): number }> = {
  "yyyymmdd": { title: "dates written as YYYYMMDD", decode: decodeDigits },
  "spreadsheet-days": { title: "a spreadsheet's day numbers", decode: (value) => Math.round((value - 25_569) * DAY) },
  "unix-seconds": { title: "seconds since 1970", decode: (value) => value * 1000 },
  "unix-milliseconds": { title: "milliseconds since 1970", decode: (value) => value },
  "unix-microseconds": { title: "microseconds since 1970", decode: (value) => value / 1000 },
  "unix-nanoseconds": { title: "nanoseconds since 1970", decode: (value) => value / 1e6 },
};

const CODES = Object.keys(DATE_CODES) as DateCode[];

function sampleOf(values: Float64Array): Float64Array {
  const step = Math.ceil(values.length / 1000);
  return Float64Array.from({ length: Math.ceil(values.length / step) }, (_, i) => values[i * step])
    .filter((value) => !Number.isNaN(value));
}

/** The code under which most of the numbers fall in a period of dates, without crowding into an instant of 1970. */
export function codeForPeriod(values: Float64Array, [start, end]: [number, number]): DateCode | undefined {
  const sample = sampleOf(values);
  const counts = CODES.map((code) => {
    const dates = sample.map(DATE_CODES[code].decode), [first, last] = range(dates);
    if (dates.some(Number.isNaN) || Math.max(-first, last) < Math.min(365 * DAY, (end - start) / 10)) return 0;
    return dates.filter((date) => date >= start && date <= end).length;
  });
  return Math.max(...counts) > 0 ? CODES[counts.indexOf(Math.max(...counts))] : undefined;
}

/** The code that a column's name and the size of its numbers suggest. `isDay` says that a time of day goes with it. */
export function likelyCode(values: Float64Array, { words, unit }: Column, isDay: boolean): DateCode | undefined {
  const sample = sampleOf(values), name = words.join(" "), isEpoch = /epoch|unix|posix/.test(name);
  const fallIn = (code: DateCode, from: number, to: number): boolean =>
    sample.length > 0 &&
    sample.map(DATE_CODES[code].decode).every((date) => date >= Date.UTC(from, 0) && date < Date.UTC(to, 0));
  if (!unit && fallIn("yyyymmdd", 1600, 2200)) return "yyyymmdd";
  if (isDay) return fallIn("spreadsheet-days", 1901, 2200) ? "spreadsheet-days" : undefined;
  const epochs = CODES.filter((code) => code.startsWith("unix") && (!unit || code === `unix-${unit}`));
  if (isEpoch) return epochs.find((code) => fallIn(code, 1900, 2100));
  if (unit && !/stamp/.test(name)) return undefined;
  // Numbers counted from the start of a recording would fall just after 1970, and never long before it.
  const isClearOf1970 = (code: DateCode): boolean =>
    fallIn(code, 1980, 2100) || (fallIn(code, 1900, 2100) && !fallIn(code, 1969, 2100)) ||
    (fallIn(code, 1972, 2100) && !fallIn(code, 1972, 1990));
  return epochs.find(isClearOf1970);
}
