import { InputError } from "../../errors.ts";
import { isMeaningful } from "../columns/names.ts";
import type { FileContents, RawFile } from "../formats/format.ts";
import { checkLimit } from "../limits.ts";
import type { DataOptions } from "../options.ts";
import { quote, quoteList } from "../../text/quote.ts";
import { layOut } from "../tables/lay-out.ts";
import { DataTable } from "../tables/table.ts";
import { readStyles } from "./date-styles.ts";
import { readSheet, readStrings, type Shared } from "./read-sheet.ts";
import { attribute, scanXml } from "./scan-xml.ts";
import { damaged, unpackXml, type XmlPart } from "./unpack.ts";

interface Sheet {
  name: string;
  part: XmlPart;
  isHidden: boolean;
}

/** The parts that a workbook refers to, by their identifiers. */
function relatedParts(parts: Map<string, XmlPart>): Map<string | undefined, { type: string; part: XmlPart }> {
  const related = new Map<string | undefined, { type: string; part: XmlPart }>();
  const readers = ["Id", "Type", "Target"].map(attribute);
  scanXml(parts.get("xl/_rels/workbook.xml.rels") ?? [], (name, attributes) => {
    if (name !== "Relationship") return;
    const [id, type = "", target = ""] = readers.map((read) => read(attributes));
    const part = parts.get((target.startsWith("/") ? target.slice(1) : `xl/${target}`).toLowerCase());
    if (part) related.set(id, { type: type.slice(type.lastIndexOf("/") + 1), part });
  });
  return related;
}

/** The sheets, with the hidden ones last, and what they share. */
function openWorkbook(bytes: Uint8Array): { sheets: Sheet[]; shared: Shared } {
  const parts = unpackXml(bytes), contents = parts.get("xl/workbook.xml");
  if (!contents) {
    throw new InputError("The file is a ZIP archive, but not an .xlsx workbook. Unpack it, or save the data as CSV.");
  }
  const related = relatedParts(parts), sheets: Sheet[] = [], readers = ["name", "id", "state"].map(attribute);
  const partOf = (wanted: string): XmlPart => related.values().find(({ type }) => type === wanted)?.part ?? [];
  const [strings, styles] = [readStrings(partOf("sharedStrings")), readStyles(partOf("styles"))];
  let isFrom1904 = false;
  scanXml(contents, (tag, attributes) => {
    if (tag === "workbookPr") isFrom1904 ||= /^(?:1|true)$/.test(attribute("date1904")(attributes) ?? "");
    if (tag !== "sheet") return;
    const [name = "", id, state = "visible"] = readers.map((read) => read(attributes)), part = related.get(id)?.part;
    if (!part) throw damaged(`the sheet ${quote(name)} is lost`);
    checkLimit("sheets", sheets.length + 1);
    // Emptying the part means that no file can have it read twice.
    sheets.push({ name, part: part.splice(0), isHidden: state !== "visible" });
  });
  sheets.sort((a, b) => Number(a.isHidden) - Number(b.isHidden));
  return { sheets, shared: { strings, styles, isFrom1904, cells: 0, bytes: 0 } };
}

/** The sheet that the options name, or else the first that has columns of positions or times. */
export function read({ bytes }: RawFile, { sheet, headerLine }: DataOptions): FileContents {
  const { sheets, shared } = openWorkbook(bytes), names = sheets.map(({ name }) => name);
  if (sheet !== undefined && !names.includes(sheet)) {
    throw new InputError(`The workbook has no sheet ${quote(sheet)}. Its sheets are ${quoteList(names)}.`, "sheet");
  }
  const found: string[] = [], isTelling = ({ columns }: DataTable) => columns.some(({ name }) => isMeaningful(name));
  let chosen: DataTable | undefined, fault: InputError | undefined;
  for (const { name, part } of sheets.filter(({ name }) => sheet === undefined || name === sheet)) {
    const grid = readSheet(part, shared), format = `Excel workbook, sheet ${quote(name)}`;
    try {
      const table = new DataTable(layOut(grid, headerLine), { format, record: "row", sheet: name, sheets: names });
      if (!chosen || (isTelling(table) && !isTelling(chosen))) chosen = table;
      found.push(name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault ??= error;
    }
  }
  if (!chosen) throw fault ?? new InputError("The workbook has no sheets.");
  const read = chosen.origin.sheet!, others = found.filter((name) => name !== read);
  if (others.length > 0) {
    chosen.notes.push(`Only the sheet ${quote(read)} was read, not ${quoteList(others)}. Set sheet to choose.`);
  }
  const { hiddenLine } = chosen.grid;
  if (hiddenLine) {
    chosen.notes.push(
      `Rows that the sheet hides, such as row ${hiddenLine}, were read too. Set filter to leave rows out.`,
    );
  }
  return { kind: "table", table: chosen };
}
