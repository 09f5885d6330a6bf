import { type CellKind, cellKind, isMissing, isValue } from "../cells/cell-kind.ts";
import { readName, timeRank } from "../columns/names.ts";
import { SPACE, type TextGrid } from "./grid.ts";

/** How many rows from the top are searched for the header. */
export const HEAD_ROWS = 1000;

const HEAD_CELLS = 20_000, BODY_ROWS = 100;
const COMMENT = /^(?:#+|%+(?= |$)|\/\/+|```)\s*/;

export interface HeadRow {
  row: number;
  /** Without the mark that makes the row a comment. */
  cells: string[];
  kinds: CellKind[];
  isComment: boolean;
}

/** The top of a grid, and the shape that most of its rows of data share. */
export interface GridProfile {
  head: HeadRow[];
  /** The rows that hold a number or a date. */
  body: HeadRow[];
  /** The commonest number of cells in them, and how many of those are ever filled. */
  width: number;
  filled: number;
  valueColumns: number[];
  /** False where the data themselves start with #. */
  hasComments: boolean;
}

export function isCommentCell(text: string): boolean {
  return COMMENT.test(text) && !isMissing(text) && !/^#[A-Z/0]+[!?]$/.test(text);
}

/** Spaces part a unit from its name, as in "x [nm]". */
function joinUnits(cells: string[]): string[] {
  const joined: string[] = [];
  for (const cell of cells) {
    if (/^[[(]/.test(cell) && /^\p{L}/u.test(joined.at(-1) ?? "")) joined[joined.length - 1] += ` ${cell}`;
    else joined.push(cell);
  }
  return joined;
}

export function headRow(grid: TextGrid, row: number, hasComments: boolean): HeadRow {
  let cells = grid.cells(row);
  const isComment = hasComments && isCommentCell(cells[0] ?? "") && !grid.startsQuoted(row);
  if (isComment) cells[0] = cells[0].replace(COMMENT, "");
  if (grid.separator === SPACE) cells = cells.slice(isComment && !cells[0] ? 1 : 0);
  if (grid.separator === SPACE && !cells.some((cell) => isValue(cellKind(cell)))) cells = joinUnits(cells);
  return { row, cells, kinds: cells.map(cellKind), isComment };
}

function readHead(grid: TextGrid, first: number, hasComments: boolean): HeadRow[] {
  const head: HeadRow[] = [];
  for (let row = first, cells = 0, body = 0; row < Math.min(grid.length, first + HEAD_ROWS); row++) {
    const read = headRow(grid, row, hasComments);
    if (read.cells.some(Boolean)) head.push(read);
    cells += read.cells.length;
    if (!read.isComment && read.kinds.some(isValue)) body++;
    if (body >= BODY_ROWS || (cells > HEAD_CELLS && head.length >= 10)) break;
  }
  return head;
}

/** The commonest item; the latest of those that tie. */
export function commonest<Item>(items: Item[]): Item | undefined {
  const counts = new Map<Item | undefined, number>();
  let best: Item | undefined;
  for (const item of items) {
    counts.set(item, (counts.get(item) ?? 0) + 1);
    if (counts.get(item)! >= (counts.get(best) ?? 0)) best = item;
  }
  return best;
}

/** In aligned columns a name may hold single spaces, as in "Centroid X   Centroid Y". */
function regroupNames(grid: TextGrid, row: HeadRow, width: number): void {
  if (row.cells.length <= width || row.kinds.some(isValue)) return;
  const names = grid.wholeText(row.row).trim().replace(COMMENT, "").split(/\s{2,}|\t/);
  if (names.length === width) Object.assign(row, { cells: names, kinds: names.map(cellKind) });
}

/** R and pandas write a date and its time of day under one name, and a space parts them. The second gets an empty one. */
function widenTimeName(row: HeadRow, { kinds }: HeadRow): void {
  const date = kinds.findIndex((kind, i) => kind === "date" && kinds[i + 1] === "clock");
  const rowNames = kinds.length - row.cells.length - 1, at = date - rowNames;
  if (date < 0 || (rowNames !== 0 && rowNames !== 1) || row.kinds.some(isValue)) return;
  const namesTime = (column: number): boolean => timeRank(readName(row.cells[column] ?? "")) !== undefined;
  if (!namesTime(at) || namesTime(at - 1) || namesTime(at + 1)) return;
  row.cells.splice(at + 1, 0, "");
  row.kinds.splice(at + 1, 0, "missing");
}

export function profileGrid(grid: TextGrid, first = 0, hasComments = true): GridProfile {
  const head = readHead(grid, first, hasComments);
  const body = head.filter(({ isComment, kinds }) => !isComment && kinds.some(isValue));
  if (hasComments && body.length === 0 && head.at(-1)?.isComment && head.at(-1)?.kinds.slice(1).some(isValue)) {
    return profileGrid(grid, first, false);
  }
  const width = commonest(body.map(({ cells }) => cells.length)) ?? 0;
  const typical = body.filter(({ cells }) => cells.length === width);
  const filled = commonest(typical.map(({ cells }) => cells.findLastIndex(Boolean) + 1)) ?? 0;
  const valueColumns = Array.from({ length: width }, (_, column) => column).filter((column) => {
    const values = typical.filter(({ kinds }) => isValue(kinds[column])).length;
    return values > 0 && values >= typical.filter(({ kinds }) => kinds[column] === "text").length;
  });
  for (const row of grid.separator === SPACE ? head : []) {
    regroupNames(grid, row, width);
    if (typical.length > 0) widenTimeName(row, typical.at(-1)!);
  }
  return { head, body, width, filled, valueColumns, hasComments };
}
