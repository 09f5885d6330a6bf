import { InputError } from "../../errors.ts";
import { checkLimit } from "../limits.ts";
import type { DataOptions, Delimiter } from "../options.ts";
import { toUtf8 } from "./encoding.ts";
import { findDelimiter } from "./find-delimiter.ts";
import { layOut } from "./lay-out.ts";
import { joinVectors, withPointColumns } from "./point-cells.ts";
import { readJson } from "./read-json.ts";
import { splitText } from "./split-text.ts";
import { Table } from "./table.ts";

const FORMATS: Record<Delimiter, string> = {
  comma: "Comma-separated text",
  semicolon: "Semicolon-separated text",
  tab: "Tab-separated text",
  pipe: "Pipe-separated text",
  spaces: "Space-separated text",
  none: "One column of text",
};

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

async function readFormat(bytes: Uint8Array, options: DataOptions): Promise<Table> {
  checkLimit("bytes", bytes.length);
  const signature = bytes.subarray(0, 4).toHex();
  if (signature === "504b0304") return (await import("../workbooks/read-workbook.ts")).readWorkbook(bytes, options);
  const foreign = FOREIGN.find(([start]) => signature.startsWith(start));
  if (foreign) throw notATable(foreign[1]);

  const { text, encoding } = toUtf8(bytes, options.encoding), top = new TextDecoder().decode(text.subarray(0, 4096));
  if (text.every((byte) => byte <= 0x20)) throw new InputError("The file is empty: it has no rows.");
  checkIsText(top);
  if (/^\s*(?:\{\s*["}]|\[\s*[[{\]]|\[[-\d\s.,e+]+(?:\]\s*)?$)/.test(top)) return readJson(text);
  if (/^\s*(?:```|\/\/).*\s+(?:\[\s*)?\{\s*"/.test(top)) {
    throw notATable("JSON under a comment or a code fence. Remove those lines");
  }
  const joined = joinVectors(text, top), delimiter = options.delimiter ?? await findDelimiter(joined);
  const layout = layOut(await splitText(joined, delimiter), options.headerLine);
  return new Table(layout, { format: `${FORMATS[delimiter]}, ${encoding}`, record: "line", delimiter });
}

/** Reads the bytes of any supported format as a table. The file's name plays no part. */
export async function readTable(bytes: Uint8Array, options: DataOptions): Promise<Table> {
  return withPointColumns(await readFormat(bytes, options));
}
