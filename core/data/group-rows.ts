import { plural } from "../text/format.ts";
import { quote, quoteList } from "../text/quote.ts";
import { cached } from "./cached.ts";
import { isBlankLabel } from "./columns/read-labels.ts";
import { rowsByValue } from "./filter-rows.ts";
import type { Reading, RowChoice } from "./reading.ts";
import { surveyedTimes } from "./survey.ts";
import type { Column } from "./tables/table.ts";
import type { GroupOptions } from "./types.ts";

const NO_ROWS = new Uint32Array(0);

/** The rows of each value of a column but the missing ones, in order of first appearance. */
function split({ table }: Reading, rows: Uint32Array, column: Column): Map<string, Uint32Array> {
  return cached(rows, `groups by ${column.index}`, () => {
    const groups = [...rowsByValue({ table, rows }, column)].filter(([value]) => !isBlankLabel(value));
    return new Map(groups.map(([value, own]) => [value, Uint32Array.from(own)]));
  });
}

export function groupValues(reading: Reading, column: Column): string[] {
  return [...split(reading, reading.rows, column).keys()];
}

/** The choice of each value of a column. Rows that have none, and groups that the filter empties, draw a warning. */
export function groupRows(
  reading: Reading,
  column: Column,
  { picksRegion, keepsEmpty }: GroupOptions,
): [value: string, choice: RowChoice][] {
  const { table, options, rows, choice: before, warn } = reading, kept = split(reading, rows, column);
  const parts = [...kept.values()], lost = rows.length - parts.reduce((count, own) => count + own.length, 0);
  if (lost > 0) warn(`Left out ${plural(lost, "row")} in which ${quote(column.name)} is missing.`);
  const all = split(reading, before?.unfiltered ?? table.rows, column);
  const values = new Set([
    ...kept.keys(),
    ...keepsEmpty ? split(reading, surveyedTimes(reading).rows, column).keys() : [],
  ]);
  const emptied = [...all.keys()].filter((value) => !values.has(value));
  if (emptied.length > 0 && !options.filter?.some((condition) => table.column(condition.column, "filter") === column)) {
    warn(`The filter leaves no rows, and so no group, where ${quote(column.name)} is ${quoteList(emptied, 20, "or")}.`);
  }
  return [...values].map((value) => {
    const among = (some: Uint32Array): Uint32Array => split(reading, some, column).get(value) ?? NO_ROWS;
    return [value, { before, column, rows: among(rows), parts, among, unfiltered: all.get(value), picksRegion }];
  });
}
