import { InputError } from "../../errors.ts";
import { formatNumber, formatQuantity, plural } from "../../text/format.ts";
import type { Random } from "../../numeric/random.ts";
import { findTimes, findValues } from "../columns/find-times.ts";
import { measurementColumns } from "../columns/measurements.ts";
import { readNumbers } from "../columns/read-numbers.ts";
import { findRepeats, jitterRepeats, risesStrictly } from "../duplicates.ts";
import { noteCodes, noteSubtotals } from "../odd-rows.ts";
import { quote } from "../../text/quote.ts";
import { checkAlignment, dropMissing, keepRecords, range, type Reading, type Records } from "../reading.ts";
import type { Column } from "../tables/table.ts";
import type { Series } from "../types.ts";
import {
  type Clock,
  createClock,
  describePeriod,
  describeTime,
  estimateSpan,
  expectationOf,
  onClock,
  parsePeriod,
} from "./clock.ts";
import { type Expectation, readTimes, type Times } from "./read-times.ts";

type Unnamed = Omit<Series, "name">;

/** A series on its own clock, and the columns that it came from. */
export interface MainSeries {
  series: Unnamed;
  clock: Clock;
  periodEstimated: boolean;
  timeColumns: Column[];
  valueColumn?: Column;
}

/** The times, and after them any values, of the rows that have both. */
function readRecords(
  reading: Reading,
  expected: Expectation,
  valueColumn?: Column,
): Records & { times: Times; columns: Column[] } {
  const columns = findTimes(reading);
  if (!columns) {
    throw new InputError(
      `No column of times was found among ${reading.table.listColumns()}. Name one time, or set columns.`,
      "columns.time",
    );
  }
  checkAlignment(reading, valueColumn ? [...columns, valueColumn] : columns);
  const times = readTimes(reading, columns, expected);
  const records = valueColumn
    ? dropMissing(reading, [times.values, readNumbers(reading, valueColumn)], "time or value")
    : dropMissing(reading, [times.values], "time");
  if (!times.isDated) noteCodes(reading, records.values[0], columns[0], "a time");
  if (valueColumn) noteCodes(reading, records.values[1], valueColumn, "a value");
  noteSubtotals(reading, records.rows, columns);
  return { ...records, columns, times: { ...times, values: records.values[0] } };
}

function keepInPeriod({ table, warn }: Reading, records: Records, clock: Clock, mayDrop: boolean): Records {
  const { values: [times, samples], rows } = records, [start, end] = clock.period, noun = samples ? "sample" : "event";
  const [earliest, latest] = range(times);
  if (earliest >= start && latest <= end) return records;
  const isInside = (i: number): boolean => times[i] >= start && times[i] <= end;
  const kept = keepRecords(records, isInside), count = rows.length - kept.rows.length;
  const first = rows.findIndex((_, i) => !isInside(i)), period = `the period (${describePeriod(clock)})`;
  const example = `${describeTime(times[first], clock)} on ${table.place(rows[first])}`;
  if (!mayDrop || count === rows.length) {
    throw new InputError(
      `${formatNumber(count)} of ${plural(rows.length, noun)} ${
        count === 1 ? "lies" : "lie"
      } outside ${period}, such as ` +
        `${example}. Correct the period${count < rows.length ? ', or set outside to "drop"' : ""}.`,
      count < rows.length ? "outside" : "period",
    );
  }
  warn(
    `Left out ${
      plural(count, noun)
    } outside ${period}, the first being ${example}. What lies outside it has no effect on the result.`,
  );
  return kept;
}

function treatTies({ table, options, warn }: Reading, records: Records, clock: Clock, random: Random): Records {
  const [times, samples] = records.values, { isRepeat, count } = findRepeats({ values: [times], rows: records.rows });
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
    const [reach] = jitterRepeats(
      records,
      isRepeat,
      random,
      ([time]) => time >= clock.period[0] && time <= clock.period[1],
    );
    warn(`Moved ${found}, at random by up to ${formatQuantity(reach, clock.unit)}.`);
  } else {
    warn(
      `Kept ${found}. Events at one instant do not excite each other; duplicates may be "drop" or "jitter" instead.`,
    );
  }
  return records;
}

function sortedSeries({ values: [times, values] }: Records): Unnamed {
  if (risesStrictly(times)) return { times, ...values && { values } };
  if (!values) return { times: times.sort() };
  const order = new Uint32Array(times.length).map((_, i) => i).sort((a, b) => times[a] - times[b]);
  return { times: times.map((_, i) => times[order[i]]), values: values.map((_, i) => values[order[i]]) };
}

function placeOnClock(
  reading: Reading,
  { times, values, rows }: Records & { times: Times },
  clock: Clock,
  mayDrop: boolean,
  random: Random,
): Unnamed {
  const counted = onClock(times, clock, reading.options.timeFormat === "number");
  if (times.unit && clock.unit && times.unit !== clock.unit) {
    reading.warn(`Times were converted from ${times.unit} to ${clock.unit}.`);
  }
  const all = { values: [counted, ...values.slice(1)], rows };
  const inside = reading.keepsOutside ? all : keepInPeriod(reading, all, clock, mayDrop);
  return sortedSeries(treatTies(reading, inside, clock, random));
}

/** A file's series in its stated or estimated period. Without `keepsValues`, its rows are events whatever else they hold. */
export function readMainSeries(reading: Reading, random: Random, keepsValues: boolean): MainSeries {
  const { options, warn } = reading,
    stated = options.period && parsePeriod(options.period),
    valueColumn = findValues(reading);
  const records = readRecords(reading, expectationOf(stated), keepsValues ? valueColumn : undefined);
  const clock = createClock(stated ?? estimateSpan(records.times), options.timeUnit, records.times.unit);
  if (!stated) {
    warn(
      `The period was estimated as the span of the times, slightly widened: ${describePeriod(clock)}. ` +
        "Results depend on it: set period to when observation started and ended.",
    );
  }
  if (valueColumn && !keepsValues) {
    warn(`Each row was read as one event; ${quote(valueColumn.name)} counts only in an input.`);
  }
  if (options.timeUnit && clock.unit !== options.timeUnit) {
    warn(`Times stay in ${clock.unit}, as the file has them: timeUnit converts only dates.`);
  }
  const series = placeOnClock(reading, records, clock, options.outside === "drop", random);
  return { series, clock, periodEstimated: !stated, timeColumns: records.columns, valueColumn };
}

/** Evenly spaced times beside another column of numbers are more likely samples than events. */
function noteUnreadSamples({ table, options, warn }: Reading, timeColumns: Column[], { times }: Unnamed): void {
  const step = times[1] - times[0];
  if (
    options.columns || times.length < 5 ||
    times.some((time, i) => i > 0 && Math.abs(time - times[i - 1] - step) > step / 100)
  ) return;
  const other = measurementColumns(table).find((column) => !timeColumns.includes(column));
  if (other) {
    warn(
      `Its evenly spaced rows were read as events. If they are samples, name ${
        quote(other.name)
      } as the value in columns.`,
    );
  }
}

/** An input on the job's clock. What lies outside the period is left out, unless its options refuse that. */
export function readInputSeries(reading: Reading, clock: Clock, random: Random): Unnamed {
  const { options, warn } = reading, records = readRecords(reading, clock.dates ?? "numbers", findValues(reading));
  const series = placeOnClock(reading, records, clock, options.outside !== "refuse", random);
  if (!series.values) noteUnreadSamples(reading, records.columns, series);
  const own = options.period && parsePeriod(options.period);
  if (own && own.isDated === records.times.isDated) {
    const [start, end] = onClock({ ...records.times, values: Float64Array.from(own.limits) }, clock, true);
    if (start > clock.period[0] || end < clock.period[1]) {
      warn(
        `It was observed for only part of the period (${describePeriod(clock)}), and counts as silent for the rest.`,
      );
    }
  }
  return series;
}
