import { InputError } from "../errors.ts";
import { plural } from "../text/format.ts";
import { checkpoint } from "../checkpoint.ts";
import { isMissing } from "./cells/cell-kind.ts";
import { DAY, parseDate } from "./cells/dates.ts";
import { parseNumber } from "./cells/numbers.ts";
import { decimalMark } from "./columns/decimal-mark.ts";
import { readDates } from "./columns/read-dates.ts";
import { readNumbers } from "./columns/read-numbers.ts";
import type { DataOptions } from "./options.ts";
import { quote, quoteList } from "../text/quote.ts";
import { checkAlignment, keepWhere, range, type Reading } from "./reading.ts";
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

function keepEqual(reading: Reading, column: Column, equals: string | number, field: string): Uint32Array {
  const { table, rows, warn } = reading, wanted = String(equals).trim().normalize(), loose = looseText(wanted);
  // As text, "1.0" names the same number as 1, but "007" is a label.
  const number = table.kind(column) === "number" && !/^0\d|^\d{16}/.test(wanted) ? parseNumber(wanted, "point") : NaN;
  const mark = Number.isNaN(number) ? "point" : decimalMark(reading, column);
  const verdicts = new Map<string, boolean>(), nearMisses = new Set<string>();
  const kept = keepWhere(rows, (i) => {
    if (i % 16_384 === 0) checkpoint();
    const text = table.text(rows[i], column), known = verdicts.get(text);
    if (known !== undefined) return known;
    const matches = text.normalize() === wanted || parseNumber(text, mark) === number;
    if (!matches && Number.isNaN(number) && looseText(text) === loose) nearMisses.add(text);
    if (verdicts.size < 10_000) verdicts.set(text, matches);
    return matches;
  });
  if (kept.length === 0) {
    const values = quoteList([...new Set([...nearMisses, ...verdicts.keys()])]);
    throw new InputError(
      `The filter leaves no rows: ${quote(column.name)} is never ${quote(wanted)}. It holds ${values}.`,
      field,
    );
  }
  const spellings = [...verdicts].filter(([, matches]) => matches).map(([text]) => text);
  if (!Number.isNaN(number) && spellings.length > 1) {
    warn(`The filter took ${quoteList(spellings)} in ${quote(column.name)} for the same number.`);
  }
  if (nearMisses.size > 0) {
    warn(
      `The filter left out ${quoteList([...nearMisses])} in ${quote(column.name)}, spelt almost like ${quote(wanted)}.`,
    );
  }
  return kept;
}

function keepBetween(reading: Reading, column: Column, { min, max }: Condition, field: string): Uint32Array {
  const { table, rows, warn } = reading, isDated = table.kind(column) === "date";
  const [low, high] = [min ?? -Infinity, max ?? Infinity].map((limit) => {
    if (limit === Infinity || limit === -Infinity) return limit;
    const value = isDated ? parseDate(String(limit)) : parseNumber(String(limit), "point");
    if (!Number.isNaN(value)) return value;
    const wanted = isDated ? "an ISO date such as 2020-01-31" : "a number";
    throw new InputError(
      `The filter's limit ${quote(String(limit))} on ${quote(column.name)} must be ${wanted}.`,
      field,
    );
  });
  const values = isDated ? readDates(reading, column) : readNumbers(reading, column);
  const kept = keepWhere(rows, (i) => values[i] >= low && values[i] <= high);
  const missing = values.reduce((count, value) => count + (Number.isNaN(value) ? 1 : 0), 0);
  if (kept.length === 0) {
    const span = isDated || missing === rows.length ? "" : `, as it runs from ${range(values).join(" to ")}`;
    throw new InputError(`The filter leaves no rows: ${quote(column.name)} is never within its limits${span}.`, field);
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

/** The rows that meet every condition of the filter. */
export function filterRows(reading: Reading): Uint32Array {
  const conditions = (reading.options.filter ?? []).map((condition, i) => {
    const field = `filter.${i}`, column = reading.table.column(condition.column, `${field}.column`);
    if ((condition.equals ?? condition.min ?? condition.max) === undefined) {
      throw new InputError(`The filter on ${quote(column.name)} needs equals, min or max.`, field);
    }
    return { ...condition, found: column, field };
  });
  if (conditions.length > 0) checkAlignment(reading, conditions.map(({ found }) => found));
  let { rows } = reading;
  // Equalities go first, so that a bad number in a row that they exclude does no harm.
  for (const { equals, found, field } of conditions) {
    if (equals !== undefined) rows = keepEqual({ ...reading, rows }, found, equals, field);
  }
  for (const condition of conditions) {
    if ((condition.min ?? condition.max) === undefined) continue;
    rows = keepBetween({ ...reading, rows }, condition.found, condition, condition.field);
  }
  return rows;
}

/** The filter in a few words, where there is one. */
export function selectionOf({ filter = [] }: DataOptions): { selection?: string } {
  const conditions = filter.flatMap(({ column, equals, min, max }) =>
    Object.entries({ "=": equals, "≥": min, "≤": max }).filter(([, limit]) => limit !== undefined)
      .map(([sign, limit]) => `${column} ${sign} ${limit}`)
  );
  return conditions.length > 0 ? { selection: conditions.join(", ") } : {};
}

/** The rows of each value of a column but the missing ones, which are counted in a warning. */
export function groupRows(reading: Reading, column: Column): [value: string, rows: number[]][] {
  const groups = [...rowsByValue(reading, column)],
    kept = groups.filter(([value]) => !isMissing(value) || /^(?:none|nil|nd|nat)$/i.test(value));
  const lost = reading.rows.length - kept.reduce((count, [, rows]) => count + rows.length, 0);
  if (lost > 0) reading.warn(`Left out ${plural(lost, "row")} in which ${quote(column.name)} is missing.`);
  return kept;
}
