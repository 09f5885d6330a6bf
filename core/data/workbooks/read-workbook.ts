import { InputError } from "../../errors.ts";
import { plural } from "../../text/format.ts";
import { quote, quoteList } from "../../text/quote.ts";
import { isMeaningful, RANKS } from "../columns/names.ts";
import { damaged, type FileContents } from "../formats/format.ts";
import { attribute, inPieces, scanXml, type TagVisitor } from "../formats/scan-xml.ts";
import type { ZipEntry } from "../formats/zip-archive.ts";
import { layoutOf } from "../layouts/layout.ts";
import { checkLimit } from "../limits.ts";
import type { DataOptions } from "../options.ts";
import { layOut } from "../tables/lay-out.ts";
import { namesPositions } from "../tables/point-cells.ts";
import { DataTable } from "../tables/table.ts";
import { readStyles } from "./date-styles.ts";
import { readSheet, readStrings, type Shared } from "./read-sheet.ts";

interface Sheet {
  name: string;
  path: string;
  isHidden: boolean;
}

interface Relation {
  id?: string;
  type: string;
  path: string;
}

/** A workbook's parts, by their paths in lower case. */
class Parts {
  readonly #entries: Map<string, ZipEntry>;

  constructor(entries: ZipEntry[]) {
    const xml = entries.filter(({ path }) => /\.(?:xml|rels)$/i.test(path));
    checkLimit("workbookBytes", xml.reduce((sum, { size }) => sum + size, 0));
    this.#entries = new Map(xml.map((entry) => [entry.path.toLowerCase(), entry]));
  }

  has(path: string): boolean {
    return this.#entries.has(path);
  }

  /** A part is given once only, so that no file can have it read over and over. */
  async take(path = ""): Promise<Uint8Array> {
    const entry = this.#entries.get(path);
    this.#entries.delete(path);
    return await entry?.unpack() ?? new Uint8Array();
  }

  async scan(path: string, visit: TagVisitor): Promise<void> {
    scanXml(inPieces(await this.take(path)), "workbook", visit);
  }

  /** The parts that one refers to; for the path "", those that the package does. */
  async relatedTo(path: string): Promise<Relation[]> {
    const related: Relation[] = [], readers = ["Id", "Type", "Target"].map(attribute);
    await this.scan(path.replace(/[^/]*$/, (name) => `_rels/${name}.rels`), (name, attributes) => {
      if (name !== "Relationship") return;
      const [id, type = "", target = ""] = readers.map((read) => read(attributes));
      const steps = target.startsWith("/") ? [] : path.split("/").slice(0, -1);
      for (const step of target.toLowerCase().split(/[/\\]/)) {
        if (step === "..") steps.pop();
        else if (step !== "" && step !== ".") steps.push(step);
      }
      related.push({ id, type: type.slice(type.lastIndexOf("/") + 1), path: steps.join("/") });
    });
    return related.filter(({ path }) => this.has(path));
  }
}

/** The sheets, with the hidden ones last, and what they share. */
async function openWorkbook(parts: Parts): Promise<{ sheets: Sheet[]; shared: Shared }> {
  const main = (await parts.relatedTo("")).find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  if (!parts.has(main)) throw damaged("workbook", "its list of sheets is lost");
  const related = await parts.relatedTo(main), paths = new Map(related.map(({ id, path }) => [id, path]));
  const partOf = (wanted: string) => parts.take(related.find(({ type }) => type === wanted)?.path);
  const strings = readStrings(await partOf("sharedStrings")), styles = readStyles(await partOf("styles"));
  const sheets: Sheet[] = [], readers = ["name", "id", "state"].map(attribute);
  let isFrom1904 = false;
  await parts.scan(main, (tag, attributes) => {
    if (tag === "workbookPr") isFrom1904 ||= /^(?:1|true)$/.test(attribute("date1904")(attributes) ?? "");
    if (tag !== "sheet") return;
    const [name = "", id, state = "visible"] = readers.map((read) => read(attributes)), path = paths.get(id);
    // A module of macros is listed as a sheet, but has no part.
    if (id === "") return;
    if (!path) throw damaged("workbook", `the sheet ${quote(name)} is lost`);
    checkLimit("sheets", sheets.push({ name, path, isHidden: state !== "visible" }));
  });
  sheets.sort((a, b) => Number(a.isHidden) - Number(b.isHidden));
  return { sheets, shared: { strings, styles, isFrom1904, cells: 0, bytes: 0 } };
}

function isTelling(table: DataTable): boolean {
  return table.columns.some(({ name }) => isMeaningful(name)) || namesPositions(table, RANKS.possible) ||
    layoutOf(table) !== undefined;
}

/** The first sheet with positions or times is the data, unless it is a short log of dates before the real thing. */
function displaces(later: DataTable, chosen: DataTable): boolean {
  if (!isTelling(later)) return false;
  if (!isTelling(chosen)) return true;
  if (namesPositions(chosen, RANKS.possible)) return false;
  const [rows, others] = [chosen.rows.length, later.rows.length];
  return namesPositions(later, RANKS.possible) ? others >= rows : rows < 10 && others > 3 * rows;
}

/** The sheet that the options name, or else the likeliest to hold the points or events. */
export async function readWorkbook(entries: ZipEntry[], { sheet, headerLine }: DataOptions): Promise<FileContents> {
  const parts = new Parts(entries),
    { sheets, shared } = await openWorkbook(parts),
    names = sheets.map(({ name }) => name);
  if (sheet !== undefined && !names.includes(sheet)) {
    throw new InputError(`The workbook has no sheet ${quote(sheet)}. Its sheets are ${quoteList(names)}.`, "sheet");
  }
  const found: string[] = [];
  let chosen: DataTable | undefined, fault: InputError | undefined;
  for (const { name, path } of sheets.filter(({ name }) => sheet === undefined || name === sheet)) {
    const { grid, statisticRows } = readSheet(await parts.take(path), shared);
    const origin = { format: `Excel workbook, sheet ${quote(name)}`, sheet: name, sheets: names, convertsDates: true };
    try {
      const table = new DataTable(layOut(grid, headerLine), { ...origin, record: "row" });
      if (statisticRows.length > 0) {
        const rows = plural(statisticRows.length, "row");
        table.notes.push(`Left out ${rows} of totals or averages of other rows, the first on row ${statisticRows[0]}.`);
      }
      if (!chosen || displaces(table, chosen)) chosen = table;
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
