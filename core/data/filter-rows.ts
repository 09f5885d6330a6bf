import { InputError, NoRowsError } from "../errors.ts";
import { listWords, plural } from "../text/format.ts";
import { checkpoint } from "../checkpoint.ts";
import { DAY } from "./cells/dates.ts";
import { parseNumber } from "./cells/numbers.ts";
import { decimalMark } from "./columns/decimal-mark.ts";
import { readDates } from "./columns/read-dates.ts";
import { isBlankLabel } from "./columns/read-labels.ts";
import { readNumbers } from "./columns/read-numbers.ts";
import { readAs } from "./layouts/layout.ts";
import type { DataOptions } from "./options.ts";
import { quote, quoteList } from "../text/quote.ts";
import { checkAlignment, keepWhere, range, type Reading, type Warn } from "./reading.ts";
import { checkTimeZone, momentReader, wallTimesToUtc } from "./time/zones.ts";
import type { Column } from "./tables/table.ts";

type Condition = NonNullable<DataOptions["filter"]>[number];

/** The rows that hold each value of a column, in order of first appearance. It gives up past `most` values. */
export function rowsByValue(
  { table, rows }: Pick<Reading, "table" | "rows">,
  column: Column,
  most = Infinity,
): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (let i = 0; i < rows.length && groups.size <= most; i++) {
    if (i % 16_384 === 0) checkpoint();
    const value = table.text(rows[i], column).normalize(), group = groups.get(value);
    if (group) group.push(rows[i]);
    else groups.set(value, [rows[i]]);
  }
  return groups;
}

function looseText(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/[\s.\p{C}]+/gu, "");
}

/** The rows whose cell is one of the wanted values; or, with `keepsOthers`, is none of them. */
function keepListed(
  reading: Reading,
  column: Column,
  listed: (string | number)[],
  field: string,
  keepsOthers = false,
): Uint32Array {
  const { table, rows, warn } = reading, wanted = new Set(listed.map((value) => String(value).trim().normalize()));
  // As text, "1.0" names the same number as 1, but "007" is a label.
  const numberOf = (text: string): number =>
    table.kind(column) === "number" && !/^0\d|^\d{16}/.test(text) ? parseNumber(text, "point") : NaN;
  const numbers = new Map([...wanted].map((text) => [numberOf(text), text]));
  const loose = new Map(
    [...wanted].filter((text) => Number.isNaN(numberOf(text))).map((text) => [looseText(text), text]),
  );
  numbers.delete(NaN);
  const mark = numbers.size === 0 ? "point" : decimalMark(reading, column);
  const matches = new Map<string, string | undefined>(), nearMisses = new Set<string>(), met = new Set<string>();
  const matchOf = (text: string): string | undefined => {
    if (matches.has(text)) return matches.get(text);
    const match = wanted.has(text.normalize()) ? text.normalize() : numbers.get(parseNumber(text, mark));
    if (match !== undefined) met.add(match);
    else if (loose.has(looseText(text))) nearMisses.add(text);
    if (matches.size < 10_000) matches.set(text, match);
    return match;
  };
  let blanks = 0;
  const kept = keepWhere(rows, (i) => {
    if (i % 16_384 === 0) checkpoint();
    const text = table.text(rows[i], column), isListed = matchOf(text) !== undefined;
    if (!isListed && isBlankLabel(text)) blanks++;
    return isListed !== keepsOthers;
  });
  const name = quote(column.name), unmet = [...wanted].filter((text) => !met.has(text));
  const held = `It holds ${quoteList([...new Set([...nearMisses, ...matches.keys()])])}.`;
  if (kept.length === 0) {
    const cause = keepsOthers
      ? "always holds one of the values to leave out"
      : `is never ${quoteList(unmet, 12, "or")}`;
    throw new NoRowsError(`The filter leaves no rows: ${name} ${cause}. ${held}`, field);
  }
  if (unmet.length > 0) warn(`The filter lists ${quoteList(unmet)}, which ${name} never is. ${held}`);
  for (const text of numbers.values()) {
    const spellings = [...matches].filter(([, match]) => match === text).map(([spelling]) => spelling);
    if (spellings.length > 1) warn(`The filter took ${quoteList(spellings)} in ${name} for the same number.`);
  }
  const did = keepsOthers ? "kept" : "left out";
  if (nearMisses.size > 0) {
    const meant = new Set([...nearMisses].map((text) => loose.get(looseText(text))!));
    warn(`The filter ${did} ${quoteList([...nearMisses])} in ${name}, spelt almost like ${quoteList([...meant])}.`);
  }
  if (blanks > 0) warn(`The filter ${did} ${plural(blanks, "row")} in which ${name} is missing.`);
  return kept;
}

function keepBetween(reading: Reading, column: Column, { min, max }: Condition, field: string): Uint32Array {
  const { table, rows, warn } = reading, isDated = table.kind(column) === "date";
  const [low, high] = [min ?? -Infinity, max ?? Infinity].map((limit) => {
    if (limit === Infinity || limit === -Infinity) return limit;
    const value = isDated ? momentReader(reading.options.timeZone)(String(limit)) : parseNumber(String(limit), "point");
    if (!Number.isNaN(value)) return value;
    const wanted = isDated ? "an ISO date such as 2020-01-31" : "a number";
    throw new InputError(
      `The filter's limit ${quote(String(limit))} on ${quote(column.name)} must be ${wanted}.`,
      field,
    );
  });
  const values = isDated
    ? wallTimesToUtc({ ...reading, warn() {} }, [column], readDates(reading, column))
    : readNumbers(reading, column);
  const kept = keepWhere(rows, (i) => values[i] >= low && values[i] <= high);
  const missing = values.reduce((count, value) => count + (Number.isNaN(value) ? 1 : 0), 0);
  if (kept.length === 0) {
    const span = isDated || missing === rows.length ? "" : `, as it runs from ${range(values).join(" to ")}`;
    throw new NoRowsError(`The filter leaves no rows: ${quote(column.name)} is never within its limits${span}.`, field);
  }
  if (missing > 0) warn(`The filter left out ${plural(missing, "row")} in which ${quote(column.name)} is missing.`);
  const later = isDated && !String(max).includes(":") ? values.filter((date) => date > high && date < high + DAY) : [];
  if (later.length > 0) {
    warn(
      `The filter's limit ${quote(String(max))} is the start of that day, so it left out ` +
        `${plural(later.length, "row")} later in the day.`,
    );
  }
  return kept;
}

/** The reading of the rows that meet every condition of the filter. */
function filterRows(whole: Reading): Reading {
  const conditions = (whole.options.filter ?? []).map((condition, i) => {
    const field = `filter.${i}`, column = whole.table.column(condition.column, `${field}.column`);
    if ((condition.equals ?? condition.oneOf ?? condition.noneOf ?? condition.min ?? condition.max) === undefined) {
      throw new InputError(`The filter on ${quote(column.name)} needs equals, oneOf, noneOf, min or max.`, field);
    }
    return { ...condition, found: column, field };
  });
  if (conditions.length > 0) checkAlignment(whole, conditions.map(({ found }) => found));
  let reading = whole;
  const narrow = (column: Column, keep: (reading: Reading) => Uint32Array): void => {
    const rows = keep(reading), among = (rows: Uint32Array) => keep({ ...whole, rows, warn() {} });
    reading = { ...reading, rows, choice: { before: reading.choice, column, rows, parts: [rows], among } };
  };
  // Lists go first, so that a bad number in a row that they exclude does no harm.
  for (const { equals, oneOf, noneOf, found, field } of conditions) {
    if (equals !== undefined) narrow(found, (some) => keepListed(some, found, [equals], field));
    if (oneOf) narrow(found, (some) => keepListed(some, found, oneOf, field));
    if (noneOf) narrow(found, (some) => keepListed(some, found, noneOf, field, true));
  }
  for (const condition of conditions) {
    const { min, max, found, field } = condition;
    if ((min ?? max) !== undefined) narrow(found, (some) => keepBetween(some, found, condition, field));
  }
  return reading;
}

/** A file's rows that pass its filter, or those of a group that was cut from them. */
export function startReading(
  { table, options, choice, fileNames }: Pick<Reading, "table" | "options" | "choice" | "fileNames">,
  warn: Warn,
): Reading {
  if (choice) return { table, options, rows: choice.rows, choice, fileNames, warn };
  checkTimeZone(options.timeZone);
  readAs(table).forEach((note) => warn(note, "note"));
  table.notes.forEach((note) => warn(note));
  return filterRows({ table, options, rows: table.rows, fileNames, warn });
}

/** The filter in a few words, where there is one. */
export function selectionOf({ filter = [] }: DataOptions): { selection?: string } {
  const listed = (values?: (string | number)[]): string | undefined =>
    values &&
    listWords([...values.slice(0, 4).map(String), ...values.length > 4 ? [`${values.length - 4} more`] : []], "or");
  const conditions = filter.flatMap(({ column, equals, oneOf, noneOf, min, max }) =>
    [["=", equals], ["=", listed(oneOf)], ["≠", listed(noneOf)], ["≥", min], ["≤", max]]
      .filter(([, limit]) => limit !== undefined).map(([sign, limit]) => `${column} ${sign} ${limit}`)
  );
  return conditions.length > 0 ? { selection: conditions.join(", ") } : {};
}
