import { InputError } from "../../errors.ts";
import { checkpoint } from "../../checkpoint.ts";
import { plural } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";
import { isMissing } from "../cells/cell-kind.ts";
import { DAY, hasZone, parseDate } from "../cells/dates.ts";
import { clockSuffixes } from "../columns/read-dates.ts";
import type { Reading } from "../reading.ts";
import type { Column, DataTable } from "../tables/table.ts";

/** Gives the milliseconds by which a zone's clocks are ahead of UTC at an instant. */
function offsetsIn(timeZone: string): (instant: number) => number {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset", year: "numeric" });
  } catch {
    const city = timeZone.toLowerCase().replaceAll(" ", "_").split("/").at(-1)!;
    const like = Intl.supportedValuesOf("timeZone").find((known) => known.toLowerCase().endsWith(`/${city}`));
    throw new InputError(
      `The time zone ${quote(timeZone)} is not known. Give its IANA name, such as ${like ?? "Europe/Berlin"}.`,
      "timeZone",
    );
  }
  return (instant) => {
    const [, sign, ...parts] = /GMT(?:([+−-])(\d\d):(\d\d)(?::(\d\d))?)?/.exec(format.format(instant))!;
    return (sign === "+" ? 1000 : -1000) * parts.reduce((seconds, part) => 60 * seconds + Number(part ?? 0), 0);
  };
}

export function checkTimeZone(timeZone: string | undefined): void {
  if (timeZone !== undefined) offsetsIn(timeZone);
}

/**
 * Gives the instants at which a zone's clocks showed a reading: one as a rule, two in an hour that was repeated, and
 * none in one that was skipped. `plain` is the reading under the offset that held before.
 */
function instantsIn(timeZone: string): (reading: number) => { instants: number[]; plain: number } {
  const offsetAt = offsetsIn(timeZone), daily = new Map<number, number>();
  const offsetOn = (day: number): number => daily.get(day) ?? daily.set(day, offsetAt(day * DAY)).get(day)!;
  return (reading) => {
    const day = Math.floor(reading / DAY),
      before = offsetOn(day - 1),
      after = offsetOn(day + 2),
      plain = reading - before;
    if (before === after) return { instants: [plain], plain };
    return { instants: [plain, reading - after].filter((instant) => instant + offsetAt(instant) === reading), plain };
  };
}

function namesZone(text: string): boolean {
  return hasZone(text) || /\dZ$/i.test(text);
}

/** Gives the milliseconds from 1970 of a date that a user typed, or NaN. */
export function momentReader(timeZone: string | undefined): (text: string) => number {
  const instantsOf = timeZone === undefined ? undefined : instantsIn(timeZone);
  return (text) => {
    const date = parseDate(text.trim());
    if (!instantsOf || Number.isNaN(date) || namesZone(text)) return date;
    const { instants, plain } = instantsOf(date);
    return instants[0] ?? plain;
  };
}

/** The columns that may tell a row's zone: the last of the time, and one beside it that holds a zone's name. */
function zoneColumns(table: DataTable, columns: Column[]): { last: Column; beside?: Column } {
  const last = columns.at(-1)!, suffixes = table.kind(last) === "clock" ? clockSuffixes(table, last) : [];
  return { last, beside: suffixes.find((column) => table.sample(column).some((text) => /[TC]$/.test(text))) };
}

/** Whether times of day are written with their zone; undefined for days alone, to which zones matter little. */
export function areZoned(table: DataTable, columns: Column[], dates: Float64Array): boolean | undefined {
  const { last, beside } = zoneColumns(table, columns);
  return beside || table.sample(last).some(namesZone)
    ? true
    : dates.some((date) => date % DAY !== 0)
    ? false
    : undefined;
}

/** Dates that were read as UTC, with those that name no zone moved to the stated one. */
export function wallTimesToUtc(
  { table, rows, options, warn }: Reading,
  columns: Column[],
  dates: Float64Array,
): Float64Array {
  const { timeZone } = options;
  if (timeZone === undefined) return dates;
  const instantsOf = instantsIn(timeZone), { last, beside } = zoneColumns(table, columns);
  const repeated: number[] = [], skipped: number[] = [];
  let previous = NaN, moved = 0, rises = 0;
  for (let i = 1; i < dates.length; i++) rises += Math.sign(dates[i] - dates[i - 1]) || 0;
  const order = rises < 0 ? dates.map((_, i) => dates.length - 1 - i) : dates.map((_, i) => i), utc = dates.slice();
  for (const i of order) {
    if (i % 16_384 === 0) checkpoint();
    if (Number.isNaN(dates[i]) || namesZone(table.text(rows[i], last))) continue;
    if (beside && !isMissing(table.text(rows[i], beside))) continue;
    const { instants: [first, second], plain } = instantsOf(dates[i]);
    if (first === undefined) skipped.push(rows[i]);
    if (second !== undefined) repeated.push(rows[i]);
    // A log steps back when the clocks do.
    previous = utc[i] = previous > first && previous <= second ? second : first ?? plain;
    moved++;
  }
  const some = (found: number[]): string => `${plural(found.length, "time")}, the first on ${table.place(found[0])}`;
  warn(
    moved > 0
      ? `Times were read by the clocks of ${timeZone}.`
      : `Every time names its own zone, so ${timeZone} was not needed.`,
    "note",
  );
  if (repeated.length > 0) {
    warn(
      `An hour that the clocks of ${timeZone} repeated holds ${some(repeated)}. Each was put in the first such hour, ` +
        "or in the second where the times before it in the file had already passed it.",
    );
  }
  if (skipped.length > 0) {
    warn(
      `An hour that the clocks of ${timeZone} skipped holds ${some(skipped)}. Each was read as if they had not yet ` +
        'changed. If the recorder kept winter time all year, give its offset as the time zone, such as "+01:00".',
    );
  }
  return utc;
}
