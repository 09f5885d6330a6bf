import { InputError } from "../../errors.ts";
import { plural } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";
import { isMissing } from "../cells/cell-kind.ts";
import { DAY, hasZone, timeOfDay } from "../cells/dates.ts";
import type { Reading } from "../reading.ts";
import type { Column } from "../tables/table.ts";
import { HOUR_AND_MINUTE } from "./names.ts";
import { clockSuffixes, HALF_DAY, holdsHalfDays, noteOverflow } from "./read-dates.ts";
import { readNumbers } from "./read-numbers.ts";

const MINUTE = 60_000;

/** Milliseconds after midnight, from an hour, a minute and any second, or from HHMM and a second. */
export function readClockParts(reading: Reading, columns: Column[]): Float64Array {
  const { table, rows, warn } = reading, parts = columns.map((column) => readNumbers(reading, column));
  const isJoined = columns.length === 2 &&
    (HOUR_AND_MINUTE.test(columns[0].words.join("")) || parts[0].some((hour) => hour > 99));
  const [hours, minutes, seconds] = isJoined
    ? [parts[0].map((both) => Math.floor(both / 100)), parts[0].map((both) => both % 100), parts[1]]
    : parts;
  const overflowing: number[] = [], short: number[] = [];
  const times = hours.map((hour, i) => {
    if (Number.isNaN(hour)) return NaN;
    const minute = minutes[i] || 0, second = seconds?.[i] || 0;
    if (Number.isNaN(minutes[i] + (seconds?.[i] ?? 0))) short.push(rows[i]);
    const time = timeOfDay(hour, minute, second);
    if (!Number.isNaN(time)) return time;
    if (Math.min(hour, minute, second) >= 0 && hour <= 24 && minute <= 60 && second < 70) {
      overflowing.push(rows[i]);
      return timeOfDay(hour, 0, 0) + minute * MINUTE + Math.round(second * 1e9) / 1e6;
    }
    const cells = quote(columns.map((column) => table.text(rows[i], column)).join(" "));
    throw new InputError(
      `On ${table.place(rows[i])}, the columns ${table.listColumns(columns)} hold ${cells}, which is not a time of ` +
        "day.",
    );
  });
  noteOverflow(reading, overflowing);
  if (short.length > 0) {
    warn(
      `Took a blank minute or second for 0 in ${plural(short.length, "row")}, the first on ${table.place(short[0])}.`,
    );
  }
  return times;
}

/** Moves dates that were read from a 12-hour clock by the table's column of AM and PM, if it has one. */
export function applyHalfDays({ table, rows }: Reading, columns: Column[], dates: Float64Array): void {
  const halves = table.columns.slice(0, 200).find((column) => holdsHalfDays(table, column)), last = columns.at(-1)!;
  if (!halves || table.sample(last).some(hasZone)) return;
  if (table.kind(last) === "clock" && clockSuffixes(table, last).includes(halves)) return;
  const clocks = dates.map((date) => (date % DAY + DAY) % DAY);
  // A 24-hour clock needs no PM, and a date alone has no hour to move.
  if (clocks.some((clock) => clock >= 13 * 60 * MINUTE) || !clocks.some((clock) => clock > 0)) return;
  clocks.forEach((clock, i) => {
    const half = table.text(rows[i], halves);
    if (isMissing(half)) dates[i] = NaN;
    else if (!HALF_DAY.test(half)) throw table.badCell(rows[i], halves, "is neither AM nor PM");
    else dates[i] += clock % (DAY / 2) - clock + (/^p/i.test(half) ? DAY / 2 : 0);
  });
}
