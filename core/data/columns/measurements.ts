import { parsePlainNumber } from "../cells/numbers.ts";
import type { Column, DataTable } from "../tables/table.ts";
import { isIdentifier } from "./names.ts";

/** Whether a column numbers the rows, from 0 or 1. */
function isCounter(table: DataTable, column: Column): boolean {
  const top = Array.from(table.rows.subarray(0, 50), (row) => Number(table.text(row, column)));
  return top.length >= 3 && top[0] <= 1 && top[0] >= 0 && top.every((value, i) => value === top[0] + i);
}

/** The columns of numbers that do more than identify their rows. */
export function measurementColumns(table: DataTable): Column[] {
  const numeric = table.columns.filter((column) => table.kind(column) === "number");
  return numeric.filter((column) => {
    if (isIdentifier(column)) return false;
    if (column.index > 0 || numeric.length === 1) return true;
    const isRowName = table.hasHeader && !column.isNamed;
    return !isRowName && !(numeric.length > 2 && isCounter(table, column));
  });
}

/** Whether two columns hold the same cells, as far as a sample shows. */
export function holdSame(table: DataTable, first: Column, second: Column): boolean {
  return table.sample(first).join("\n") === table.sample(second).join("\n");
}

/** Whether a column holds another's numbers, to as many decimals as it has or fewer. */
export function holdsRounded(table: DataTable, rounded: Column, exact: Column): boolean {
  const [texts, others] = [table.sample(rounded), table.sample(exact)];
  const decimalsIn = (cells: string[]): number =>
    Math.max(...cells.map((text) => /\.(\d*?)0*$/.exec(text.slice(0, 40))?.[1].length ?? 0));
  const decimals = decimalsIn(texts), reach = decimals < decimalsIn(others) ? 0.5 * 10 ** -decimals : 0;
  return texts.every((text, i) => {
    const [value, other] = [text, others[i]].map((cell) => parsePlainNumber(cell, "point"));
    return text === others[i] || Math.abs(value - other) <= reach + 1e-12 * Math.abs(other);
  });
}
