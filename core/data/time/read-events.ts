import { InputError, unlessInputError } from "../../errors.ts";
import { Random } from "../../numeric/random.ts";
import { sum } from "../../numeric/summaries.ts";
import { formatNumber } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";
import { cached, cachedWithWarnings } from "../cached.ts";
import { isoDate } from "../cells/dates.ts";
import { findValues } from "../columns/find-times.ts";
import { measurementColumns } from "../columns/measurements.ts";
import { countedRows } from "../counts.ts";
import { selectionOf } from "../filter-rows.ts";
import { range, type Reading } from "../reading.ts";
import { describeSurvey, surveyedTimes } from "../survey.ts";
import type { Column } from "../tables/table.ts";
import type { Events, Series, TimeInterval } from "../types.ts";
import { type Clock, createClock, describePeriod, estimateSpan, expectationOf, onClock, statedSpan } from "./clock.ts";
import { observedIntervals, sharedIntervals, totalLength } from "./observed.ts";
import { buildSeries, keepInPeriod, readTimedRows, recordsOnClock, type TimedRows } from "./read-series.ts";
import type { Expectation } from "./read-times.ts";
import { checkRestarts, joinTrials, rowsWithTrials, type SeenTrials, trialsIn } from "./trials.ts";
import { areZoned } from "./zones.ts";

/** An input series before it is read. Its warnings name it. */
export interface SeriesInput {
  name: string;
  label: string;
  index: number;
  reading: Reading;
  /** Whether its time zone is the main file's, for want of its own. */
  borrowsZone: boolean;
  /** Runs a step, and makes its errors name the input. */
  naming<Value>(step: () => Value): Value;
}

interface TimedFile {
  reading: Reading;
  timed: TimedRows;
}

export interface EventsReading {
  events: Events;
  timeColumns: Column[];
  valueColumn?: Column;
  /** The columns of each input's times. */
  inputColumns: Column[][];
  /** Whether its times of day were read as UTC for want of a zone. */
  lacksZone: boolean;
}

/** Spans nearly agree where the main series' covers this much of their joint one. */
const AGREEMENT = 0.75;

function readTimedFile(chosen: Reading, expected: Expectation, valueColumn?: Column): TimedFile {
  const reading = rowsWithTrials(valueColumn ? chosen : countedRows(chosen, "event"));
  const timed = readTimedRows(reading, expected, valueColumn);
  checkRestarts({ ...reading, rows: timed.rows }, timed.times.values);
  return { reading, timed };
}

/** Read once for all the groups of a job. */
function readTimedInput(input: SeriesInput, expected: Expectation): SeriesInput & TimedFile {
  const { reading: chosen } = input, { warn } = chosen;
  const { reading, timed } = input.naming(() =>
    cachedWithWarnings(
      chosen.options,
      `timed ${Array.isArray(expected)}`,
      warn,
      (warn) => readTimedFile({ ...chosen, warn }, expected, findValues(chosen)),
    )
  );
  return { ...input, reading: { ...reading, warn }, timed };
}

/** The span and number of the times that tell when a file's survey looked, and a sentence on which those were. */
function surveyedSpan({ reading, timed }: TimedFile): { span: TimeInterval; count: number; basis: string } {
  const survey = surveyedTimes(reading), { values, isDated } = timed.times;
  const measure = (times: Float64Array) => ({ span: range(times), count: times.length });
  const wider = survey.rows.length > reading.rows.length &&
    cached(survey.rows, "span", () =>
      unlessInputError(() => {
        const { times } = readTimedRows({ ...reading, rows: survey.rows, warn() {} }, undefined);
        return times.isDated === isDated ? measure(times.values) : undefined;
      }));
  return { ...wider || measure(values), basis: wider === undefined ? "" : describeSurvey(reading, survey, "when") };
}

/** A clock for the span of the main series, and of those inputs whose spans nearly agree with it. */
export function estimateClock(main: TimedFile, inputs: TimedFile[] = []): Clock {
  const { options, warn } = main.reading, { isDated, unit } = main.timed.times, own = surveyedSpan(main);
  const agreeing = inputs.filter(({ timed: { times, values } }) =>
    values.length === 1 && times.isDated === isDated && (times.unit ?? unit) === (unit ?? times.unit)
  ).map(surveyedSpan).filter(({ span: [first, last] }) => {
    const [start, end] = own.span, joint = Math.max(last, end) - Math.min(first, start);
    // One that pokes out a little counts too, however sparse it is.
    const covered = first < start || last > end ? end - start : last - first;
    return covered >= AGREEMENT * joint;
  });
  const all = [own, ...agreeing], span = range(Float64Array.from(all.flatMap(({ span }) => span)));
  const clock = createClock(estimateSpan(span, sum(all.map(({ count }) => count)), isDated), options.timeUnit, unit);
  const series = all.length > 1 ? ` of ${all.length > inputs.length ? "all" : all.length} series` : "";
  warn(
    `The period was estimated as the span of the times${series}, slightly widened: ${describePeriod(clock)}. ` +
      `${own.basis}Results depend on it: set period to when observation started and ended.`,
    undefined,
    [{ title: "Give the true period", ask: "period" }],
  );
  return clock;
}

function seenTrials(label: string, reading: Reading): SeenTrials | undefined {
  const { rows } = surveyedTimes(reading);
  const names = trialsIn({ ...reading, rows });
  return names && { label, names, rows: rows.length };
}

function trialsOfJob(main: Reading, inputs: SeriesInput[]): string[] | undefined {
  const own = seenTrials("The main series", main);
  const others = inputs.map(({ label, reading, naming }) =>
    naming(() => {
      const seen = seenTrials(label, reading);
      if (!seen === !own) return seen;
      const fault = own ? "The main series has trials, and it has none" : "It has trials, and the main series has none";
      throw new InputError(
        `${fault}. Inputs are matched by trial: choose the column of trials in both.`,
        "columns.trial",
      );
    })
  );
  if (!own && main.options.trialCount) {
    throw new InputError("The number of trials is set, but the column of trials is not.", "columns.trial");
  }
  return own && joinTrials(main, [own, ...others as SeenTrials[]]);
}

/** Whether a file's times of day are tied to a zone; undefined where it has none. */
function hasKnownZone({ reading: { table, options }, timed: { times, columns } }: TimedFile): boolean | undefined {
  if (!times.isDated) return undefined;
  return times.isAbsolute || options.timeZone !== undefined || areZoned(table, columns, times.values);
}

function noteMixedZones(main: TimedFile, input: SeriesInput & TimedFile): void {
  const { table, options, warn } = input.reading, { times, columns } = input.timed, own = hasKnownZone(input);
  if (input.borrowsZone && times.isDated && !times.isAbsolute && areZoned(table, columns, times.values) === false) {
    warn(`Its times name no zone, so they were read in the main series' time zone, ${options.timeZone}.`);
  }
  if (own === undefined || hasKnownZone(main) !== !own) return;
  const [zoned, plain] = own ? ["Its times", "the main series'"] : ["The main series' times", "its own"];
  warn(
    `${zoned} have a time zone, but ${plain} have none, and were read as UTC. If those are local times, set their ` +
      "time zone: a shift of some hours can hide an influence or reverse it.",
  );
}

/** Evenly spaced times beside another column of numbers are more likely samples than events. */
function noteUnreadSamples({ table, options, warn }: Reading, timeColumns: Column[], times: Float64Array): void {
  const step = times[1] - times[0];
  if (
    options.columns || times.length < 5 ||
    times.some((time, i) => i > 0 && Math.abs(time - times[i - 1] - step) > step / 100)
  ) return;
  const other = measurementColumns(table).find((column) => !timeColumns.includes(column));
  if (!other) return;
  warn(
    `Its evenly spaced rows were read as events. If they are samples, name ${quote(other.name)} as the value in ` +
      "columns.",
  );
}

/** An input's own period, on the job's clock. */
function ownClock({ reading: { options }, timed: { times } }: TimedFile, clock: Clock): Clock | undefined {
  const own = statedSpan(options);
  if (!own) return undefined;
  if (own.isDated !== times.isDated && !(own.isDated && clock.dates)) {
    throw new InputError("Its own period and its times must both be dates, or both be numbers.", "period");
  }
  const counted = (limits: TimeInterval) =>
    [...onClock({ ...times, isDated: own.isDated, values: Float64Array.from(limits) }, clock, true)] as TimeInterval;
  return { ...clock, period: counted(own.limits), intervals: own.intervals?.map(counted) };
}

/** What lies outside the job's period or its own is left out, unless its options refuse that. It acts through gaps. */
function placeInput(input: SeriesInput & TimedFile, clock: Clock, seed: number, trialNames?: string[]): Series {
  const { name, index, timed } = input, { options } = input.reading, key = JSON.stringify([clock.period, clock.dates]);
  const place = (reading: Reading): Series => {
    const hull = { ...clock, intervals: undefined },
      own = ownClock(input, clock),
      mayDrop = options.outside !== "refuse";
    const counted = recordsOnClock(reading, timed, clock);
    const inside = keepInPeriod(
      reading,
      own ? keepInPeriod(reading, counted, own, mayDrop, "its own") : counted,
      hull,
      mayDrop,
    );
    const random = new Random(seed, "jitter input", index);
    const series = buildSeries(reading, inside, { clock: own?.intervals ? own : hull, trialNames, random });
    if (!series.values) noteUnreadSamples(reading, timed.columns, series.times);
    const intervals = own && sharedIntervals(observedIntervals(own), [clock.period]);
    const isPartial = intervals && totalLength(intervals) < (1 - 1e-12) * totalLength([clock.period]);
    return { name, ...selectionOf(options), ...series, ...isPartial && { intervals } };
  };
  return input.naming(() =>
    cachedWithWarnings(
      timed,
      `${index} ${key} ${trialNames}`,
      input.reading.warn,
      (warn) => place({ ...input.reading, warn }),
    )
  );
}

/** The time in which every series was observed, where that is not the whole period. */
function commonIntervals(clock: Clock, inputs: SeriesInput[], series: Series[]): TimeInterval[] | undefined {
  return series.reduce((common, { intervals }, i) => {
    const before = common ?? [clock.period], shared = intervals && sharedIntervals(before, intervals);
    const share = shared ? totalLength(shared) / totalLength(before) : 1;
    if (share > 1 - 1e-12) return common;
    if (share === 0) {
      throw new InputError(`${inputs[i].label} was never observed at the same time as the other series.`, "period");
    }
    inputs[i].reading.warn(
      `It was observed for only part of the period (${describePeriod(clock)}), so the other ` +
        `${formatNumber(100 * (1 - share), 2)}% was left out of the fit.`,
    );
    return shared;
  }, clock.intervals);
}

/** Input series for a job that has no main file. */
export function readInputs(inputs: SeriesInput[], period: TimeInterval, seed: number): Series[] {
  return inputs.map((input) => {
    const series = placeInput(readTimedInput(input, "numbers"), { period }, seed);
    if (series.intervals) {
      input.reading.warn("It was observed for only part of the period, and counts as silent for the rest.");
    }
    return series;
  });
}

/** How a clock counts, as results tell it. */
export function clockFields({ period, unit, dates }: Clock): Pick<Events, "period" | "unit" | "origin"> {
  return { period, ...unit && { unit }, ...dates && { origin: isoDate(dates[0]) } };
}

/** A file's events and its inputs, on one clock. Without `keepsValues`, its rows are events whatever else they hold. */
export function readEvents(
  name: string,
  chosen: Reading,
  sources: SeriesInput[],
  seed: number,
  { keepsValues = false, isByType = false } = {},
): EventsReading {
  const { options, warn } = chosen, stated = statedSpan(options), valueColumn = findValues(chosen);
  const main = readTimedFile(chosen, expectationOf(stated), keepsValues ? valueColumn : undefined),
    { reading, timed } = main;
  const expected = expectationOf(stated ?? { limits: range(timed.times.values), isDated: timed.times.isDated });
  const inputs = sources.map((input) => readTimedInput(input, expected)), trialNames = trialsOfJob(reading, inputs);
  const clock = stated ? createClock(stated, options.timeUnit, timed.times.unit) : estimateClock(main, inputs);
  if (valueColumn && !keepsValues) {
    warn(`Each row was read as one event; ${quote(valueColumn.name)} counts only in an input.`);
  }
  if (options.timeUnit && clock.unit !== options.timeUnit) {
    warn(`Times stay in ${clock.unit}, as the file has them: timeUnit converts only dates.`);
  }
  const inside = keepInPeriod(reading, recordsOnClock(reading, timed, clock), clock, options.outside === "drop");
  const output = buildSeries(reading, inside, {
    clock,
    trialNames,
    isByType,
    random: new Random(seed, "jitter events"),
  });
  for (const input of inputs) noteMixedZones(main, input);
  const series = inputs.map((input) => placeInput(input, clock, seed, trialNames));
  const intervals = commonIntervals(clock, inputs, series);
  const events: Events = {
    output: { name, ...selectionOf(options), ...output, ...clock.intervals && { intervals: clock.intervals } },
    inputs: series,
    ...clockFields(clock),
    periodEstimated: !stated,
    ...intervals && { intervals },
    ...trialNames && { trialNames },
    ...clock.dates && options.timeZone && { timeZone: options.timeZone },
  };
  return {
    events,
    timeColumns: timed.columns,
    valueColumn,
    inputColumns: inputs.map(({ timed }) => timed.columns),
    lacksZone: hasKnownZone(main) === false,
  };
}
