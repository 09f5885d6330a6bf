import { InputError, NoRowsError } from "../../errors.ts";
import { checkLimit } from "../limits.ts";
import { TextGrid } from "../tables/grid.ts";
import { DataTable, type TableOrigin } from "../tables/table.ts";
import { isObject } from "./json-frames.ts";

/** Properties that differ in every record, or are repeated for many points, must not multiply a file without bound. */
const MAX_GROWTH = 20;

/** A value of any format as the text of a cell. */
export function textOfValue(value: unknown): string {
  if (typeof value !== "object") return value === undefined || Number.isNaN(value) ? "" : String(value);
  if (value === null || value instanceof Uint8Array) return "";
  return JSON.stringify(value, (_, part) => typeof part === "bigint" ? Number(part) : part);
}

/** An object among the properties gives a column for each of its own, such as QuPath's classification.name. */
function flatEntries(properties: unknown): [string, unknown][] {
  const entries = Object.entries(typeof properties === "object" ? properties ?? {} : {});
  const isNested = (value: unknown): value is object => isObject(value) && !(value instanceof Uint8Array);
  if (!entries.some(([, value]) => isNested(value))) return entries;
  return entries.flatMap(([key, value]): [string, unknown][] =>
    isNested(value)
      ? Object.entries(value).map(([inner, part]) => [`${key.slice(0, 100)}.${inner}`, part])
      : [[key, value]]
  );
}

/** A grid whose every row is data, as a table. */
export function wholeTable(grid: TextGrid, names: string[], origin: TableOrigin, notes: string[] = []): DataTable {
  if (grid.length === 0) throw new NoRowsError("The file has no rows: its list of features or records is empty.");
  const rows = new Uint32Array(grid.length).map((_, row) => row);
  return new DataTable({ grid, rows, names, notes, hasHeader: names.some(Boolean) }, origin);
}

/** Gathers records into a grid, with a column for each key that any of them has. */
export class RecordGrid {
  readonly grid = new TextGrid();
  readonly keys = new Map<string, number>();

  constructor(readonly fileSize: number) {}

  /** `cells` are the first of the row, which every record has as many of. */
  add(cells: string[], properties: unknown, number: number): void {
    const first = cells.length;
    for (const [key, value] of flatEntries(properties)) {
      if (!this.keys.has(key)) checkLimit("columns", first + this.keys.set(key, this.keys.size).size);
      cells[first + this.keys.get(key)!] = textOfValue(value);
    }
    this.grid.addCells(Array.from(cells, (cell) => cell ?? ""), number);
    if (this.grid.addedBytes > 2 ** 24 + MAX_GROWTH * this.fileSize) {
      throw new InputError(
        "The file's properties make a table far larger than the file. Remove those that are not needed.",
      );
    }
  }
}
