import type { Cell, Table } from "../../results/result.ts";

export type Tables = Record<string, Table>;

/** A column's cells. Work still going on may not have made the column yet, and then there are none. */
export function cellsOf(tables: Tables, table: string, column: string): Cell[] {
  return tables[table]?.[column] ?? [];
}

/** The distinct cells as text, in order of first appearance, where any of them is text. */
export function categoriesOf(columns: readonly Cell[][]): string[] | undefined {
  if (!columns.some((cells) => cells.some((cell) => typeof cell === "string"))) return undefined;
  return [...new Set(columns.flat())].filter((cell) => cell !== null).map(String);
}

/** Nulls become NaN, and categories their positions from 1. */
export function numbersOf(cells: readonly Cell[], categories?: string[]): Float64Array {
  const positions = categories && new Map(categories.map((name, position) => [name, position + 1]));
  const numbers = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    numbers[row] = cell === null ? NaN : positions ? positions.get(String(cell))! : Number(cell);
  }
  return numbers;
}
