import type { Column, DataTable } from "../tables/table.ts";
import { type ColumnRole, type ProgramLayout, PROGRAMS } from "./programs.ts";

export type { ColumnRole };

function keyOf(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/[^\p{L}\d]+/gu, "");
}

/** The column that a layout means by a name. */
export function columnCalled({ columns }: DataTable, name: string): Column | undefined {
  const key = keyOf(name);
  return columns.find((column) => keyOf(column.name) === key) ?? columns.find(({ words }) => words.join("") === key);
}

const found = new WeakMap<DataTable, ProgramLayout | undefined>();

/** The layout of the program that wrote a table, where that is a known one. */
export function layoutOf(table: DataTable): ProgramLayout | undefined {
  if (!found.has(table)) {
    const keys = new Set(table.columns.flatMap(({ name, words }) => [keyOf(name), words.join("")]));
    found.set(table, PROGRAMS.find(({ signature }) => signature.every((name) => keys.has(keyOf(name)))));
  }
  return found.get(table);
}

/** The column to which a table's program gives this role, if any. */
export function layoutColumn(table: DataTable, role: ColumnRole): Column | undefined {
  return layoutOf(table)?.roles?.[role]?.map((name) => columnCalled(table, name)).find(Boolean);
}
