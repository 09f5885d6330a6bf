import type { WindowOption } from "../../geometry/window-option.ts";
import { InputError } from "../../errors.ts";
import { type CellKind, cellKind } from "../cells/cell-kind.ts";
import { parseDegrees } from "../cells/numbers.ts";
import { axisMeaning, type ColumnName, readName } from "../columns/names.ts";
import type { Delimiter } from "../options.ts";
import { quote, quoteList } from "../../text/quote.ts";
import type { TextGrid } from "./grid.ts";
import { commonest } from "./profile.ts";

/** Where a table lies in a grid. */
export interface Placement {
  grid: TextGrid;
  /** Empty for a column without one. */
  names: string[];
  hasHeader: boolean;
  /** From a row of units under the header. */
  units?: (string | undefined)[];
  /** The grid's rows that hold data. */
  rows: Uint32Array;
  /** The number of cells in each row of the grid, where a slip can shift them. */
  widths?: Uint16Array;
  /** What was assumed or left out. */
  notes: string[];
}

/** What kind of file a table came from. */
export interface TableOrigin {
  format: string;
  /** What the file calls the place of a record. */
  record: "line" | "row" | "feature" | "record";
  delimiter?: Delimiter;
  sheet?: string;
  sheets?: string[];
  /** How the points or times were made, where the file does not hold them as such. */
  derivation?: string;
  /** Whether a spreadsheet may have made dates of some cells, by its own idea of the order of day and month. */
  convertsDates?: boolean;
  /** The coordinate system of the `geometry`, where the file names one. */
  crs?: string;
  /** The columns that a GIS file's positions went to, and any polygons that came with them. */
  geometry?: { columns: number[]; window?: WindowOption };
}

export interface Column extends ColumnName {
  index: number;
  /** Unique in its table. */
  name: string;
  isNamed: boolean;
}

function looseName(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/^#|[\s_.]+/g, "");
}

function nameColumns({ names, units }: Placement): Column[] {
  const copies = new Map<string, number>(), taken = new Set(names);
  return names.map((written, index) => {
    const base = written.normalize() || `Column ${index + 1}`;
    let name = base, copy = copies.get(base) ?? (written || !taken.has(base) ? 0 : 1);
    while (++copy > 1 && taken.has(name = `${base} (${copy})`));
    copies.set(base, copy);
    taken.add(name);
    const { words, unit } = readName(written);
    return { index, name, isNamed: written !== "", words, unit: unit ?? units?.[index] };
  });
}

/** Under the name of a longitude or latitude, 36:24:27 is no time of day, and 36 24 27 no text. */
function holdsAngles(column: Column, cells: string[]): boolean {
  return axisMeaning(column)?.isDegrees === true &&
    2 * cells.filter((cell) => parseDegrees(cell) <= 360).length > cells.length;
}

/** A file's columns and rows, whatever its format. Cells stay as bytes until a column is asked for. */
export class DataTable {
  readonly columns: Column[];
  readonly grid: TextGrid;
  readonly rows: Uint32Array;
  readonly hasHeader: boolean;
  readonly widths?: Uint16Array;
  readonly notes: string[];
  readonly #kinds = new Map<Column, CellKind>();
  #sample?: string[][];

  constructor(readonly placement: Placement, readonly origin: TableOrigin) {
    this.grid = placement.grid;
    this.rows = placement.rows;
    this.hasHeader = placement.hasHeader;
    this.widths = placement.widths;
    this.notes = placement.notes;
    this.columns = nameColumns(placement);
  }

  text(row: number, column: Column): string {
    return this.grid.text(row, column.index);
  }

  /** Some cells of a column, spread evenly from its top to its bottom. */
  sample(column: Column): string[] {
    const { rows, columns, grid } = this;
    const count = Math.min(rows.length, 200, Math.max(20, Math.floor(20_000 / columns.length)));
    const step = (rows.length - 1) / Math.max(1, count - 1);
    this.#sample ??= Array.from({ length: count }, (_, i) => grid.cells(rows[Math.round(i * step)]));
    return this.#sample.map((cells) => cells[column.index] ?? "");
  }

  /** What most of a column's cells are, leaving aside those that are missing. */
  kind(column: Column): CellKind {
    if (!this.#kinds.has(column)) {
      const kinds = this.sample(column).map(cellKind).filter((kind) => kind !== "missing");
      const kind = commonest(kinds) ?? "missing";
      this.#kinds.set(column, kind !== "number" && holdsAngles(column, this.sample(column)) ? "number" : kind);
    }
    return this.#kinds.get(column)!;
  }

  /** The column of this name; failing that, the only one that differs from it in no more than case and spacing. */
  column(name: string, field: string): Column {
    const exact = this.columns.find((column) => column.name === name.normalize());
    const loose = exact ? [exact] : this.columns.filter((column) => looseName(column.name) === looseName(name));
    if (loose.length === 1) return loose[0];
    throw new InputError(`The file has no column ${quote(name)}. Its columns are ${this.listColumns()}.`, field);
  }

  listColumns(columns = this.columns): string {
    return quoteList(columns.map(({ name }) => name));
  }

  /** "line 4" */
  place(row: number): string {
    return `${this.origin.record} ${this.grid.line(row)}`;
  }

  /** The error for a cell that is not what its column should hold. */
  badCell(row: number, column: Column, fault: string, field?: string): InputError {
    const cell = quote(this.text(row, column));
    return new InputError(`On ${this.place(row)}, column ${quote(column.name)} holds ${cell}, which ${fault}.`, field);
  }
}
