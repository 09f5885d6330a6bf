import { parsePlainNumber } from "../cells/numbers.ts";
import { checkLimit } from "../limits.ts";
import { TextGrid } from "../tables/grid.ts";
import { daysAsText, type Shown } from "./date-styles.ts";
import { attribute, inPieces, scanXml, type TagVisitor } from "../formats/scan-xml.ts";
import { damaged } from "../formats/format.ts";

/** What a workbook's sheets share, and how much of the limits they have used. */
export interface Shared {
  strings: string[];
  styles: Shown[];
  isFrom1904: boolean;
  cells: number;
  bytes: number;
}

const addressOf = attribute("r"), typeOf = attribute("t"), styleOf = attribute("s"), hiddenOf = attribute("hidden");
const rangeOf = attribute("ref");

/** A statistic of a stretch of one column, as in AVERAGE(C2:C25). */
const STATISTIC =
  /(?:SUM|AVERAGE|MEDIAN|MIN|MAX|COUNT|STDEV|VAR|SUBTOTAL)[A-Z.]{0,4}\((?:\d+,)?(?:\$?([A-Z]{1,3})\$?\d*:\$?\1\$?\d*|[\w.]*\[[^\]]*\])[,)]/;

/** Cells of one column that show as one, by the sheet's numbers for their rows. */
interface MergedCells {
  column: number;
  top: number;
  bottom: number;
}

/** A sheet keeps a merged cell's value in its first row alone. This gives it to every row that shows it. */
function fillMerged(grid: TextGrid, merged: MergedCells[], used: { bytes: number }): void {
  const starts = Map.groupBy(merged, ({ top }) => top), open = new Map<number, { text: string; bottom: number }>();
  for (let row = 0; row < grid.length && merged.length > 0; row++) {
    const line = grid.line(row);
    for (const [column, { bottom }] of open) if (bottom < line) open.delete(column);
    if (open.size === 0 && !starts.has(line)) continue;
    const cells = grid.cells(row);
    for (const [column, { text }] of open) {
      cells[column] ||= text;
      checkLimit("workbookBytes", used.bytes += text.length);
    }
    if (open.size > 0) grid.setCells(row, cells);
    for (const { column, bottom } of starts.get(line) ?? []) {
      if (cells[column]) open.set(column, { text: cells[column], bottom });
    }
  }
}

/** Like `scanXml`, but passes over the phonetic readings that Japanese Excel keeps inside each text. */
function scanTexts(part: Uint8Array, visit: TagVisitor): void {
  let isPhonetic = false;
  scanXml(inPieces(part), "workbook", (name, attributes, text) => {
    if (name === "rPh" || name === "/rPh") isPhonetic = name === "rPh";
    else if (!isPhonetic) visit(name, attributes, text);
  });
}

/** The texts that cells refer to by number. Each may be in several runs of different fonts. */
export function readStrings(part: Uint8Array): string[] {
  const strings: string[] = [];
  scanTexts(part, (name, _, text) => {
    if (name === "si") checkLimit("workbookCells", strings.push(""));
    else if (name === "t" && strings.length > 0) strings[strings.length - 1] += text;
  });
  return strings;
}

/** Counts from 0, for the A of "A7". */
function columnOf(address: string): number {
  const letters = /^[A-Z]{1,3}(?=\d)/i.exec(address)?.[0];
  if (!letters) throw damaged("workbook", "a cell has no proper address");
  let column = 0;
  for (let i = 0; i < letters.length; i++) column = 26 * column + (letters.charCodeAt(i) & 31);
  return column - 1;
}

function cellText(value: string, attributes: string, { strings, styles, isFrom1904 }: Shared): string {
  const type = typeOf(attributes) ?? "n";
  if (type === "s" && !(Number(value) in strings)) throw damaged("workbook", "a cell's text is lost");
  if (type === "b") return value === "0" ? "FALSE" : "TRUE";
  if (type !== "n") {
    // Control characters, such as the return in a line break, are written as _x000D_.
    return (type === "s" ? strings[Number(value)] : value).replace(/_x00[01][\dA-F]_/g, " ");
  }
  const number = parsePlainNumber(value.trim(), "point"), shown = styles[Number(styleOf(attributes) ?? 0)] ?? "number";
  return Number.isNaN(number) ? value : shown === "number" ? String(number) : daysAsText(number, shown, isFrom1904);
}

/** Whether a formula sums up the column that it stands in. One that refers to a table by name does in a row of totals. */
function sumsUp(formula: string, column: number): boolean {
  const found = STATISTIC.exec(formula.slice(0, 200));
  return found !== null && (found[1] ? columnOf(`${found[1]}1`) === column : found[0].startsWith("SUBTOTAL"));
}

/** Cells that are merged down a column. Those merged along a row are titles, which must not pass for a header. */
function mergedDown(attributes: string): MergedCells[] {
  const [, first, top, bottom] = /^([A-Z]{1,3}(\d+)):[A-Z]{1,3}(\d+)$/i.exec(rangeOf(attributes) ?? "") ?? [];
  return Number(bottom) > Number(top) ? [{ column: columnOf(first), top: Number(top), bottom: Number(bottom) }] : [];
}

/** A sheet's rows that hold anything, but for those of statistics. A formula gives the value that was saved with it. */
export function readSheet(part: Uint8Array, shared: Shared): { grid: TextGrid; statisticRows: number[] } {
  const grid = new TextGrid(), merged: MergedCells[] = [], statisticRows: number[] = [];
  let cells: string[] = [], width = 0, row = 0, column = -1, cell = "", isHidden = false;
  let value = "", inline: string | undefined, formula = "", isStatistic = false, hasTypedNumber = false;
  scanTexts(part, (name, attributes, text) => {
    if (name === "v") value += text;
    else if (name === "t") inline = (inline ?? "") + text;
    else if (name === "f") formula = `=${text}`;
    else if (name === "c") {
      const address = addressOf(attributes);
      column = address === undefined ? column + 1 : columnOf(address);
      cell = attributes;
      value = formula = "";
      inline = undefined;
    } else if (name === "/c" && column >= 0) {
      const isNumber = (typeOf(cell) ?? "n") === "n";
      value = inline ?? value;
      // Libraries save a formula without its value, which must not pass for an empty cell.
      if (value === "" && isNumber) value = formula;
      if (value === "") return;
      if (!formula) hasTypedNumber ||= isNumber;
      // A standard error under a standard deviation is worked out from it.
      else {isStatistic ||= sumsUp(formula, column) ||
          (statisticRows.at(-1) === row - 1 && formula.match(/\d+/g)?.includes(`${row - 1}`) === true);}
      checkLimit("columns", column + 1);
      while (cells.length < column) cells.push("");
      cells[column] = cellText(value, cell, shared);
      // A shared text counts each time that it is used.
      checkLimit("workbookBytes", shared.bytes += cells[column].length);
    } else if (name === "row") {
      row = Number(addressOf(attributes)) || row + 1;
      column = -1;
      isHidden = /^(?:1|true)$/.test(hiddenOf(attributes) ?? "");
      isStatistic = hasTypedNumber = false;
    } else if (name === "/row" && cells.length > 0) {
      width = Math.max(width, cells.length);
      if (isStatistic && !hasTypedNumber) statisticRows.push(row);
      else grid.addCells(cells, row);
      if (isHidden) grid.hiddenLine ??= row;
      checkLimit("workbookCells", shared.cells + width * grid.length);
      cells = [];
    } else if (name === "mergeCell") merged.push(...mergedDown(attributes));
  });
  shared.cells += width * grid.length;
  // A sheet leaves out the empty cells at the end of a row.
  grid.leastWidth = width;
  fillMerged(grid, merged, shared);
  return { grid, statisticRows };
}
