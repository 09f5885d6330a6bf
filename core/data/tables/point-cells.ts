import { unlessInputError } from "../../errors.ts";
import { isMissing } from "../cells/cell-kind.ts";
import { parseNumber } from "../cells/numbers.ts";
import { decimalMark } from "../columns/decimal-mark.ts";
import { axisMeaning, RANKS } from "../columns/names.ts";
import { checkLimit } from "../limits.ts";
import type { DataOptions, DecimalMark } from "../options.ts";
import { TextGrid } from "./grid.ts";
import { type Column, DataTable } from "./table.ts";

/** Well-known text, as in POINT (1 2), or the c(1, 2) of R's sf. */
const POINT = /^(?:(?:SRID=\d+;)?(?:MULTI)?POINT ?(Z?M?) ?\(\(?([^(),]+)\)\)?|c\(([^()]+)\))$/i;
const BARE_VECTOR = /(?<=^|,)c\([-\d.e+]{1,30}(?:, [-\d.e+]{1,30}){1,2}\)(?=,|$)/gm;

/** R's write.csv leaves sf's c(1, 2) without quotes, so that its comma would shift the columns. This blanks it. */
export function joinVectors(text: Uint8Array, top: string): Uint8Array {
  if (top.search(BARE_VECTOR) < 0) return text;
  const joined = Uint8Array.from(text), [c, open, close, comma, space, newline] = new TextEncoder().encode("c(), \n");
  for (let at = 1, isInside = false; at < text.length; at++) {
    if (text[at] === open) isInside = text[at - 1] === c && (text[at - 2] === comma || text[at - 2] === newline);
    else if (text[at] === close || text[at] === newline) isInside = false;
    else if (isInside && text[at] === comma) joined[at] = space;
  }
  return joined;
}

/** A point's coordinates as they are written. Any other text stays whole, to be refused as no number. */
function coordinatesOf(text: string): string[] {
  const match = text.length > 400 ? null : POINT.exec(text);
  if (!match) return /^(?:MULTI)?POINT[ ZM]*EMPTY$/i.test(text) ? [] : [text];
  return (match[2] ?? match[3]).trim().split(/,? +/).slice(0, match[1]?.toUpperCase() === "M" ? 2 : 3);
}

function holdsPoints(table: DataTable, column: Column): boolean {
  const cells = table.sample(column).filter((text) => !isMissing(text));
  return 2 * cells.filter((text) => coordinatesOf(text).length > 1).length > cells.length;
}

/** A table with further columns before its column `at`. */
function withColumns(table: DataTable, at: number, names: string[], cellsOf: (row: number) => string[]): DataTable {
  const { placement, rows } = table, grid = new TextGrid();
  checkLimit("columns", table.columns.length + names.length);
  for (const row of rows) grid.addSpliced(table.grid, row, at, cellsOf(row));
  return new DataTable({
    ...placement,
    grid,
    names: placement.names.toSpliced(at, 0, ...names),
    units: placement.units?.toSpliced(at, 0, ...names.map(() => undefined)),
    rows: rows.map((_, i) => i),
    widths: placement.widths && Uint16Array.from(rows, (row) => placement.widths![row] + names.length),
  }, table.origin);
}

export function namesPositions({ columns, origin }: DataTable, worstRank: number): boolean {
  const meanings = columns.map(axisMeaning).filter((meaning) => meaning && meaning.rank <= worstRank);
  return origin.geometry !== undefined || [0, 1].every((axis) => meanings.some((meaning) => meaning!.axis === axis));
}

/** Where a table has its positions only in a column of points, the table with a column for each axis after that one. */
export function withPointColumns(table: DataTable): DataTable {
  const column = namesPositions(table, RANKS.usual)
    ? undefined
    : table.columns.find((column) => holdsPoints(table, column));
  if (!column) return table;
  const axes = table.sample(column).some((text) => coordinatesOf(text).length > 2) ? ["x", "y", "z"] : ["x", "y"];
  return withColumns(table, column.index + 1, axes.map((axis) => `${column.name} ${axis}`), (row) => {
    const point = coordinatesOf(table.text(row, column));
    return axes.map((_, axis) => point[axis] ?? "");
  });
}

/** The middle of two cells, written with their decimal mark. Where one is no number, this is none either. */
function middleOfCells(cells: string[], mark: DecimalMark | undefined): string {
  const [low, high] = cells.map((cell) => mark ? parseNumber(cell, mark) : NaN);
  if (Number.isNaN(low + high)) return cells.some(isMissing) ? "" : cells.join(" to ");
  // Three decimals could pass for thousands.
  const middle = String((low + high) / 2).replace(/\.\d{3}$/, "$&0");
  return mark === "comma" ? middle.replace(".", ",") : middle;
}

/** Where a table gives only a box around each object, the table with columns for the boxes' centres after those. */
export function withBoxCentres(table: DataTable, options: DataOptions): DataTable {
  const sides = ["x", "y"].flatMap((axis) =>
    ["min", "max"].map((end) => {
      const name = new RegExp(`^(?:b?box[ _.]?)?(?:${axis}[ _.]?${end}|${end}[ _.]?${axis})(?![a-z])`, "i");
      return table.columns.find((column) => name.test(column.name) && table.kind(column) === "number");
    })
  ).filter((column) => column !== undefined);
  if (sides.length < 4 || namesPositions(table, RANKS.likely)) return table;
  const { unit } = sides[1], names = ["X", "Y"].map((axis) => `Centre ${axis}${unit ? ` (${unit})` : ""}`);
  const settled = (column: Column) =>
    unlessInputError(() => decimalMark({ table, options, rows: table.rows, warn() {} }, column));
  const marks = sides.map(settled),
    mark = marks.includes(undefined) ? undefined : marks.includes("comma") ? "comma" : "point";
  table.origin.derivation = `The centres of the boxes in ${table.listColumns(sides)} were taken as the points.`;
  return withColumns(table, Math.max(...sides.map(({ index }) => index)) + 1, names, (row) => {
    const cells = sides.map((column) => table.text(row, column));
    return [middleOfCells(cells.slice(0, 2), mark), middleOfCells(cells.slice(2), mark)];
  });
}
