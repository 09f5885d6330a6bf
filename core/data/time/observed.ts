import { InputError } from "../../errors.ts";
import { quote } from "../../text/quote.ts";
import { parsePlainNumber } from "../cells/numbers.ts";
import { MILLISECONDS_IN } from "../columns/units.ts";
import type { TimeUnit } from "../options.ts";
import type { Events, Series, TimeInterval } from "../types.ts";
import { momentReader } from "./zones.ts";

const PER_EVENT = ["times", "values", "magnitudes", "types", "lines", "ids"] as const;

/** When the series were observed: ascending, and apart from one another. */
export function observedIntervals({ period, intervals }: Pick<Events, "period" | "intervals">): TimeInterval[] {
  return intervals ?? [period];
}

/** The position of the one among some ascending intervals that holds a time, ends included, or −1. */
export function intervalAt(intervals: readonly TimeInterval[], time: number): number {
  let low = 0, high = intervals.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (intervals[middle][1] < time) low = middle + 1;
    else high = middle;
  }
  return time >= intervals[low][0] && time <= intervals[low][1] ? low : -1;
}

export function totalLength(intervals: readonly TimeInterval[]): number {
  return intervals.reduce((total, [start, end]) => total + (end - start), 0);
}

/** The time that two lists of ascending intervals share. */
export function sharedIntervals(first: readonly TimeInterval[], second: readonly TimeInterval[]): TimeInterval[] {
  const shared: TimeInterval[] = [];
  for (let i = 0, j = 0; i < first.length && j < second.length;) {
    const start = Math.max(first[i][0], second[j][0]), end = Math.min(first[i][1], second[j][1]);
    if (start < end) shared.push([start, end]);
    if (first[i][1] < second[j][1]) i++;
    else j++;
  }
  return shared;
}

function seriesByTrial({ trials, ...series }: Series, count: number): Series[] {
  let end = 0;
  return Array.from({ length: count }, (_, trial) => {
    const start = end;
    while (trials![end] === trial) end++;
    const own = PER_EVENT.flatMap((key) => series[key] ? [[key, series[key].slice(start, end)]] : []);
    return { ...series, ...Object.fromEntries(own) };
  });
}

/** Each trial as a record of its own. Without trials, the events as they are. */
export function splitTrials({ trialNames, ...events }: Events): Events[] {
  if (!trialNames) return [events];
  const [outputs, ...inputs] = [events.output, ...events.inputs].map((one) => seriesByTrial(one, trialNames.length));
  return outputs.map((output, trial) => ({ ...events, output, inputs: inputs.map((input) => input[trial]) }));
}

/** A moment that a user gave in the parameter `field`, on the events' clock. Numbers are on it already. */
export function timeOnClock(
  { origin, unit, timeZone }: Pick<Events, "origin" | "unit" | "timeZone">,
  moment: number | string,
  field: string,
): number {
  const number = typeof moment === "number" ? moment : parsePlainNumber(moment.trim(), "point");
  if (!Number.isNaN(number)) return number;
  const date = momentReader(timeZone)(String(moment));
  if (origin && !Number.isNaN(date)) return (date - Date.parse(origin)) / MILLISECONDS_IN[unit as TimeUnit];
  const wanted = origin ? "an ISO date such as 2020-01-31T14:30:00Z" : "a number, as the events' times are";
  throw new InputError(`The time ${quote(String(moment))} must be ${wanted}.`, field);
}
