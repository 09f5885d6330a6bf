import { InputError, NoRowsError } from "../../errors.ts";
import { plural } from "../../text/format.ts";
import { type CellKind, isValue } from "../cells/cell-kind.ts";
import { isIdentifier, isMeaningful, readName } from "../columns/names.ts";
import { unitOfCell } from "../columns/units.ts";
import { checkLimit } from "../limits.ts";
import { quote } from "../../text/quote.ts";
import { findHeader, firstDataRow } from "./find-header.ts";
import { SPACE, type TextGrid } from "./grid.ts";
import { joinHeadings } from "./long-headers.ts";
import { type GridProfile, type HeadRow, headRow, isCommentCell, profileGrid } from "./profile.ts";
import type { Placement } from "./table.ts";
import { trimFooter } from "./trim-footer.ts";

/** The first bytes of every comment mark. */
const COMMENT_STARTS = new Set([..."#%/`"].map((mark) => mark.charCodeAt(0)));

/** The first byte of a byte-order mark, which comes with each header where files were joined. */
const MARK_START = 0xef;

function statedHeader(grid: TextGrid, line: number): HeadRow {
  for (let row = 0; row < grid.length && grid.line(row) <= line; row++) {
    if (grid.line(row) === line) return headRow(grid, row, true);
  }
  throw new InputError(`headerLine is ${line}, but the file has nothing on that line.`, "headerLine");
}

/** A column's type, as databases, R, pandas, the Single Cell Portal and the USGS write it under its name. */
const TYPE_NAME =
  /^<?(?:type|numeric|number|group|categor(?:y|ical)|factor|string|str|text|character|chr|fct|dbl|lgl|dttm|object|bool(?:ean)?|logical|real|double|long|decimal|continuous|discrete|(?:var)?char(?:\(\d+\))?|(?:u?int(?:eger)?|float|[fiu](?=\d))(?:8|16|32|64)?|date(?:time)?|\d+[sdn])>?$/i;

/** Rows under the header that hold its units or types, a rule, or the same names in other words. */
function subheaders({ head, valueColumns }: GridProfile, header: HeadRow): HeadRow[] {
  const below = head.filter(({ row }) => row > header.row).slice(0, 4);
  // "m,NA,NA" is a male that was not mapped.
  const lacksValues = (kinds: CellKind[]): boolean =>
    valueColumns.length > 0 && valueColumns.every((column) => kinds[column] === "missing");
  const end = below.findIndex(({ cells, kinds }) =>
    kinds.some(isValue) || (lacksValues(kinds) && !cells.includes("---")) ||
    !valueColumns.some((column) => TYPE_NAME.test(cells[column] ?? "")) &&
      !cells.some((cell) => unitOfCell(cell) || isMeaningful(cell) || /^:?[-=]{3}[-=+]*:?$/.test(cell))
  );
  return below.slice(0, Math.max(0, end));
}

/** The names, where the header is a field short: R leaves its row names unnamed, and people a last column of notes. */
function completeNames(grid: TextGrid, names: string[], body: HeadRow[], notes: string[]): string[] {
  const firsts = body.map(({ cells }) => cells[0]), kind = body[0].kinds[0];
  const isWhole = firsts.every((cell) => /^\d+$/.test(cell)), isDistinct = new Set(firsts).size === firsts.length;
  if (grid.startsQuoted(body[0].row) && isDistinct && kind !== "date" && (isWhole || kind === "text")) {
    return ["", ...names];
  }
  // A name such as id cannot belong to the fractions in the second column.
  const isFirstNamed = isIdentifier(readName(names[0])) &&
    body.some(({ cells }) => /^-?\d+[.,]\d*[1-9]/.test(cells[1]));
  if (isDistinct && (isWhole || kind === "text") && !isFirstNamed) {
    if (!firsts.every((cell, i) => Number(cell) === Number(firsts[0]) + i)) {
      notes.push("The header is one name short, so the first column was taken for row names, as R writes them.");
    }
    return ["", ...names];
  }
  // Whole numbers may be the halves of a decimal comma, and a date the half of a date and time: reading refuses those.
  if ((isWhole && !isFirstNamed) || (kind === "date" && grid.separator === SPACE)) return names;
  notes.push("The header is one name short, so the last column was taken to have no name.");
  return [...names, ""];
}

/** The rows from `start` that are not blank, comments, or the header over again; and the number of cells in each. */
function dataRows(grid: TextGrid, start: number, profile: GridProfile, header: HeadRow | undefined, notes: string[]) {
  const rows = new Uint32Array(grid.length - start), widths = new Uint16Array(grid.length);
  const headerCells = header ? grid.cells(header.row) : [], probe = headerCells.findIndex(Boolean);
  const probeByte = new TextEncoder().encode(headerCells[probe] ?? "")[0];
  let count = 0, hidden = 0, firstHidden = 0;
  // A plain row is no comment, and can repeat a header only if that is all numbers.
  const plain = !header || header.kinds.includes("text") ? grid.plainNumbers : undefined;
  for (let row = start; row < grid.length; row++) {
    if (plain?.has(row)) {
      widths[row] = plain.width;
      rows[count++] = row;
      continue;
    }
    const width = widths[row] = grid.open(row), { bytes, from, to } = grid;
    checkLimit("columns", width);
    let first = 0;
    while (first < width && from[first] === to[first]) first++;
    if (first === width) continue;
    const mayRepeat = probe >= 0 && probe < width &&
      (bytes[from[probe]] === probeByte || bytes[from[probe]] === MARK_START);
    if (mayRepeat && headerCells.every((name, cell) => cell < width && name === grid.openText(cell))) continue;
    if (
      profile.hasComments && COMMENT_STARTS.has(bytes[from[0]]) && isCommentCell(grid.openText(0)) &&
      !grid.startsQuoted(row)
    ) {
      const { cells, kinds } = headRow(grid, row, true);
      const values = profile.valueColumns.filter((column) => isValue(kinds[column])).length;
      if ((values > 1 || (cells.length === profile.width && kinds.some(isValue))) && hidden++ === 0) {
        firstHidden = grid.line(row);
      }
    } else rows[count++] = row;
  }
  if (hidden > 0) {
    notes.push(`Left out ${plural(hidden, "row")} of numbers marked as a comment, the first on line ${firstHidden}.`);
  }
  return { rows: rows.subarray(0, trimFooter(grid, rows.subarray(0, count), profile, notes)), widths };
}

function noteSkipped(grid: TextGrid, profile: GridProfile, header: HeadRow, notes: string[]): void {
  const skipped = profile.body.filter(({ row, kinds }) =>
    row < header.row && profile.valueColumns.every((column) => isValue(kinds[column]))
  );
  if (skipped.length > 0) {
    notes.push(
      `Left out ${plural(skipped.length, "row")} of numbers above the header on line ${grid.line(header.row)}.`,
    );
  }
  if (!header.kinds.includes("text")) {
    const line = quote(header.cells.join(", "));
    notes.push(`The first row, ${line}, was taken for the columns' names. Set headerLine to 0 if it holds data.`);
  }
}

/** The first row of data, which may have nothing but missing values in it. */
function startWithoutHeader(grid: TextGrid, profile: GridProfile, isStated: boolean, notes: string[]): number {
  const { head, body, width } = profile;
  let at = head.indexOf(firstDataRow(profile)!);
  while (at > 0 && head[at - 1].kinds.length === width && head[at - 1].kinds.every((kind) => kind === "missing")) at--;
  if (body[0].row < head[at].row) {
    notes.push(`The lines above line ${grid.line(head[at].row)} were taken for a title, and left out.`);
  }
  const [first, ...rest] = head.slice(at);
  const isNumbered = first.cells.every((cell, i) => cell === String(i));
  if (isNumbered && !isStated && (width > 1 || rest.every(({ cells }) => cells[0].includes(".")))) {
    notes.push(
      `The first row, ${quote(first.cells.join(", "))}, was read as data. If it numbers the columns, as pandas does, ` +
        `set headerLine to ${grid.line(first.row)}.`,
    );
  }
  return first.row;
}

/** Finds the header and the rows of data among a grid's titles, comments, units and totals. */
export function layOut(grid: TextGrid, headerLine?: number): Placement {
  const stated = headerLine ? statedHeader(grid, headerLine) : undefined, notes: string[] = [];
  const profile = profileGrid(grid, stated ? stated.row + 1 : 0);
  const header = headerLine === undefined ? findHeader(profile, grid.separator === SPACE) : stated;
  checkLimit("columns", Math.max(profile.width, ...profile.head.map(({ cells }) => cells.length)));
  if (!header && profile.body.length === 0) {
    throw new InputError(
      "The file is not a table of positions or times: no column of numbers or dates was found in it.",
    );
  }
  if (header && !stated) noteSkipped(grid, profile, header, notes);
  const under = header ? subheaders(profile, header) : [];
  const start = header ? (under.at(-1) ?? header).row + 1 : startWithoutHeader(grid, profile, headerLine === 0, notes);
  const body = profile.body.filter(({ row, cells }) => row >= start && cells.length === profile.width);

  const joined = header && grid.separator !== SPACE ? joinHeadings(profile, header) : undefined;
  let names = joined?.names ?? header?.cells ?? Array<string>(profile.width).fill("");
  if (body.length > 0 && names.length === profile.filled - 1) names = completeNames(grid, names, body, notes);
  const units = names.map((_, column) =>
    under.map(({ cells }) => unitOfCell(cells[column] ?? "")).findLast(Boolean) ?? joined?.units[column]
  );
  const { rows, widths } = dataRows(grid, start, profile, header, notes);
  if (grid.swallowingLine) {
    notes.push(
      `A quote on line ${grid.swallowingLine} encloses lines that look like rows. They were read as text in one cell.`,
    );
  }
  if (rows.length === 0) throw new NoRowsError("The file has a header, but no rows of data.");
  return { grid, names, units, rows, widths, notes, hasHeader: header !== undefined };
}
