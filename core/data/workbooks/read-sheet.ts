import { parsePlainNumber } from "../cells/numbers.ts";
import { checkLimit } from "../limits.ts";
import { TextGrid } from "../tables/grid.ts";
import { daysAsText, type Shown } from "./date-styles.ts";
import { attribute, scanXml, type TagVisitor } from "./scan-xml.ts";
import { damaged, type XmlPart } from "./unpack.ts";

/** What a workbook's sheets share, and how much of the limits they have used. */
export interface Shared {
  strings: string[];
  styles: Shown[];
  isFrom1904: boolean;
  cells: number;
  bytes: number;
}

const addressOf = attribute("r"), typeOf = attribute("t"), styleOf = attribute("s"), hiddenOf = attribute("hidden");

/** Like `scanXml`, but passes over the phonetic readings that Japanese Excel keeps inside each text. */
function scanTexts(part: XmlPart, visit: TagVisitor): void {
  let isPhonetic = false;
  scanXml(part, (name, attributes, text) => {
    if (name === "rPh" || name === "/rPh") isPhonetic = name === "rPh";
    else if (!isPhonetic) visit(name, attributes, text);
  });
}

/** The texts that cells refer to by number. Each may be in several runs of different fonts. */
export function readStrings(part: XmlPart): string[] {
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
  if (!letters) throw damaged("a cell has no proper address");
  let column = 0;
  for (let i = 0; i < letters.length; i++) column = 26 * column + (letters.charCodeAt(i) & 31);
  return column - 1;
}

function cellText(value: string, attributes: string, { strings, styles, isFrom1904 }: Shared): string {
  const type = typeOf(attributes) ?? "n";
  if (type === "s" && !(Number(value) in strings)) throw damaged("a cell's text is lost");
  if (type === "b") return value === "0" ? "FALSE" : "TRUE";
  if (type !== "n") {
    // Control characters, such as the return in a line break, are written as _x000D_.
    return (type === "s" ? strings[Number(value)] : value).replace(/_x00[01][\dA-F]_/g, " ");
  }
  const number = parsePlainNumber(value.trim(), "point"), shown = styles[Number(styleOf(attributes) ?? 0)] ?? "number";
  return Number.isNaN(number) ? value : shown === "number" ? String(number) : daysAsText(number, shown, isFrom1904);
}

/** A sheet's rows that hold anything. A formula gives the value that was saved with it. */
export function readSheet(part: XmlPart, shared: Shared): TextGrid {
  const grid = new TextGrid();
  let cells: string[] = [], width = 0, row = 0, column = -1, cell = "", value = "", formula = "", isHidden = false;
  scanTexts(part, (name, attributes, text) => {
    if (name === "v" || name === "t") value += text;
    else if (name === "f") formula = `=${text}`;
    else if (name === "c") {
      const address = addressOf(attributes);
      column = address === undefined ? column + 1 : columnOf(address);
      cell = attributes;
      value = formula = "";
    } else if (name === "/c" && column >= 0) {
      // Libraries save a formula without its value, which must not pass for an empty cell.
      if (value === "" && (typeOf(cell) ?? "n") === "n") value = formula;
      if (value === "") return;
      checkLimit("columns", column + 1);
      while (cells.length < column) cells.push("");
      cells[column] = cellText(value, cell, shared);
      // A shared text counts each time that it is used.
      checkLimit("workbookBytes", shared.bytes += cells[column].length);
    } else if (name === "row") {
      row = Number(addressOf(attributes)) || row + 1;
      column = -1;
      isHidden = /^(?:1|true)$/.test(hiddenOf(attributes) ?? "");
    } else if (name === "/row" && cells.length > 0) {
      width = Math.max(width, cells.length);
      grid.addCells(cells, row);
      if (isHidden) grid.hiddenLine ??= row;
      checkLimit("workbookCells", shared.cells + width * grid.length);
      cells = [];
    }
  });
  shared.cells += width * grid.length;
  // A sheet leaves out the empty cells at the end of a row.
  grid.leastWidth = width;
  return grid;
}
