import { isMissing } from "../cells/cell-kind.ts";
import { axisMeaning, RANKS } from "../columns/names.ts";
import { checkLimit } from "../limits.ts";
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

/** Where a table has its positions only in a column of points, the table with a column for each axis after that one. */
export function withPointColumns(table: DataTable): DataTable {
  const { columns, placement, rows } = table;
  const isNamed = (axis: number): boolean =>
    columns.map(axisMeaning).some((meaning) => meaning?.axis === axis && meaning.rank <= RANKS.usual);
  const column = table.origin.geometry || (isNamed(0) && isNamed(1))
    ? undefined
    : columns.find((column) => holdsPoints(table, column));
  if (!column) return table;
  const axes = table.sample(column).some((text) => coordinatesOf(text).length > 2) ? ["x", "y", "z"] : ["x", "y"];
  checkLimit("columns", columns.length + axes.length);
  const grid = new TextGrid(), at = column.index + 1;
  for (const row of rows) {
    const cells = table.grid.cells(row), point = coordinatesOf(cells[column.index] ?? "");
    while (cells.length < at) cells.push("");
    grid.addCells(cells.toSpliced(at, 0, ...axes.map((_, axis) => point[axis] ?? "")), table.grid.line(row));
  }
  return new DataTable({
    ...placement,
    grid,
    names: placement.names.toSpliced(at, 0, ...axes.map((axis) => `${column.name} ${axis}`)),
    units: placement.units?.toSpliced(at, 0, ...axes.map(() => undefined)),
    rows: rows.map((_, i) => i),
    widths: placement.widths && Uint16Array.from(rows, (row) => placement.widths![row] + axes.length),
  }, table.origin);
}
