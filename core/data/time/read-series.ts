import { InputError } from "../../errors.ts";
import { OrderSorter } from "../../numeric/order-sorter.ts";
import type { Random } from "../../numeric/random.ts";
import { formatNumber, formatQuantity, plural } from "../../text/format.ts";
import { findTimes } from "../columns/find-times.ts";
import { readMagnitudes, readOrigins, readTypes } from "../columns/read-attributes.ts";
import { readNumbers } from "../columns/read-numbers.ts";
import { repeatAndTreat } from "../counts.ts";
import { findRepeats, jitterRepeats, risesStrictly } from "../duplicates.ts";
import { pickItems } from "../keep-points.ts";
import { noteCodes, noteSubtotals } from "../odd-rows.ts";
import { notePooling } from "../pooled-rows.ts";
import { checkAlignment, dropMissing, keepRecords, range, type Reading, type Records } from "../reading.ts";
import type { Column } from "../tables/table.ts";
import type { Series } from "../types.ts";
import { type Clock, describePeriod, describeTime, onClock } from "./clock.ts";
import { intervalAt, observedIntervals } from "./observed.ts";
import { type Expectation, readTimes, type Times } from "./read-times.ts";
import { readTrials } from "./trials.ts";
import { wallTimesToUtc } from "./zones.ts";

/** Rows with their times as the file has them, and after those any samples. */
export interface TimedRows extends Records {
  times: Times;
  columns: Column[];
}

/** How to make a series of some timed rows. */
export interface SeriesRules {
  clock: Clock;
  /** Of the whole job, where there are trials. */
  trialNames?: string[];
  /** Whether events of different types belong to different series, and so do not tie. */
  isByType?: boolean;
  random: Random;
}

/** The times, and after them any values, of the rows that have both. */
export function readTimedRows(
  reading: Reading,
  expected: Expectation,
  valueColumn?: Column,
): TimedRows {
  const columns = findTimes(reading);
  if (!columns) {
    throw new InputError(
      `No column of times was found among ${reading.table.listColumns()}. Name one time, or set columns.`,
      "columns.time",
    );
  }
  checkAlignment(reading, valueColumn ? [...columns, valueColumn] : columns);
  const times = readTimes(reading, columns, expected);
  if (times.isDated && !times.isAbsolute) times.values = wallTimesToUtc(reading, columns, times.values);
  const records = valueColumn
    ? dropMissing(reading, [times.values, readNumbers(reading, valueColumn)], "time or value")
    : dropMissing(reading, [times.values], "time");
  if (!times.isDated) noteCodes(reading, records.values[0], columns[0], "a time");
  if (valueColumn) noteCodes(reading, records.values[1], valueColumn, "a value");
  noteSubtotals(reading, records.rows, columns);
  notePooling(reading, "events", columns);
  return { ...records, columns, times: { ...times, values: records.values[0] } };
}

/** The same rows, with their times counted by a clock. */
export function recordsOnClock({ options, warn }: Reading, { times, values, rows }: TimedRows, clock: Clock): Records {
  const counted = onClock(times, clock, options.timeFormat === "number");
  if (times.unit && clock.unit && times.unit !== clock.unit) {
    warn(`Times were converted from ${times.unit} to ${clock.unit}.`, "note");
  }
  return { values: [counted, ...values.slice(1)], rows };
}

/** Leaves out, or refuses, what lies outside a clock's period or in its gaps. */
export function keepInPeriod(
  { table, warn, keepsOutside }: Reading,
  records: Records,
  clock: Clock,
  mayDrop: boolean,
  whose = "the",
): Records {
  const { values: [times, samples], rows } = records, [start, end] = clock.period, noun = samples ? "sample" : "event";
  const [earliest, latest] = range(times), intervals = observedIntervals(clock);
  if (keepsOutside || earliest >= start && latest <= end && !clock.intervals) return records;
  const isInside = (i: number): boolean => intervalAt(intervals, times[i]) >= 0;
  const kept = keepRecords(records, isInside), count = rows.length - kept.rows.length;
  if (count === 0) return records;
  const first = rows.findIndex((_, i) => !isInside(i)), period = `${whose} period (${describePeriod(clock)})`;
  const gap = times[first] > start && times[first] < end ? ", in a gap" : "";
  const example = `${describeTime(times[first], clock)} on ${table.place(rows[first])}${gap}`;
  if (!mayDrop || count === rows.length) {
    throw new InputError(
      `${formatNumber(count)} of ${plural(rows.length, noun)} ${count === 1 ? "lies" : "lie"} outside ${period}, ` +
        `such as ${example}. Correct the period${count < rows.length ? ', or set outside to "drop"' : ""}.`,
      count < rows.length ? "outside" : "period",
    );
  }
  warn(
    `Left out ${plural(count, noun)} outside ${period}, the first being ${example}. What lies outside it has no ` +
      "effect on the result.",
  );
  return kept;
}

function treatTies(reading: Reading, records: Records, { clock, isByType, random }: SeriesRules): Records {
  const { table, options, warn } = reading, { values: [times, samples], rows } = records, own = { ...reading, rows };
  const labels = [readTrials(own)?.codes, isByType ? readTypes(own, "events")!.types : undefined];
  const keys = [times, ...labels.flatMap((codes) => codes ? [Float64Array.from(codes)] : [])];
  const { isRepeat, count } = findRepeats({ values: keys, rows });
  if (count === 0) return records;
  const place = table.place(records.rows[isRepeat.indexOf(1)]);
  const found = `${plural(count, "duplicate time")} (${count === 1 ? "a tie" : "ties"}), the first on ${place}`;
  if (options.duplicates === "drop") {
    warn(`Left out ${found}.`);
    return keepRecords(records, (i) => !isRepeat[i]);
  }
  if (samples) {
    throw new InputError(
      `A sampled series needs one value at each time, but this one has ${found}. Set duplicates to "drop" to keep the first of each.`,
      "duplicates",
    );
  }
  if (options.duplicates === "jitter") {
    const intervals = observedIntervals(clock), moved = { values: [times.slice()], rows };
    const [reach] = jitterRepeats(moved, isRepeat, random, ([time]) => intervalAt(intervals, time) >= 0);
    warn(`Moved ${found}, at random by up to ${formatQuantity(reach, clock.unit)}.`);
    return moved;
  }
  warn(`Kept ${found}. Events at one instant do not excite each other; duplicates may be "drop" or "jitter" instead.`);
  return records;
}

function risesInEachTrial(times: Float64Array, trials: Uint32Array): boolean {
  for (let i = 1; i < times.length; i++) {
    if (trials[i] === trials[i - 1] ? times[i] <= times[i - 1] : trials[i] < trials[i - 1]) return false;
  }
  return true;
}

/** The order of the times, trial by trial; none where they are in it already. */
function orderOf(times: Float64Array, trials?: Uint32Array): Int32Array | undefined {
  if (trials ? risesInEachTrial(times, trials) : risesStrictly(times)) return undefined;
  const byTime = new OrderSorter().sort(times);
  if (!trials) return byTime;
  const byTrial = new OrderSorter().sort(Float64Array.from(byTime, (i) => trials[i]));
  return byTrial.map((i) => byTime[i]);
}

function trialsOf(reading: Reading, trialNames: string[]): Uint32Array {
  const { names, codes } = readTrials(reading)!, places = new Map(trialNames.map((name, i) => [name, i]));
  const own = names.map((name) => places.get(name)!);
  const trials = new Uint32Array(codes.length);
  for (let i = 0; i < codes.length; i++) trials[i] = own[codes[i]];
  return trials;
}

/** The series of some records on a clock, in order, with all that their rows tell of them. */
export function buildSeries(reading: Reading, inside: Records, plan: SeriesRules): Omit<Series, "name"> {
  const treat = (records: Records): Records => treatTies(reading, records, plan), isSampled = inside.values.length > 1;
  const { values: [times, values], rows } = isSampled ? treat(inside) : repeatAndTreat(reading, inside, treat);
  const trials = plan.trialNames && trialsOf({ ...reading, rows }, plan.trialNames), order = orderOf(times, trials);
  const sort = <List extends Float64Array | Uint32Array>(items: List): List => order ? pickItems(items, order) : items;
  const sorted = { ...reading, rows: sort(rows) };
  return {
    times: sort(times),
    ...trials && { trials: sort(trials) },
    ...isSampled ? { values: sort(values) } : { ...readMagnitudes(sorted), ...readTypes(sorted, "events") },
    ...readOrigins(sorted),
  };
}
