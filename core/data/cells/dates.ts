import type { DateOrder } from "../options.ts";
import { monthNumber, withoutAccents } from "./month-names.ts";
import { asciiForm, LONGEST_VALUE } from "./numbers.ts";

export const DAY = 86_400_000;

/** Hours ahead of UTC. Names that several zones share, such as CST, IST and BST, are left out. */
const ZONE_HOURS: Record<string, number> = {
  ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, JST: 9, KST: 9 },
  ...{ AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, HST: -10, AKST: -9, AKDT: -8, PDT: -7, MDT: -6, EDT: -4 },
  // These have rarer meanings too, but programs take them for the North American zones.
  ...{ PST: -8, MST: -7, EST: -5 },
};

const YEAR_FIRST = /^(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?(?:(?:T|[ _]+)(.+)|Z)?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)[T _](\d\d):?(\d\d):?(\d\d(?:\.\d+)?)?(.*)$/i;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?:(?:T|,? +)(.+))?$/i;
const DAY_NAME =
  /^(?:[a-z-]+\.?,? )?(\d\d?)(?:st|nd|rd|th|er|o|\.)?[-/ ]?([a-z]{3,10})\.?,?[-/ ]?(\d{4}|\d\d)(?:(?::|,? +)(.+))?$/i;
const NAME_DAY = /^(?:[a-z]+,? )??([a-z]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4})(?:,? +(.+))?$/i;
const CLOCK =
  /^(\d{1,4}):(\d\d?)(?::(\d\d?(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(Z|UTC?|GMT|[A-Z]{2,3}T(?!.))? ?(?:([+-])(\d\d?)(?::?(\d\d))?)?$/i;

/** Rarer forms, and how each is written as one of those above. */
const REWRITES: [RegExp, string][] = [
  // A camera's 2020:03:10
  [/^(\d{4}):(\d\d):(\d\d)(?= )/, "$1-$2-$3"],
  // 2020-Mar-10
  [/^(\d{4})[-/ ]([a-z]{3,9})[-/ ](\d\d?)(?= |$)/i, "$3 $2 $1"],
  // C's Tue Mar 10 04:05:00 2020
  [/^((?:[a-z]+ )?[a-z]{3}) +(\d\d?) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})$/i, "$1 $2 $4 $3"],
  // JavaScript's GMT+0900 (Japan Standard Time)
  [/(?<=[+-]\d{4}) \([^()]*\)$/, ""],
  [/(?<=\d,?) (?:at|um|om|a|a las?|as|alle|kl\.) (?=\d)/, " "],
  // 10 de marzo de 2020, 14h30, 14:30 Uhr
  [/ del? /g, " "],
  [/(?<= \d\d?)h(?=\d\d$)/, ":"],
  [/ Uhr$/, ""],
  // An hour alone: T04, 4 PM
  [/(?<=\dT\d\d)(?=Z?$)|(?<= \d\d?)(?= ?[ap]\.?m\.?$)/i, ":00"],
  [/(?<=\d )(\d\d?)\.(\d\d)\.(\d\d)$/, "$1:$2:$3"],
  [/ ?(\d\d?)時(\d\d?)分$/, " $1:$2"],
  [/ ?(\d\d?)時(\d\d?)分([\d.]+)秒$/, " $1:$2:$3"],
];

function usualForm(text: string): string {
  // Each rarer form has a space or a letter. Most cells that are tried, such as whole rows of numbers, have neither.
  if (!/[ \p{L}]/u.test(text)) return text;
  return REWRITES.reduce((form, [pattern, usual]) => form.replace(pattern, usual), withoutAccents(text));
}

/** Milliseconds from 1970 to the start of a day in UTC, or NaN where the calendar has no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 ? (isLeap ? 29 : 28) : 30 + (month + (month >> 3)) % 2;
  const isWhole = Number.isInteger(year) && Number.isInteger(month) && Number.isInteger(day);
  if (!isWhole || month < 1 || month > 12 || day < 1 || day > length) return NaN;
  // Date.UTC puts the years 0 to 99 in the 1900s. The calendar repeats every 400 years.
  return Date.UTC(year + 400, month - 1, day) - 146_097 * DAY;
}

/** Milliseconds after midnight, or NaN. It allows 24:00:00 and a leap second, and any hour in a `duration`. */
export function timeOfDay(hour: number, minute: number, second: number, duration = false): number {
  const time = hour * 3_600_000 + minute * 60_000 + Math.round(second * 1e9) / 1e6;
  const isValid = Math.min(hour, minute, second) >= 0 && minute < 60 && second < 61;
  return isValid && (duration || hour < 24 || time === DAY) ? time : NaN;
}

/** A clock reading in milliseconds after midnight UTC, or NaN. */
export function parseClock(text: string, duration = false): number {
  const match = text.length > LONGEST_VALUE ? null : CLOCK.exec(asciiForm(text));
  if (!match) return duration ? parseDaysAndClock(text) : NaN;
  const [, hours, minutes, seconds, half, zone, sign, zoneHours, zoneMinutes] = match;
  if (half && Number(hours) > 12) return NaN;
  const hour = half ? Number(hours) % 12 + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const offset = sign
    ? (sign === "-" ? -1 : 1) * timeOfDay(Number(zoneHours), Number(zoneMinutes ?? 0), 0)
    : zone
    ? ZONE_HOURS[zone.toUpperCase()] * 3_600_000
    : 0;
  return timeOfDay(hour, Number(minutes), Number(seconds?.replace(",", ".") ?? 0), duration) - offset;
}

/** A duration as Python and pandas write it: 2 days 04:05:00. */
function parseDaysAndClock(text: string): number {
  const match = /^(\d{1,6}) days?,? (\d\d?:.*)$/.exec(text);
  return match ? Number(match[1]) * DAY + parseClock(match[2]) : NaN;
}

function moment(year: string, month: string | number, day: string, clock: string | undefined): number {
  const century = year.length > 2 ? 0 : Number(year) < 50 ? 2000 : 1900;
  return startOfDay(century + Number(year), Number(month), Number(day)) + (clock ? parseClock(clock) : 0);
}

function parseUsualDate(text: string, order?: DateOrder): number {
  let match;
  if ((match = YEAR_FIRST.exec(text))) return moment(match[1], match[2], match[3], match[4]);
  if ((match = YEAR_LAST.exec(text))) {
    if (order === "year-first") {
      return match[1].length === 2 && match[4].length === 2 ? moment(match[1], match[3], match[4], match[5]) : NaN;
    }
    const [day, month] = order === "day-first" ? [match[1], match[3]] : [match[3], match[1]];
    return order ? moment(match[4], month, day, match[5]) : NaN;
  }
  if ((match = COMPACT.exec(text))) {
    return moment(match[1], match[2], match[3], `${match[4]}:${match[5]}:${match[6] ?? 0}${match[7]}`);
  }
  if ((match = DAY_NAME.exec(text))) return moment(match[3], monthNumber(match[2]), match[1], match[4]);
  if ((match = NAME_DAY.exec(text))) return moment(match[3], monthNumber(match[1]), match[2], match[4]);
  return NaN;
}

/** Milliseconds from 1970, or NaN. No zone means UTC. A date such as 01/02/2020 is NaN without an `order`. */
export function parseDate(written: string, order?: DateOrder): number {
  if (written.length > LONGEST_VALUE) return NaN;
  const text = asciiForm(written), date = parseUsualDate(text, order);
  if (!Number.isNaN(date)) return date;
  const usual = usualForm(text);
  return usual === text ? NaN : parseUsualDate(usual, order);
}

/** A clock that was rounded up to minute 60, with minute 59 in its place. Any other text stays as it is. */
export function beforeMinute60(text: string): string {
  return text.replace(/(?<=(?:^|[T ])\d\d?:)60(?!\d)/, "59");
}

/** Whether some order of day, month and year makes it a date. */
export function isDate(text: string): boolean {
  return (["day-first", "month-first", "year-first"] as const).some((order) => !Number.isNaN(parseDate(text, order)));
}

/** Whether an ISO date gives only a year, a month or a span, as GBIF's often do. */
export function isVagueDate(text: string): boolean {
  return /^\d{4}(?:-(?:0[1-9]|1[0-2]))?$|^\d{4}(?:-\d\d){0,2}(?:T[\d:.Z+-]{2,24})?\/\d[\dT:.Z+-]{1,34}$/.test(text);
}

/** Whether a valid date leaves its century unsaid. */
export function hasShortYear(date: string): boolean {
  return !/\d{4}/.test(usualForm(asciiForm(date)).replace(/\d\d?:.*/, ""));
}

/** Whether a valid date or clock reading names its zone. */
export function hasZone(date: string): boolean {
  return /:\d[\d.,: apm]*(?:Z|[A-Z]{1,3}T|[+-]\d)/i.test(date);
}

/** An ISO date in UTC, to the millisecond. */
export function isoDate(milliseconds: number): string {
  return new Date(Math.round(milliseconds)).toISOString().replace(".000Z", "Z");
}
