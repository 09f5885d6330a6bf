import { InputError, messageOf, unlessInputError } from "../errors.ts";
import { findCoordinates } from "./columns/find-coordinates.ts";
import { findTimes } from "./columns/find-times.ts";
import { keepWhere, type Reading, type Records } from "./reading.ts";
import { type PatternReading, readPattern } from "./space/read-pattern.ts";
import { readPositions } from "./space/read-positions.ts";
import { keepInside, statedWindow } from "./space/stated-window.ts";
import { createClock, expectationOf, statedSpan } from "./time/clock.ts";
import { clockFields, estimateClock } from "./time/read-events.ts";
import { keepInPeriod, readTimedRows, recordsOnClock } from "./time/read-series.ts";
import type { DatedPattern } from "./types.ts";

// A row that is left out for its time is left out of the places too, and the other way about.

/** Leaves out the rows that were read and not kept. One whose cell is blank is not known to lie outside, and stays. */
function without(reading: Reading, read: Records, kept: Records): Reading {
  if (kept.rows.length === read.rows.length) return reading;
  const isOut = new Uint8Array(reading.rows.at(-1)! + 1);
  for (const row of read.rows) isOut[row] = 1;
  for (const row of kept.rows) isOut[row] = 0;
  return { ...reading, rows: keepWhere(reading.rows, (i) => !isOut[reading.rows[i]]) };
}

/** A fault in the one kind of column never stops an analysis of the other. */
function limitedBy(limit: "period" | "window", reading: Reading, narrow: (quiet: Reading) => Reading): Reading {
  try {
    return narrow({ ...reading, warn() {} });
  } catch (error) {
    if (!(error instanceof InputError) || error.field === limit && reading.options.outside === "drop") throw error;
    reading.warn(`The ${limit} was not applied to the ${limit === "period" ? "places" : "times"}. ${messageOf(error)}`);
    return reading;
  }
}

/** The rows whose places are to be analysed. */
export function withinPeriod(reading: Reading): Reading {
  const { options } = reading;
  if (!options.period || !unlessInputError(() => findTimes({ ...reading, warn() {} }))) return reading;
  return limitedBy("period", reading, (quiet) => {
    const span = statedSpan(options)!, timed = readTimedRows(quiet, expectationOf(span));
    const clock = createClock(span, options.timeUnit, timed.times.unit), read = recordsOnClock(quiet, timed, clock);
    return without(reading, read, keepInPeriod(reading, read, clock, options.outside === "drop"));
  });
}

/** The rows whose times are to be analysed. */
export function withinWindow(reading: Reading): Reading {
  const { window = reading.table.origin.geometry?.window } = reading.options;
  if (typeof window !== "object" || !unlessInputError(() => findCoordinates({ ...reading, warn() {} }))) return reading;
  return limitedBy("window", reading, (quiet) => {
    const positions = readPositions(quiet), stated = statedWindow(quiet, positions);
    return stated && !reading.keepsOutside
      ? without(reading, positions, keepInside(reading, positions, stated))
      : reading;
  });
}

/** The rows that have both a place and a time. */
export function readDatedPattern(reading: Reading, seed: number): PatternReading & { pattern: DatedPattern } {
  const { options } = reading, span = statedSpan(options), timed = readTimedRows(reading, expectationOf(span));
  const clock = span ? createClock(span, options.timeUnit, timed.times.unit) : estimateClock({ reading, timed });
  const { values: [times], rows } = keepInPeriod(
    reading,
    recordsOnClock(reading, timed, clock),
    clock,
    options.outside === "drop",
  );
  const timesOf = (some: Uint32Array): Float64Array => {
    let at = 0;
    return Float64Array.from(some, (row) => times[at = rows.indexOf(row, at)]);
  };
  const read = readPattern({ ...reading, rows }, seed, timesOf), { unit: timeUnit, ...fields } = clockFields(clock);
  const { intervals } = clock,
    pattern = { ...read.pattern, times: read.pattern.times!, ...fields, periodEstimated: !span };
  return {
    ...read,
    clock: { ...clockFields(clock), intervals, periodEstimated: !span, columns: timed.columns },
    pattern: { ...pattern, ...timeUnit && { timeUnit }, ...intervals && { intervals } },
  };
}
