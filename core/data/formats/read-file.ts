import { InputError, NoRowsError } from "../../errors.ts";
import { withLayout } from "../layouts/apply-layout.ts";
import { checkLimit } from "../limits.ts";
import type { DataOptions } from "../options.ts";
import { loadClipper } from "../space/repair-window.ts";
import { toUtf8 } from "../tables/encoding.ts";
import type { DataTable } from "../tables/table.ts";
import { crsOfGeoJson, loadProjections } from "./crs.ts";
import { describing, type FileContents, type FormatReader, notATable, type RawFile } from "./format.ts";
import { BINARY_FORMATS, TEXT_FORMATS, UNREAD_BINARY, UNREAD_TEXT } from "./known-formats.ts";

function refuseKnown(unread: [RegExp, string][], top: string): void {
  const found = unread.find(([signature]) => signature.test(top));
  if (found) throw notATable(found[1]);
}

async function readText(file: RawFile, options: DataOptions): Promise<FileContents> {
  refuseKnown(UNREAD_BINARY, file.top);
  const { text: bytes, encoding, doubt } = toUtf8(file.bytes, options.encoding);
  const top = new TextDecoder().decode(bytes.subarray(0, 4096));
  if (bytes.every((byte) => byte <= 0x20)) throw new NoRowsError("The file is empty: it has no rows.");
  const controls = top.replace(/(?<=\n)\0+$/, "").replace(/[\P{Cc}\t\r\n]+/gu, "").length;
  if (controls > 2 + top.length / 20) throw notATable("binary data. Save it as CSV, .xlsx or GeoJSON");
  const format = TEXT_FORMATS.find(({ signature }) => signature.test(top))!;
  if (format === TEXT_FORMATS.at(-1)) refuseKnown(UNREAD_TEXT, top);
  const contents = await (await format.load()).read({ ...file, bytes, top, encoding }, options);
  if (doubt) describing(contents).notes.push(doubt);
  return contents;
}

async function readPacked(
  bytes: Uint8Array,
  options: DataOptions,
  wants: RawFile["wants"],
  depth: number,
): Promise<FileContents> {
  checkLimit("bytes", bytes.length);
  checkLimit("packings", depth);
  const top = String.fromCharCode(...bytes.subarray(0, 512));
  const readInner: RawFile["readInner"] = (inner, options) => readPacked(inner, options, wants, depth + 1);
  const format = BINARY_FORMATS.find(({ signature }) => signature.test(top));
  const reader: FormatReader = format ? await format.load() : { read: readText };
  return reader.read({ bytes, top, encoding: "", wants, readInner }, options);
}

/** Imports the libraries that these options may need, since nothing is awaited once the rows are being read. */
export async function loadGeometryTools({ crs, window }: DataOptions): Promise<void> {
  await loadProjections(crs, crsOfGeoJson(window));
  if (typeof window === "object" && "type" in window) await loadClipper();
}

/** Reads the bytes of any known format as what they hold: a table, a raster or shapes. The file's name plays no part. */
export async function readContents(
  bytes: Uint8Array,
  options: DataOptions,
  wants?: RawFile["wants"],
): Promise<FileContents> {
  const contents = await readPacked(bytes, options, wants, 0);
  await loadProjections(describing(contents).origin.crs);
  await loadGeometryTools(options);
  if (contents.kind === "table" && contents.table.origin.geometry?.window) await loadClipper();
  return contents.kind === "table" ? { kind: "table", table: withLayout(contents.table, options) } : contents;
}

/** A file that must be a table of points or events. */
export async function readTable(bytes: Uint8Array, options: DataOptions): Promise<DataTable> {
  const contents = await readContents(bytes, options, "points");
  if (contents.kind === "table") return contents.table;
  if (contents.kind === "raster") throw notATable(`a map (${contents.format}). Give it as an input beside the points`);
  throw new InputError(
    contents.shapes.polygons.length > 0
      ? `The file (${contents.format}) holds polygons but no points. Give it as the window of a file of points.`
      : `The file (${contents.format}) holds lines but no points. Give it as an input beside a file of points.`,
  );
}
