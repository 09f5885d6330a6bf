import { InputError } from "../../errors.ts";
import { listWords } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";
import { parseNumber } from "../cells/numbers.ts";
import { layoutColumns } from "../layouts/layout.ts";
import { namedColumns, type Reading } from "../reading.ts";
import type { Column, DataTable } from "../tables/table.ts";
import { clockCode } from "../time/coded-clocks.ts";
import { holdSame, measurementColumns } from "./measurements.ts";
import { DAY_OF_YEAR, HOUR_AND_MINUTE, momentRank, RANKS, TIME_PARTS, timeRank } from "./names.ts";
import { holdsDummyDates } from "./read-dates.ts";
import { isTimeUnit } from "./units.ts";

interface Candidate {
  columns: Column[];
  rank: number;
}

/** A date in parts gives way to the whole date beside them. */
const PARTS_RANK = RANKS.usual + 0.5;

const LONE_UNIT = /^(?:years?|days?|hours|minutes|seconds)$/;

/** A name's words, with the unit of time that was taken off its end. */
function allWords({ words, unit }: Column): string[] {
  return isTimeUnit(unit) && words.length > 0 ? [...words, unit!.slice(0, -1)] : words;
}

/** The columns for the parts of a time from `first` (0 is the year) down, as far as they go, after any `prefix`. */
function partColumns(table: DataTable, first: number, prefix?: string): Column[] {
  const parts: Column[] = [];
  const partOf = (column: Column): string => {
    const words = allWords(column);
    return prefix === undefined ? column.words.join(" ") : words.slice(0, -1).join(" ") === prefix ? words.at(-1)! : "";
  };
  for (const pattern of TIME_PARTS.slice(first)) {
    const part = table.columns.find((column) => pattern.test(partOf(column)) && !parts.includes(column));
    if (!part) break;
    parts.push(part);
  }
  return parts;
}

/** Dates in parts that are named for what happened, as in OccurredYear, OccurredMonth and OccurredDay. */
function namedParts(table: DataTable): Candidate[] {
  return table.columns.filter((column) => column.unit === "years" && timeRank(column) !== undefined).slice(0, 10)
    .map((year) => ({ columns: partColumns(table, 0, year.words.join(" ")), rank: timeRank(year)! - 0.1 }))
    .filter(({ columns }) => columns.length >= 3);
}

/** Whether a column holds days without their times, as dates or as the numbers that stand for them. */
function holdsDays(table: DataTable, column: Column): boolean {
  if (table.kind(column) === "number") return /date|datum|日付|年月日/.test(column.words.join(""));
  return table.kind(column) === "date" && table.sample(column).every((text) => !/[1-9]\d?:|:\d?[1-9]/.test(text));
}

/** Each way of telling the time of day: by a clock's reading, or by an hour, minute and second. */
function timesOfDay(table: DataTable, clocks: Column[]): Column[][] {
  const rankOf = (clock: Column): number => timeRank(clock) ?? RANKS.unlikely, best = Math.min(...clocks.map(rankOf));
  const likeliest = clocks.filter((clock) => rankOf(clock) === best).slice(0, 4);
  const joined = table.columns.find(({ words }) => HOUR_AND_MINUTE.test(words.join("")) || words.join() === "hhmmss");
  const lacksSeconds = (clock: Column): boolean =>
    table.kind(clock) === "number" && clockCode(table, clock)?.title === "HHMM";
  const endings = (likeliest.length > 0 ? likeliest : joined ? [joined] : [])
    .map((clock) => lacksSeconds(clock) ? [clock, ...partColumns(table, 5)] : [clock]);
  return endings.length > 0 ? endings : [partColumns(table, 3)];
}

/** The columns of clock readings. Beside a column of days, a time such as 040506 or 1899-12-31 04:05 is one too. */
function clockColumns(table: DataTable): Column[] {
  const named = table.columns.filter((column) => timeRank(column) !== undefined);
  const hasDays = partColumns(table, 0).length >= 3 || named.some((column) => holdsDays(table, column));
  const isCoded = (column: Column): boolean =>
    hasDays && named.includes(column) && !holdsDays(table, column) &&
    (clockCode(table, column)?.isEvident === true || holdsDummyDates(table, column));
  return table.columns.filter((column) =>
    (table.kind(column) === "clock" || isCoded(column)) && !column.words.includes("duration")
  );
}

function findCandidates(table: DataTable): Candidate[] {
  const clocks = clockColumns(table);
  const endings = timesOfDay(table, clocks), parts = partColumns(table, 0);
  const withTimeOfDay = (day: Column[]): Column[][] => endings.map((ending) => [...day, ...ending]);
  const dayOfYear = table.columns.find(({ words }) => DAY_OF_YEAR.test(words.join(" ")));

  const candidates = table.columns.flatMap((column): Candidate[] => {
    const kind = table.kind(column);
    const isLoneUnit = kind === "number" && parts.length < 2 && LONE_UNIT.test(column.words.join(" "));
    const rank = timeRank(column) ??
      (kind === "date" ? momentRank(column.words, RANKS.unlikely) : isLoneUnit ? RANKS.unlikely : undefined);
    if (
      rank === undefined || kind === "clock" || clocks.includes(column) || kind === "missing" ||
      (kind === "text" && rank > RANKS.usual)
    ) {
      return [];
    }
    if (!holdsDays(table, column)) return [{ columns: [column], rank }];
    // ForestGEO has a count of days in date, beside ExactDate.
    return withTimeOfDay([column]).map((columns) => ({ columns, rank: kind === "number" ? rank + 0.25 : rank }));
  });
  const day = parts.length >= 3 ? parts : parts.length > 0 && dayOfYear ? [parts[0], dayOfYear] : undefined;
  if (day) {
    candidates.push(...(day.length > 3 ? [day] : withTimeOfDay(day)).map((columns) => ({ columns, rank: PARTS_RANK })));
  }
  candidates.push(...namedParts(table));
  if (!candidates.some(({ columns }) => columns.some((column) => clocks.includes(column)))) {
    // A clock without a date gives way to any date that has a usual name.
    candidates.push(
      ...clocks.map((clock) => ({ columns: [clock], rank: (timeRank(clock) ?? RANKS.possible) + PARTS_RANK })),
    );
  }
  return candidates.sort((a, b) => a.rank - b.rank);
}

/** Whether a date is joined to a column such as sunrise or h, which need not be the events' time of day. */
function hasDoubtfulEnding({ columns }: Candidate): boolean {
  const last = columns.at(-1)!, name = last.words.join(" ");
  if (
    columns.length !== 2 || !last.isNamed || /^(?:hour|hr|hh|hhmm|hhmmss|stunde|時)$/.test(name) ||
    DAY_OF_YEAR.test(name)
  ) {
    return false;
  }
  return (timeRank(last) ?? RANKS.unlikely) > RANKS.usual;
}

/** Whether a number keeps rising from one day to the next, so that it is no time of day. */
function runsThroughDays(table: DataTable, column: Column, date: Column[]): boolean {
  const values = table.sample(column).map((text) => parseNumber(text, "point"));
  const days = new Set(table.sample(date[date.length >= 3 ? 2 : 0]).map((text) => text.slice(0, 10)));
  return days.size >= 8 && values.every((value, i) => i === 0 || value >= values[i - 1]) && values.at(-1)! > values[0];
}

function chooseCandidate({ table, warn }: Reading, candidates: Candidate[]): Column[] {
  const [best] = candidates, describe = ({ columns }: Candidate): string => table.listColumns(columns);
  const rivals = candidates.slice(1, 20).filter(({ columns }) =>
    !holdSame(table, columns.at(-1)!, best.columns.at(-1)!) ||
    columns[0] !== best.columns[0] && !holdSame(table, columns[0], best.columns[0])
  );
  // Beside a column of days, a number called time may be the time of day.
  const isSplit = ({ columns, rank }: Candidate): boolean =>
    rank <= PARTS_RANK && table.kind(best.columns[0]) === "number" && best.rank === RANKS.exact &&
    (table.kind(columns[0]) === "date" || holdsDays(table, columns[0]) || columns.length >= 3);
  const ties = rivals.filter((rival) =>
    rival.rank === best.rank || (isSplit(rival) && !runsThroughDays(table, best.columns[0], rival.columns))
  );
  if (ties.length > 0) {
    const choices = listWords([best, ...ties].slice(0, 4).map(describe), "or in");
    const remedy = "Set columns to say which holds the time, or to list a date and its time of day.";
    throw new InputError(`The times could be in ${choices}. ${remedy}`, "columns.time");
  }
  const passedOver = rivals.find(({ rank }) => rank < PARTS_RANK);
  if (passedOver || best.rank > PARTS_RANK || hasDoubtfulEnding(best)) {
    warn(
      `Times were read from ${describe(best)}${passedOver ? `, not ${describe(passedOver)}` : ""}. Set columns to ` +
        "choose another.",
    );
  }
  return best.columns;
}

/** A column named alone brings the rest of its date or its time of day, unless it is named in a list. */
function statedColumns({ table, warn }: Reading, time: string | string[]): Column[] {
  if (Array.isArray(time)) return time.map((name) => table.column(name, "columns.time"));
  const column = table.column(time, "columns.time");
  const wholes = findCandidates(table).filter(({ columns, rank }) =>
    rank < RANKS.unlikely &&
    (columns[0] === column ? columns.length === 2 : columns.at(-1) === column && clockColumns(table).includes(column))
  );
  const [whole] = wholes;
  if (!whole || whole.columns.length === 1 || wholes[1]?.rank === whole.rank) return [column];
  warn(
    `Times were read from ${table.listColumns(whole.columns)} together. Name [${quote(column.name)}] in a list to ` +
      "read it alone.",
  );
  return whole.columns;
}

/** The column that numbers the samples or frames at which events fell. */
export function sampleColumn(table: DataTable): Column | undefined {
  const name = /^(?:(?:spike|event|onset|peak|times?)(?:in)?)?(?:samples?|frames?|ticks?)(?:number|no|index|idx)?$/;
  return table.columns.find((column) => name.test(column.words.join("")) && table.kind(column) === "number");
}

/** The column of times, or those that make them up; undefined where there are none, and an error where the choice is open. */
export function findTimes(reading: Reading): Column[] | undefined {
  const { table, options, warn } = reading, { time } = namedColumns(options);
  if (time !== undefined) return time === null ? undefined : statedColumns(reading, time);
  const known = layoutColumns(table, "times");
  if (known) return known;
  const samples = options.samplingRate === undefined ? undefined : sampleColumn(table);
  if (samples) return [samples];
  const candidates = findCandidates(table);
  if (candidates.length > 0) return chooseCandidate(reading, candidates);
  const columns = measurementColumns(table);
  if (columns.length !== 1 || options.window || table.columns.some(({ words }) => words[0] === "y")) return undefined;
  warn(`No column is named time, so ${quote(columns[0].name)}, the only column of numbers, was read as the times.`);
  return columns;
}

/** The column that makes a series a sampled one. */
export function findValues({ table, options }: Reading): Column | undefined {
  const { value } = namedColumns(options);
  if (value !== undefined) return value === null ? undefined : table.column(value, "columns.value");
  return table.columns.find(({ words }) => /^values?$/.test(words.join(" ")));
}
