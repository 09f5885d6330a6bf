import { InputError } from "../../errors.ts";
import { isoDate, parseDate } from "../cells/dates.ts";
import { parsePlainNumber } from "../cells/numbers.ts";
import { conversionFactor, MILLISECONDS_IN } from "../columns/units.ts";
import type { DataOptions, TimeUnit } from "../options.ts";
import { quote } from "../../text/quote.ts";
import { range } from "../reading.ts";
import { marginOf } from "../space/estimate-window.ts";
import type { Expectation, Times } from "./read-times.ts";

/** A stretch of time in numbers, or in milliseconds from 1970. */
export interface Span {
  limits: [number, number];
  isDated: boolean;
}

/** How every series of a job is counted. */
export interface Clock {
  period: [number, number];
  unit?: string;
  /** For dated events, the milliseconds from 1970 to time 0 and to the period's end. */
  dates?: [number, number];
}

export function parsePeriod(period: NonNullable<DataOptions["period"]>): Span {
  const numbers = period.map((limit) => typeof limit === "number" ? limit : parsePlainNumber(limit.trim(), "point"));
  const isDated = numbers.some(Number.isNaN);
  const [start, end] = isDated ? period.map((limit) => parseDate(String(limit).trim())) : numbers;
  const written = `The period runs from ${period.map((limit) => quote(String(limit))).join(" to ")}`;
  if (Number.isNaN(start) || Number.isNaN(end)) {
    throw new InputError(`${written}, but needs two numbers, or two ISO dates such as 2020-01-31.`, "period");
  }
  if (!(start < end && Number.isFinite(end - start))) {
    throw new InputError(`${written}, but must end after it starts.`, "period");
  }
  return { limits: [start, end], isDated };
}

/** The span of the times, slightly widened. Numbers that start near zero are not taken below it. */
export function estimateSpan({ values, isDated }: Times): Span {
  const [first, last] = range(values), margin = marginOf(last - first, values.length);
  if (!(margin > 0 && Number.isFinite(margin))) {
    throw new InputError(
      "The period cannot be estimated from too few distinct times, or times so large. Set period.",
      "period",
    );
  }
  if (isDated) return { limits: [Math.floor(first - margin), Math.ceil(last + margin)], isDated };
  return { limits: [first >= 0 ? Math.max(0, first - margin) : first - margin, last + margin], isDated };
}

export function expectationOf(span: Span | undefined): Expectation {
  return span && (span.isDated ? span.limits : "numbers");
}

export function createClock({ limits, isDated }: Span, timeUnit: TimeUnit | undefined, ownUnit?: string): Clock {
  if (!isDated) return { period: limits, unit: ownUnit ?? timeUnit };
  const unit = timeUnit ?? "days";
  return { period: [0, (limits[1] - limits[0]) / MILLISECONDS_IN[unit]], unit, dates: limits };
}

/** Counts times by a clock. `arePlain` says that the user means numbers to be counted from a dated period's start. */
export function onClock({ values, isDated, unit }: Times, clock: Clock, arePlain: boolean): Float64Array {
  const { dates } = clock;
  if (isDated && dates) return values.map((date) => (date - dates[0]) / MILLISECONDS_IN[clock.unit as TimeUnit]);
  if (isDated) {
    throw new InputError(
      "The times are dates, but the period is in numbers. Give the period, and every series, as ISO dates such as 2020-01-31.",
      "period",
    );
  }
  if (dates && !arePlain) {
    throw new InputError(
      `The times are numbers, but the period is in dates. Set timeFormat to say what they stand for; "number" counts them in ${clock.unit} from its start.`,
      "timeFormat",
    );
  }
  const factor = unit && clock.unit ? conversionFactor(unit, clock.unit) : 1;
  return factor === 1 ? values : values.map((time) => time * factor);
}

/** A time on a clock as the user would write it. */
export function describeTime(time: number, { dates, unit }: Clock): string {
  const date = dates ? dates[0] + time * MILLISECONDS_IN[unit as TimeUnit] : NaN;
  return Math.abs(date) < 8e15 ? isoDate(date) : String(Number(time.toPrecision(12)));
}

export function describePeriod(clock: Clock): string {
  return clock.period.map((time) => describeTime(time, clock)).join(" to ");
}
