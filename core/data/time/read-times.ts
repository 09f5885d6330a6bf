import { InputError } from "../../errors.ts";
import { DAY, hasZone, isoDate, startOfDay, timeOfDay } from "../cells/dates.ts";
import { sampleColumn } from "../columns/find-times.ts";
import { DAY_OF_YEAR } from "../columns/names.ts";
import { clockSuffixes, holdsDummyDates, readClocks, readDates, readMonths } from "../columns/read-dates.ts";
import { applyHalfDays, readClockParts } from "../columns/read-clock-parts.ts";
import { readNumbers } from "../columns/read-numbers.ts";
import { isTimeUnit, knownUnit, MILLISECONDS_IN } from "../columns/units.ts";
import type { TimeUnit } from "../options.ts";
import { quote } from "../../text/quote.ts";
import { range, type Reading } from "../reading.ts";
import type { Column } from "../tables/table.ts";
import { clockCode } from "./coded-clocks.ts";
import { codeForPeriod, DATE_CODES, likelyCode } from "./coded-dates.ts";

/** A time for each row, NaN where it is missing. Dates are in milliseconds from 1970. */
export interface Times {
  values: Float64Array;
  isDated: boolean;
  /** Where dates are counted from 1970 in UTC, so that no zone applies. */
  isAbsolute?: boolean;
  /** Of plain numbers, where the header tells it. */
  unit?: string;
}

/** What the period says of times that are written as numbers: that they are dates within it, or plain numbers. */
export type Expectation = [number, number] | "numbers" | undefined;

/** The furthest from 1970 that a date may lie, in milliseconds: a little over 30,000 years. */
const FURTHEST_DATE = 1e15;

/** Times that are given as the numbers of samples, in seconds. */
function readSamples({ warn }: Reading, column: Column, samples: Float64Array, rate: number): Times {
  if (isTimeUnit(column.unit)) {
    throw new InputError(
      `${quote(column.name)} is in ${column.unit} already, so a sampling rate does not apply. Leave it out.`,
      "samplingRate",
    );
  }
  if (samples.some((sample) => Math.abs(sample % 1) > 0)) {
    warn(
      `${quote(column.name)} was divided by the sampling rate, although it holds fractions. Check that it counts ` +
        "samples.",
    );
  }
  return { values: samples.map((sample) => sample / rate), isDated: false, unit: "seconds" };
}

function readNumeric(reading: Reading, column: Column, expected: Expectation, isDay: boolean): Times {
  const { table, rows, options: { timeFormat, samplingRate }, warn } = reading, values = readNumbers(reading, column);
  if (samplingRate !== undefined) return readSamples(reading, column, values, samplingRate);
  const fitted = Array.isArray(expected) ? codeForPeriod(values, expected) : undefined;
  const code = timeFormat ?? fitted ??
    (expected === "numbers" && !isDay ? undefined : likelyCode(values, column, isDay));
  if (!code || code === "number") {
    const unit = column.unit ??
      (column.words.length === 1 || /^(?:day|week)/.test(column.words[0]) ? knownUnit(column.words[0]) : undefined);
    if (column === sampleColumn(table)) {
      warn(`${quote(column.name)} seems to count samples or frames. Set the sampling rate to have results in seconds.`);
    }
    return { values, isDated: false, unit: isTimeUnit(unit) ? unit : undefined };
  }
  const { title, decode } = DATE_CODES[code];
  const dates = values.map((value, i) => {
    if (Number.isNaN(value) || Math.abs(decode(value)) < FURTHEST_DATE) return decode(value);
    throw table.badCell(rows[i], column, `is no date, if the column holds ${title}`, "timeFormat");
  });
  const [first] = range(dates);
  if (!timeFormat && Number.isFinite(first)) {
    warn(
      `The numbers in ${quote(column.name)} were read as ${title}, starting at ${isoDate(first)}. Set timeFormat if ` +
        "that is wrong.",
    );
  }
  return { values: dates, isDated: true, isAbsolute: code.startsWith("unix") };
}

/** Clock readings that rise but for a fall of most of a day were taken through a night. */
function noteMidnight({ table, rows, warn }: Reading, seconds: Float64Array, column: Column): void {
  const falls = rows.filter((_, i) => seconds[i] < seconds[i - 1]);
  const night = seconds.findIndex((time, i) => time < seconds[i - 1] - DAY / 2000);
  if (night < 0 || falls.length > Math.max(1, rows.length / 10)) return;
  warn(
    `${quote(column.name)} seems to pass midnight on ${table.place(rows[night])}, but all its times were put in ` +
      "one day. Add a column of dates to keep them in order.",
  );
}

function readSingle(reading: Reading, column: Column, expected: Expectation, isDay = false): Times {
  const { table } = reading, kind = table.kind(column);
  if (kind === "clock") {
    const isInMinutes = /(?<![:\p{L}])m(?:m|in)?:s/iu.test(column.name) &&
      table.sample(column).every((text) => !/:.*:/.test(text));
    const parts = isInMinutes ? "minutes and seconds" : "hours and minutes";
    reading.warn(`${quote(column.name)} has no dates, so it was read as ${parts}, and counted in seconds from 00:00.`);
    const values = readClocks(reading, column, true).map((time) => time / (isInMinutes ? 60_000 : 1000));
    noteMidnight(reading, values, column);
    return { values, isDated: false, unit: "seconds" };
  }
  const isDated = kind === "date" ||
    (kind === "text" && table.sample(column).some((text) => /\d[-/:]\d|\d\.\d+\.\d| \d{4}\b/.test(text)));
  return isDated ? { values: readDates(reading, column), isDated } : readNumeric(reading, column, expected, isDay);
}

/** ZMAP's year has a fraction. */
function dayInYear(year: number, month: number, day: number): number {
  return startOfDay(Math.floor(year), month, day);
}

/** Combines up to three columns of numbers. A row where they make no sense is an error. */
function combine(
  reading: Reading,
  columns: Column[],
  what: string,
  join: (a: number, b: number, c: number) => number,
): Float64Array {
  const { table, rows } = reading;
  const [first, second, third] = columns.map((column, i) =>
    join === dayInYear && i === 1 && table.kind(column) === "text"
      ? readMonths(reading, column)
      : readNumbers(reading, column)
  );
  return first.map((value, i) => {
    const b = second?.[i] ?? 0, c = third?.[i] ?? 0, joined = join(value, b, c);
    if (Math.abs(joined) < FURTHEST_DATE || Number.isNaN(value + b + c)) return joined;
    const cells = quote(columns.map((column) => table.text(rows[i], column)).join(" "));
    throw new InputError(
      `On ${table.place(rows[i])}, the columns ${table.listColumns(columns)} hold ${cells}, which is not ${what}.`,
    );
  });
}

function readDays(reading: Reading, columns: Column[], expected: Expectation): { days: Float64Array; rest: Column[] } {
  const { table, warn } = reading, [first] = columns;
  const isYear = table.kind(first) === "number" && table.sample(first).every((text) => !(Number(text) > 9999));
  if (isYear && DAY_OF_YEAR.test(columns[1].words.join(" ")) && columns.length <= 5) {
    const join = (year: number, day: number): number => {
      const date = startOfDay(year, 1, 1) + (day - 1) * DAY;
      return day >= 1 && date < startOfDay(year + 1, 1, 1) ? date : NaN;
    };
    return { days: combine(reading, columns.slice(0, 2), "a year and a day of it", join), rest: columns.slice(2) };
  }
  if (isYear && columns.length >= 3) {
    if (table.sample(first).every((text) => !(Number(text) > 99))) {
      warn(`The years in ${quote(first.name)} have no century, and were read as they stand, in the first century.`);
    }
    return { days: combine(reading, columns.slice(0, 3), "a date", dayInYear), rest: columns.slice(3) };
  }
  const { values, isDated } = readSingle(reading, first, expected, true);
  if (isDated && columns.length <= 4) return { days: values, rest: columns.slice(1) };
  throw new InputError(
    `The columns ${table.listColumns(columns)} do not make a time. List a date, or a year, month and day; and then a ` +
      "time of day, or an hour, minute and second.",
    "columns.time",
  );
}

function readTimesOfDay(reading: Reading, columns: Column[]): Float64Array {
  const { table, warn } = reading, [first] = columns;
  if (columns.length > 1) return readClockParts(reading, columns);
  if (holdsDummyDates(table, first)) {
    return readDates(reading, first).map((date) => (date % DAY + DAY) % DAY);
  }
  if (table.kind(first) !== "number") return readClocks(reading, first, false);
  const code = clockCode(table, first);
  if (code) warn(`The numbers in ${quote(first.name)} were read as times of day, written as ${code.title}.`);
  const factor = isTimeUnit(first.unit) ? MILLISECONDS_IN[first.unit as TimeUnit] : undefined;
  const inUnit = factor ? (value: number) => value >= 0 && value * factor <= DAY ? value * factor : NaN : undefined;
  return combine(reading, columns, "a time of day", code?.decode ?? inUnit ?? timeOfDay);
}

/** A zone named in a header is not applied, nor one in a column that does not follow the clock's. */
function noteUnreadZone({ table, options, warn }: Reading, columns: Column[]): void {
  if (options.timeZone) return;
  const hint =
    columns.find(({ name }) =>
      /\b(?:[A-Z]{1,2}[SD]T|[CEW]ET|[Ll]ocal)\b|(?:UTC|GMT) ?[+-]/.test(name.replaceAll("_", " "))
    ) ??
      table.columns.find(({ words }) => /^(?:time ?zone|zone|tz|utc offset)$/.test(words.join(" ")));
  const last = columns.at(-1)!;
  if (!hint || table.sample(last).some(hasZone)) return;
  if (table.kind(last) === "clock" && clockSuffixes(table, last).includes(hint)) return;
  warn(
    `Times were read as UTC, whatever zone ${quote(hint.name)} names. Set the time zone, or write an offset such as ` +
      "+09:00 in each time.",
  );
}

/** Loggers write the fraction of a second in a column of its own, after the rest of the time. */
function noteUnreadFraction({ table, warn }: Reading, columns: Column[]): void {
  const next = table.columns[columns.at(-1)!.index + 1];
  if (!next || table.kind(columns[0]) === "number" && columns.length === 1) return;
  if (!/^(?:ms|msecs?|millis|(?:milli|micro) ?sec(?:ond)?s?)$/i.test(next.name)) return;
  warn(`${quote(next.name)} was not added to the times. If it is part of them, join it to the seconds in the file.`);
}

function readColumns(reading: Reading, columns: Column[], expected: Expectation): Times {
  if (columns.length > 1 || reading.table.kind(columns[0]) === "date") noteUnreadZone(reading, columns);
  noteUnreadFraction(reading, columns);
  if (columns.length === 1) return readSingle(reading, columns[0], expected);
  const { days, rest } = readDays(reading, columns, expected);
  if (rest.length === 0) return { values: days, isDated: true };
  const clocks = readTimesOfDay(reading, rest);
  return { values: days.map((day, i) => day + clocks[i]), isDated: true };
}

/** The times in one column, or in several that run from the date or the year down. */
export function readTimes(reading: Reading, columns: Column[], expected: Expectation): Times {
  const times = readColumns(reading, columns, expected);
  if (reading.options.samplingRate !== undefined && reading.table.kind(columns[0]) !== "number") {
    throw new InputError(
      "The times are dates or clock readings, so a sampling rate does not apply. Leave it out.",
      "samplingRate",
    );
  }
  if (times.isDated) applyHalfDays(reading, columns, times.values);
  return times;
}
