import { checkpoint } from "../../checkpoint.ts";
import { isMissing } from "../cells/cell-kind.ts";
import type { Reading } from "../reading.ts";
import type { Column } from "../tables/table.ts";

/** Orders names as people do: "trial 2" before "trial 10". */
export const compareLabels: (a: string, b: string) => number = new Intl.Collator("en", { numeric: true }).compare;

/** Among categories, "none" is one of them. */
export function isBlankLabel(text: string): boolean {
  return isMissing(text) && !/^(?:none|nil|nd|nat)$/i.test(text);
}

/** A cell of up to six bytes as one number, which spares decoding it again; NaN for any other. */
function shortKey(grid: Reading["table"]["grid"], row: number, column: number): number {
  if (column >= grid.open(row, column + 1) || grid.to[column] - grid.from[column] > 6) return NaN;
  let key = 1;
  for (let at = grid.from[column]; at < grid.to[column]; at++) key = 256 * key + grid.bytes[at];
  return key;
}

/** A column's distinct values in order, and for each row the number of its own, or −1. Gives up past `most` values. */
export function readLabels(
  { table, rows }: Pick<Reading, "table" | "rows">,
  column: Column,
  most: number,
): { names: string[]; codes: Int32Array } | undefined {
  const codeOfText = new Map<string, number>(), codeOfName = new Map<string, number>();
  const codeOfKey = new Map<number, number>();
  const codes = new Int32Array(rows.length), isNumeric = table.kind(column) === "number";
  for (let i = 0, lastKey = NaN; i < rows.length; i++) {
    if (i % 16_384 === 0) checkpoint();
    const key = shortKey(table.grid, rows[i], column.index),
      known = key === lastKey ? codes[i - 1] : codeOfKey.get(key);
    lastKey = key;
    if (known !== undefined) {
      codes[i] = known;
      continue;
    }
    const text = table.text(rows[i], column);
    if (!codeOfText.has(text)) {
      // Programs write a column of whole numbers as 1.0 once any of it is missing.
      const name = isNumeric ? text.replace(/^(\d+)\.0$/, "$1") : text.normalize();
      if (!isBlankLabel(text) && !codeOfName.has(name)) codeOfName.set(name, codeOfName.size);
      if (codeOfName.size > most) return undefined;
      codeOfText.set(text, codeOfName.get(name) ?? -1);
    }
    codes[i] = codeOfText.get(text)!;
    if (!Number.isNaN(key)) codeOfKey.set(key, codes[i]);
  }
  const names = [...codeOfName.keys()].sort(compareLabels), ranks = new Int32Array(names.length);
  names.forEach((name, rank) => ranks[codeOfName.get(name)!] = rank);
  return { names, codes: codes.map((code) => code < 0 ? code : ranks[code]) };
}
