import { isMissing } from "../cells/cell-kind.ts";
import { parseNumber } from "../cells/numbers.ts";
import { readName } from "../columns/names.ts";
import type { Column, DataTable } from "../tables/table.ts";
import { type ColumnRole, type ProgramLayout, PROGRAMS } from "./programs.ts";

export type { ColumnRole };

function keyOf(name: string): string {
  return name.slice(0, 200).normalize("NFKC").toLowerCase().replace(/[^\p{L}\d]+/gu, "");
}

/** A number in its simplest form: MATLAB writes a year as 2.0210000e+03. */
function plainForm(cell: string): string {
  const number = [parseNumber(cell, "point"), parseNumber(cell, "comma")].find(Number.isFinite);
  return number === undefined ? cell : String(number);
}

/** A slip in a cell or two is for reading to name, and must not hide the layout. */
function fitsUnnamed(table: DataTable, unnamed: NonNullable<ProgramLayout["unnamed"]>): boolean {
  return !table.hasHeader && unnamed.every(([, pattern], i) => {
    const cells = table.columns[i] ? table.sample(table.columns[i]).filter((cell) => !isMissing(cell)) : [];
    if (cells.length === 0) return pattern.test("");
    return cells.filter((cell) => pattern.test(plainForm(cell))).length >= 0.9 * cells.length;
  });
}

const found = new WeakMap<DataTable, ProgramLayout | undefined>();

/** The layout of the program that wrote a table, where that is a known one. */
export function layoutOf(table: DataTable): ProgramLayout | undefined {
  if (!found.has(table)) {
    const keys = new Set(table.columns.flatMap(({ name, words }) => [keyOf(name), words.join("")]));
    const fits = ({ signature, unnamed }: ProgramLayout): boolean =>
      unnamed ? fitsUnnamed(table, unnamed) : signature!.every((name) => keys.has(keyOf(name)));
    found.set(table, PROGRAMS.find(fits));
  }
  return found.get(table);
}

/** The column that a layout means by a name. */
export function columnCalled({ columns }: DataTable, name: string): Column | undefined {
  const key = keyOf(name);
  return columns.find((column) => keyOf(column.name) === key) ?? columns.find(({ words }) => words.join("") === key);
}

/** The column to which a table's program gives this role, if any. */
export function layoutColumn(table: DataTable, role: ColumnRole): Column | undefined {
  return layoutOf(table)?.roles?.[role]?.map((name) => columnCalled(table, name)).find(Boolean);
}

/** The columns that a table's program gives the positions or the times, where its layout says. */
export function layoutColumns(table: DataTable, part: "positions" | "times"): Column[] | undefined {
  for (const names of layoutOf(table)?.[part] ?? []) {
    const columns = names.map((name) => columnCalled(table, name));
    const needed = part === "positions" ? columns.slice(0, 2) : columns;
    if (needed.every((column) => column && table.kind(column) !== "missing")) {
      return columns.filter((column) => column !== undefined);
    }
  }
}

/** Makes a column read as if it had another name. Users still know it by its own. */
export function giveMeaning(column: Column | undefined, name: string): void {
  if (column) Object.assign(column, { unit: undefined }, readName(name));
}

/** What a table was recognised as, and how its points were made, for the notes of a result. */
export function readAs(table: DataTable): string[] {
  const title = layoutOf(table)?.title, { derivation } = table.origin;
  return [title && `Read as ${title}.`, derivation].filter((note) => note !== undefined);
}
