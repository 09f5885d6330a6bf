import { Unzip, UnzipInflate, unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { InputError, messageOf } from "../../errors.ts";
import { checkpoint, Interrupted } from "../../tasks/checkpoint.ts";
import { DAY, isoDate } from "../cells/dates.ts";
import { isMeaningful } from "../columns/names.ts";
import { checkLimit } from "../limits.ts";
import type { DataOptions } from "../options.ts";
import { quote, quoteList } from "../quote.ts";
import { joinBytes } from "./encoding.ts";
import { Grid } from "./grid.ts";
import { layOut } from "./lay-out.ts";
import { Table } from "./table.ts";

interface Sheet {
  sheet: string;
  data: unknown[][];
}

const XML_PART = /\.xml(?:\.rels)?$/, CHUNK = 2 ** 15;

/** A time of day without a date lies on day 0 of one of Excel's two calendars. */
const DAY_ZERO = /^(?:1899-12-3[01]|1904-01-01)T/;

/** The cells of the rectangle that a sheet's addresses span, all of which the reader allocates. */
function spannedCells(xml: string): number {
  let rows = 0, columns = 1;
  for (const [, letters, row] of xml.matchAll(/\sr\s*=\s*["']([^"'\d]{0,20})([^"']{1,40})/g)) {
    rows = Math.max(rows, Number(row) || 0);
    columns = Math.max(columns, [...letters].reduce((column, letter) => 26 * column + (letter.charCodeAt(0) & 31), 0));
  }
  return rows * columns;
}

/** Unpacks the XML parts. The sizes that the archive states refuse it at once; the true ones are counted as well. */
function unpackXml(bytes: Uint8Array): Record<string, Uint8Array> {
  let stated = 0, unpacked = 0;
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (XML_PART.test(name)) checkLimit("workbookBytes", stated += originalSize);
      return false;
    },
  });
  const pieces = new Map<string, Uint8Array[]>();
  const archive = new Unzip((file) => {
    if (!XML_PART.test(file.name)) return;
    pieces.set(file.name, []);
    file.ondata = (error, piece) => {
      if (error) throw error;
      checkLimit("workbookBytes", unpacked += piece.length);
      pieces.get(file.name)!.push(piece);
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += CHUNK) {
    checkpoint();
    archive.push(bytes.subarray(at, at + CHUNK), at + CHUNK >= bytes.length);
  }
  return Object.fromEntries([...pieces].map(([name, list]) => [name, joinBytes(list)]));
}

/** The workbook's XML, checked against the limits and packed again without compression. */
function checkedArchive(bytes: Uint8Array): ArrayBuffer {
  const parts = unpackXml(bytes);
  let cells = 0;
  if (!parts["xl/workbook.xml"]) {
    throw new InputError("The file is a ZIP archive, but not an .xlsx workbook. Unpack it, or save the data as CSV.");
  }
  for (const [name, part] of Object.entries(parts)) {
    const xml = new TextDecoder().decode(part);
    if (!xml.includes("sheetData")) continue;
    checkLimit("workbookCells", cells += spannedCells(xml));
    // The reader would take a date without a zone in the machine's zone.
    if (xml.includes('t="d"')) parts[name] = new TextEncoder().encode(xml.replace(/(<v>[\d-]{10}T[\d:.]+)</g, "$1Z<"));
  }
  return zipSync(parts, { level: 0 }).buffer as ArrayBuffer;
}

async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    return await readXlsxFile(checkedArchive(bytes));
  } catch (error) {
    if (error instanceof InputError || error instanceof Interrupted) throw error;
    throw new InputError(`The workbook is damaged (${quote(messageOf(error))}). Save it again, or as CSV.`);
  }
}

function cellText(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? "");
  if (Number.isNaN(cell.getTime())) return "#NUM!";
  // The reader rounds down, which can leave a whole second one millisecond short.
  const time = cell.getTime() + (cell.getUTCMilliseconds() === 999 ? 1 : 0), date = isoDate(time).slice(0, -1);
  return DAY_ZERO.test(date) ? date.slice(11) : time % DAY === 0 ? date.slice(0, 10) : date;
}

function sheetTable({ sheet, data }: Sheet, sheets: string[], headerLine?: number): Table {
  const grid = new Grid();
  data.forEach((row, i) => grid.addCells(row.map(cellText), i + 1));
  return new Table(layOut(grid, headerLine), {
    format: `Excel workbook, sheet ${quote(sheet)}`,
    record: "row",
    sheet,
    sheets,
  });
}

/** The sheet that the options name, or else the first that has columns of positions or times. */
export async function readWorkbook(bytes: Uint8Array, { sheet, headerLine }: DataOptions): Promise<Table> {
  const sheets = await readSheets(bytes), names = sheets.map(({ sheet }) => sheet);
  if (sheet !== undefined && !names.includes(sheet)) {
    throw new InputError(`The workbook has no sheet ${quote(sheet)}. Its sheets are ${quoteList(names)}.`, "sheet");
  }
  const tables: Table[] = [], faults: InputError[] = [];
  for (const candidate of sheets.filter((candidate) => sheet === undefined || candidate.sheet === sheet)) {
    try {
      tables.push(sheetTable(candidate, names, headerLine));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
    }
  }
  if (tables.length === 0) throw faults[0] ?? new InputError("The workbook has no sheets.");
  const chosen = tables.find(({ columns }) => columns.some(({ name }) => isMeaningful(name))) ?? tables[0];
  if (tables.length > 1) {
    const others = quoteList(tables.filter((table) => table !== chosen).map(({ origin }) => origin.sheet!));
    chosen.layout.notes.push(
      `Only the sheet ${quote(chosen.origin.sheet!)} was read, not ${others}. Set sheet to choose.`,
    );
  }
  return chosen;
}
