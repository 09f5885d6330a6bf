import { InputError } from "../../errors.ts";
import { checkLimit } from "../limits.ts";
import type { DataOptions } from "../options.ts";
import { toUtf8 } from "../tables/encoding.ts";
import { withPointColumns } from "../tables/point-cells.ts";
import type { DataTable } from "../tables/table.ts";
import type { FileContents, RawFile } from "./format.ts";
import { BINARY_FORMATS, TEXT_FORMATS } from "./known-formats.ts";

/** Files that people bring by mistake, by their first bytes. */
const FOREIGN: [signature: string, what: string][] = [
  ["d0cf11e0", "an old or password-protected Excel workbook. Save it as .xlsx without a password, or as CSV"],
  ["1f8b", "compressed with gzip. Unpack it first"],
  ["25504446", "a PDF document. Save the data as CSV"],
  ["89504e47", "an image. Measure the positions in it, and save them as CSV"],
  ["ffd8ff", "an image. Measure the positions in it, and save them as CSV"],
  ["49492a00", "an image. Measure the positions in it, and save them as CSV"],
  ["4d4d002a", "an image. Measure the positions in it, and save them as CSV"],
  ["0000270a", "a shapefile. Export it as GeoJSON or CSV"],
  ["fffe0000", "in UTF-32. Save it as UTF-8"],
];

function notATable(what: string): InputError {
  return new InputError(`The file is not a table that can be read: it is ${what}.`);
}

function checkIsText(top: string): void {
  const controls = top.replace(/(?<=\n)\0+$/, "").replace(/[\P{Cc}\t\r\n]+/gu, "").length;
  if (controls > 2 + top.length / 20) throw notATable("binary data. Save it as CSV, .xlsx or GeoJSON");
  if (/^\s*<(?:[!?]|[a-z]+[ >].*<)/is.test(top)) throw notATable("a web page or XML. Save the data as CSV");
}

function asText(bytes: Uint8Array, options: DataOptions): RawFile {
  const signature = bytes.subarray(0, 4).toHex(), foreign = FOREIGN.find(([start]) => signature.startsWith(start));
  if (foreign) throw notATable(foreign[1]);
  const { text, encoding } = toUtf8(bytes, options.encoding), top = new TextDecoder().decode(text.subarray(0, 4096));
  if (text.every((byte) => byte <= 0x20)) throw new InputError("The file is empty: it has no rows.");
  checkIsText(top);
  if (/^\s*(?:```|\/\/).*\s+(?:\[\s*)?\{\s*"/.test(top)) {
    throw notATable("JSON under a comment or a code fence. Remove those lines");
  }
  return { bytes: text, top, encoding };
}

/** Reads the bytes of any known format as what they hold: a table, a raster or shapes. The file's name plays no part. */
export async function readContents(bytes: Uint8Array, options: DataOptions): Promise<FileContents> {
  checkLimit("bytes", bytes.length);
  const raw = { bytes, top: "", encoding: "" }, binary = BINARY_FORMATS.find(({ recognises }) => recognises(raw));
  const file = binary ? raw : asText(bytes, options);
  const format = binary ?? TEXT_FORMATS.find(({ recognises }) => recognises(file))!;
  const contents = await (await format.load()).read(file, options);
  return contents.kind === "table" ? { kind: "table", table: withPointColumns(contents.table) } : contents;
}

/** A file that must be a table of points or events. */
export async function readTable(bytes: Uint8Array, options: DataOptions): Promise<DataTable> {
  const contents = await readContents(bytes, options);
  if (contents.kind === "table") return contents.table;
  throw notATable(`a map (${contents.format}). Give it as an input`);
}
