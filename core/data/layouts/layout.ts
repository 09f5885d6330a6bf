import type { Column, DataTable } from "../tables/table.ts";
import { PROGRAMS } from "./programs.ts";

/** What a column may be for, beside the positions and times. `image` is any image, sample or plot with its own window. */
export type ColumnRole = "type" | "id" | "frame" | "image" | "track" | "trial" | "count" | "mark" | "magnitude";

/** The table that one program writes. Names match whatever their case, spacing, punctuation and unit. */
export interface ProgramLayout {
  /** Completes "Read as …". */
  title: string;
  /** Names that the header has, every one. */
  signature: string[];
  /** For each role, the names that may have it, the likeliest first. */
  roles?: Partial<Record<ColumnRole, string[]>>;
}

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
