import { InputError } from "../../errors.ts";
import { cached } from "../cached.ts";
import { isoDate } from "../cells/dates.ts";
import { parsePlainNumber } from "../cells/numbers.ts";
import { conversionFactor, MILLISECONDS_IN } from "../columns/units.ts";
import type { DataOptions, PeriodOption, TimeUnit } from "../options.ts";
import { capitalise, plural } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";
import { marginOf } from "../space/estimate-window.ts";
import type { TimeInterval } from "../types.ts";
import type { Expectation, Times } from "./read-times.ts";
import { momentReader } from "./zones.ts";

/** A stretch of time in numbers, or in milliseconds from 1970. */
export interface Span {
  limits: [number, number];
  isDated: boolean;
  /** Where it has gaps. */
  intervals?: TimeInterval[];
}

/** How every series of a job is counted. */
export interface Clock {
  period: [number, number];
  /** Where it has gaps. */
  intervals?: TimeInterval[];
  unit?: string;
  /** For dated events, the milliseconds from 1970 to time 0 and to the period's end. */
  dates?: [number, number];
}

function isOneInterval(period: PeriodOption): period is [string | number, string | number] {
  return !Array.isArray(period[0]);
}

/** Checks a period, and puts its intervals in order. Those that touch become one. */
export function parsePeriod(
  period: PeriodOption,
  timeZone?: string,
  nameOf = (index: number) => `interval ${index + 1} of the period`,
): Span {
  const written = isOneInterval(period) ? [period] : period, momentOf = momentReader(timeZone);
  const numberOf = (limit: string | number) =>
    typeof limit === "number" ? limit : parsePlainNumber(limit.trim(), "point");
  const isDated = written.some((limits) => limits.map(numberOf).some(Number.isNaN));
  const describe = (index: number): string =>
    `${isOneInterval(period) ? "The period" : capitalise(nameOf(index))} runs from ` +
    written[index].map((limit) => quote(String(limit))).join(" to ");
  const sorted = written.map((limits, index) => {
    const [start, end] = limits.map((limit) => isDated ? momentOf(String(limit)) : numberOf(limit));
    if (Number.isNaN(start) || Number.isNaN(end)) {
      throw new InputError(`${describe(index)}, but needs two numbers, or two ISO dates such as 2020-01-31.`, "period");
    }
    if (start < end && Number.isFinite(end - start)) return { start, end, index };
    throw new InputError(`${describe(index)}, but must end after it starts.`, "period");
  }).sort((a, b) => a.start - b.start);
  const intervals: TimeInterval[] = [];
  sorted.forEach(({ start, end, index }, i) => {
    const last = intervals.at(-1);
    if (last && start < last[1]) {
      throw new InputError(`${describe(index)}, and overlaps ${nameOf(sorted[i - 1].index)}.`, "period");
    }
    if (start === last?.[1]) last[1] = end;
    else intervals.push([start, end]);
  });
  return { limits: [intervals[0][0], intervals.at(-1)![1]], isDated, ...intervals.length > 1 && { intervals } };
}

/** The period that a file's options state, if any. */
export function statedSpan({ period, timeZone }: DataOptions): Span | undefined {
  return period && cached(period, `in ${timeZone}`, () => parsePeriod(period, timeZone));
}

/** The span of `count` times, slightly widened. Numbers that start near zero are not taken below it. */
export function estimateSpan([first, last]: TimeInterval, count: number, isDated: boolean): Span {
  const margin = marginOf(last - first, count);
  if (!(margin > 0 && Number.isFinite(margin))) {
    throw new InputError(
      "The period cannot be estimated, as " +
        `${first === last ? "all times are equal: every event has the same time" : "the times are so large"}. Set ` +
        "period.",
      "period",
    );
  }
  if (isDated) return { limits: [Math.floor(first - margin), Math.ceil(last + margin)], isDated };
  return { limits: [first >= 0 ? Math.max(0, first - margin) : first - margin, last + margin], isDated };
}

export function expectationOf(span: Span | undefined): Expectation {
  return span && (span.isDated ? span.limits : "numbers");
}

export function createClock(
  { limits, isDated, intervals }: Span,
  timeUnit: TimeUnit | undefined,
  ownUnit?: string,
): Clock {
  if (!isDated) return { period: limits, intervals, unit: ownUnit ?? timeUnit };
  const unit = timeUnit ?? "days";
  const counted = (dates: TimeInterval) =>
    dates.map((date) => (date - limits[0]) / MILLISECONDS_IN[unit]) as TimeInterval;
  return { period: counted(limits), intervals: intervals?.map(counted), unit, dates: limits };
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
  const gaps = clock.intervals ? `, in ${plural(clock.intervals.length, "interval")}` : "";
  return clock.period.map((time) => describeTime(time, clock)).join(" to ") + gaps;
}
