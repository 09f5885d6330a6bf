import { isoDate } from "../../../data/cells/dates.ts";
import { MILLISECONDS_IN } from "../../../data/columns/units.ts";
import type { TimeUnit } from "../../../data/options.ts";
import type { Events } from "../../../data/types.ts";
import { formatNumber } from "../../../text/format.ts";

export type TimeLabels = Pick<Events, "unit" | "origin">;

/** What writes a time as a user would give it: an ISO date where the events are dated, and else the number. */
export function momentWriter({ unit, origin }: TimeLabels): (time: number) => string | number {
  if (!origin) return (time) => time;
  const start = Date.parse(origin), length = MILLISECONDS_IN[unit as TimeUnit];
  return (time) => isoDate(Math.round(start + time * length));
}

/** "2019-07-06 09:19 UTC", or "time 12.5". */
export function momentInWords(time: number, labels: TimeLabels): string {
  const moment = momentWriter(labels)(time);
  return typeof moment === "number" ? `time ${formatNumber(moment, 6)}` : moment.replace(/T(\d\d:\d\d).*/, " $1 UTC");
}

/** "7 days", "1 day", "0.5 time units" */
export function spanInWords(span: number, unit = "time units"): string {
  return `${formatNumber(span)} ${span === 1 && unit.length > 2 ? unit.replace(/s$/, "") : unit}`;
}
