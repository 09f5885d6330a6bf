import { InputError, NoRowsError } from "../errors.ts";
import { plural } from "../text/format.ts";
import { cellKind } from "./cells/cell-kind.ts";
import type { DataOptions } from "./options.ts";
import type { Column, DataTable } from "./tables/table.ts";

/** A way to settle a warning: other options, one for the user to fill in, or a batch over a column. */
export interface ReadingOffer {
  title: string;
  options?: DataOptions;
  ask?: keyof DataOptions;
  groupBy?: string;
}

/** Says what was noticed. A note tells how the file was read; anything else may change the answer. */
export type Warn = (message: string, weight?: "note", offers?: ReadingOffer[]) => void;

/** Gathers each warning once. The notes are listed a second time, by themselves. */
export function warnInto(into: { warnings: string[]; notes: string[]; offers?: ReadingOffer[] }): Warn {
  return (message, weight, offers = []) => {
    if (into.warnings.includes(message)) return;
    into.warnings.push(message);
    if (weight === "note") into.notes.push(message);
    into.offers?.push(...offers);
  };
}

/** One step in choosing rows: a condition of the filter, or a group. */
export interface RowChoice {
  before?: RowChoice;
  column: Column;
  /** Those that are left. */
  rows: Uint32Array;
  /** The rows of each of its sibling groups, its own among them. They share this list. */
  parts: ArrayLike<number>[];
  /** The same choice, made among other rows. */
  among(rows: Uint32Array): Uint32Array;
  /** For a group: its rows, had there been no filter. */
  unfiltered?: Uint32Array;
  /** Where the analysis knows that it picks an image or a plot. */
  picksRegion?: boolean;
}

/** Some rows of a table, the options to read them by, and where to say what was noticed. */
export interface Reading {
  table: DataTable;
  options: DataOptions;
  rows: Uint32Array;
  /** The last step by which the rows were chosen. */
  choice?: RowChoice;
  /** Where a job has several datasets: this one's name, and all their names. */
  fileNames?: { own: string; all: string[] };
  warn: Warn;
  /** For a picture of what is wrong: keep what lies outside the window or period. */
  keepsOutside?: boolean;
  /** For the corners of an outline: 0, 0 is a place like any other. */
  keepsZeros?: boolean;
}

/** The columns that the options name by their role. */
export function namedColumns({ columns }: DataOptions): Exclude<NonNullable<DataOptions["columns"]>, string[]> {
  return Array.isArray(columns) ? {} : columns ?? {};
}

/** The option `columns` with one more role named. */
export function withColumn(options: DataOptions, role: string, name: string): Pick<DataOptions, "columns"> {
  return { columns: { ...namedColumns(options), [role]: name } };
}

/** Keeps the items at whose index the test holds. Returns the array itself where all do. */
export function keepWhere<Items extends Float64Array | Uint32Array>(
  items: Items,
  test: (index: number) => boolean,
): Items {
  let count = 0;
  while (count < items.length && test(count)) count++;
  if (count === items.length) return items;
  const kept = items.slice();
  for (let i = count + 1; i < items.length; i++) if (test(i)) kept[count++] = items[i];
  return kept.slice(0, count) as Items;
}

/** Values in columns of one length, and the row of the table that each came from. */
export interface Records {
  values: Float64Array[];
  rows: Uint32Array;
}

export function keepRecords({ values, rows }: Records, test: (index: number) => boolean): Records {
  return { values: values.map((column) => keepWhere(column, test)), rows: keepWhere(rows, test) };
}

/** Leaves out, and counts in a warning, the rows in which any of these columns is missing. */
export function dropMissing({ table, rows, warn }: Reading, values: Float64Array[], what: string): Records {
  if (!values.some((column) => column.includes(NaN))) return { values, rows };
  const isMissing = new Uint8Array(rows.length);
  for (const column of values) for (let i = 0; i < rows.length; i++) if (Number.isNaN(column[i])) isMissing[i] = 1;
  const kept = keepRecords({ values, rows }, (i) => !isMissing[i]), lost = rows.length - kept.rows.length;
  if (lost === rows.length) throw new NoRowsError(`No rows are left: every one has a missing ${what}.`, "columns");
  const first = table.place(rows[isMissing.indexOf(1)]);
  warn(`Left out ${plural(lost, "row")} with a missing ${what}, the first on ${first}.`);
  return kept;
}

/** Refuses a row whose cells may have slipped out of these columns. Extra text after them does no harm. */
export function checkAlignment({ table, rows, warn }: Reading, used: Column[]): void {
  const { widths, columns, origin } = table, last = Math.max(...used.map(({ index }) => index));
  if (!widths) return;
  let witness: number | undefined, odd = 0, firstOdd = 0;
  for (const row of rows) {
    if (widths[row] === columns.length) continue;
    const isLong = widths[row] > columns.length;
    // A number that has slipped shows in the next column that should not hold one.
    if (isLong) {
      witness ??= columns.find((column) => column.index > last && table.kind(column) === "text")?.index ??
        columns.length;
    }
    const kind = isLong ? cellKind(table.grid.text(row, witness!)) : undefined;
    if (
      isLong ? kind !== "text" && kind !== "missing" : origin.delimiter === "spaces" && columns.length > used.length
    ) {
      const hint = isLong && origin.delimiter === "comma" ? " Decimal commas need semicolons between the columns." : "";
      throw new InputError(
        `On ${table.place(row)} there are ${plural(widths[row], "field")}, but the table has ` +
          `${plural(columns.length, "column")}, so its numbers cannot be placed.${hint}`,
      );
    }
    const isOdd = isLong
      ? table.grid.text(row, columns.length) !== ""
      : widths[row] > last && columns[widths[row]].isNamed;
    if (isOdd && odd++ === 0) firstOdd = row;
  }
  if (odd > 0) {
    warn(
      `Read ${plural(odd, "row")} with more or fewer fields than the header from the left, the first on ` +
        `${table.place(firstOdd)}.`,
    );
  }
}

/** The least and the greatest of every `step`th value from `first`. */
export function range(values: Float64Array, first = 0, step = 1): [number, number] {
  let low = Infinity, high = -Infinity;
  for (let i = first; i < values.length; i += step) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}
