/// <reference path="./untyped-packages.d.ts" />
import { parseDbf, parseShp } from "shpjs";
import { checkpoint } from "../../checkpoint.ts";
import { checkLimit } from "../limits.ts";
import { guessEncoding, joinBytes } from "../tables/encoding.ts";
import { FeatureCollector, layerScore } from "./features.ts";
import { damaged, decoding, type FileContents, type RawFile, viewOf } from "./format.ts";
import type { ZipEntry } from "./zip-archive.ts";

const WHAT = "shapefile", HEADER = 100, DELETED = 0x2a;

/** How many records the library makes into objects at once. */
const BATCH = 4096;

/** By the last digit of a shape's type. */
const GEOMETRIES: Record<number, string> = { 1: "Point", 3: "LineString", 5: "Polygon", 8: "MultiPoint" };

/** Code pages as a .cpg file names them, where that is not their usual name. */
const CODE_PAGES: Record<string, string> = { 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5", 65001: "utf-8" };

async function textOf(entry: ZipEntry | undefined): Promise<string | undefined> {
  return entry && entry.size < 2 ** 16 ? new TextDecoder().decode(await entry.unpack()).trim() || undefined : undefined;
}

function statedEncoding(page = ""): string | undefined {
  const number = /\d+$/.exec(page)?.[0] ?? "";
  const label = CODE_PAGES[number] ??
    (/^125\d$/.test(number) ? `windows-${number}` : page.replace(/^8859_?/, "iso-8859-"));
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** The library trusts each record's length, and stops in silence at one that is cut short. */
function* geometriesOf(shp: Uint8Array): Generator<unknown> {
  const view = viewOf(shp), end = 2 * view.getInt32(24);
  if (view.getInt32(0) !== 9994 || end > shp.length) throw damaged(WHAT);
  for (let at = HEADER; at < end;) {
    const start = at;
    for (let count = 0; count < BATCH && at < end; count++) {
      const length = 2 * view.getInt32(at + 4);
      if (length < 0 || at + 8 + length > end) throw damaged(WHAT);
      checkLimit("vertices", length / 32);
      at += 8 + length;
    }
    checkpoint();
    yield* parseShp(joinBytes([shp.subarray(0, HEADER), shp.subarray(start, at)]));
  }
}

/** The library makes a date into midnight by this machine's clock. */
function withPlainDates(record: Record<string, unknown>): Record<string, unknown> {
  for (const [name, value] of Object.entries(record)) {
    if (!(value instanceof Date)) continue;
    const day = Date.UTC(value.getFullYear(), value.getMonth(), value.getDate());
    // An empty date comes as the last day of 1899.
    record[name] = day >= Date.UTC(1900, 0) || day < Date.UTC(1899, 10)
      ? new Date(day).toISOString().slice(0, 10)
      : null;
  }
  return record;
}

/** Each record's attributes, or null for one that was deleted. */
function* attributesOf(dbf: Uint8Array, encoding: string): Generator<Record<string, unknown> | null> {
  const view = viewOf(dbf),
    count = view.getUint32(4, true),
    start = view.getUint16(8, true),
    size = view.getUint16(10, true);
  let fields = 0;
  while (32 * (fields + 2) <= start && dbf[32 * (fields + 1)] !== 0x0d) fields++;
  if (size <= fields || start + count * size > dbf.length) throw damaged(WHAT, "its .dbf file is cut short or corrupt");
  checkLimit("cells", count * fields);
  for (let first = 0; first < count; first += BATCH) {
    const length = Math.min(BATCH, count - first),
      records = dbf.subarray(start + first * size, start + (first + length) * size);
    const batch = joinBytes([dbf.subarray(0, 32 * (fields + 1) + 1), records]);
    viewOf(batch).setUint32(4, length, true);
    const parsed: Record<string, unknown>[] = fields > 0 ? parseDbf(batch, encoding) : Array(length).fill({});
    yield* parsed.map((record, i) => records[i * size] === DELETED ? null : withPlainDates(record));
  }
}

/** Of several shapefiles, the first whose shapes are of the kind that is wanted. */
export async function chooseShapefile(found: ZipEntry[], wants: RawFile["wants"]): Promise<ZipEntry> {
  checkLimit("unpacked", found.reduce((sum, { size }) => sum + size, 0));
  const scores: number[] = [];
  for (const entry of found.length > 1 ? found : []) {
    scores.push(layerScore(GEOMETRIES[(await entry.unpack())[32] % 10] ?? "", wants));
  }
  return found[Math.max(0, scores.indexOf(Math.max(...scores)))];
}

/** Reads the shapes in their own coordinates: given the .prj file, the library would turn them into degrees. */
export async function readShapefile(
  part: (extension: string) => ZipEntry | undefined,
  wants: RawFile["wants"],
): Promise<FileContents> {
  checkLimit("unpacked", part("shp")!.size + (part("dbf")?.size ?? 0));
  const shp = await part("shp")!.unpack(), dbf = await part("dbf")?.unpack(), crs = await textOf(part("prj"));
  const stated = statedEncoding(await textOf(part("cpg")));
  const features = new FeatureCollector(shp.length + (dbf?.length ?? 0), wants);
  await decoding(WHAT, () => {
    const guess = dbf && !stated ? guessEncoding(dbf.subarray(viewOf(dbf).getUint16(8, true))) : undefined;
    const attributes = dbf && attributesOf(dbf, stated ?? guess!);
    if (guess && guess !== "utf-8") {
      features.notes.push(`The shapefile has no .cpg file to name its encoding, so its text was read as ${guess}.`);
    }
    const unpaired = () => damaged(WHAT, "its .shp and .dbf files differ in their number of records");
    for (const geometry of geometriesOf(shp)) {
      const next = attributes?.next();
      if (next?.done) throw unpaired();
      if (next?.value === null) features.skip();
      else features.add({ geometry, properties: next?.value });
    }
    if (attributes?.next().done === false) throw unpaired();
  });
  return features.contents("Shapefile", crs);
}
