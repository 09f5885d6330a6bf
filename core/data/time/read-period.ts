import { InputError } from "../../errors.ts";
import { formatNumber } from "../../text/format.ts";
import { isoDate } from "../cells/dates.ts";
import { startReading } from "../filter-rows.ts";
import { readTable } from "../formats/read-file.ts";
import { type DataOptions, MAX_INTERVALS } from "../options.ts";
import type { Column, DataTable } from "../tables/table.ts";
import { parsePeriod } from "./clock.ts";
import { readTimes } from "./read-times.ts";
import { areZoned } from "./zones.ts";

const ENDS = [
  /\b(?:start(?:s|ed)?|begin|from|on|onset|set ?up|deployed|installed)\b|^(?:start|t ?0)/,
  /\b(?:end(?:s|ed)?|stop(?:ped)?|to|until|off|offset|retrieval|retrieved|removed)\b|^(?:end|stop|t ?1)/,
];

function findEnds(table: DataTable): Column[] {
  const timed = table.columns.filter((column) => ["number", "date", "clock"].includes(table.kind(column)));
  const named = ENDS.map((name) => timed.filter(({ words }) => name.test(words.join(" "))));
  if (named.every(({ length }) => length === 1) && named[0][0] !== named[1][0]) return named.flat();
  if (timed.length === 2) return timed;
  throw new InputError(
    `A file of intervals needs one column named start and one named end, but has ${table.listColumns()}.`,
    "period",
  );
}

/** A table with a row for each stretch of observation, as the list that the option `period` takes. */
export async function readPeriod(
  bytes: Uint8Array,
  options: DataOptions = {},
): Promise<[string | number, string | number][]> {
  const table = await readTable(bytes, options),
    reading = startReading({ table, options }, () => {}),
    { rows } = reading;
  if (rows.length > MAX_INTERVALS) {
    throw new InputError(
      `The file has ${formatNumber(rows.length)} intervals; the limit is ${formatNumber(MAX_INTERVALS)}.`,
      "period",
    );
  }
  const [starts, ends] = findEnds(table).map((column) => {
    const { values, isDated, isAbsolute } = readTimes(reading, [column], undefined),
      blank = values.findIndex(Number.isNaN);
    if (blank >= 0) throw table.badCell(rows[blank], column, "is no time", "period");
    if (!isDated) return [...values];
    // Dates that name no zone stay so, to be read in the events' own.
    const isZoned = isAbsolute || areZoned(table, [column], values);
    return Array.from(values, (date) => isoDate(date).slice(0, isZoned ? undefined : -1));
  });
  const period = starts.map((start, i): [string | number, string | number] => [start, ends[i]]);
  parsePeriod(period, undefined, (index) => `the interval on ${table.place(rows[index])}`);
  return period;
}
