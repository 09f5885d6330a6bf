import { DatabaseSync } from "node:sqlite";
import { InputError } from "../../errors.ts";
import { highest } from "../../numeric/summaries.ts";
import { quote, quoteList } from "../../text/quote.ts";
import { checkLimit } from "../limits.ts";
import type { DataOptions } from "../options.ts";
import { FeatureCollector, layerScore } from "./features.ts";
import { damaged, decoding, type FileContents, notATable, type RawFile, viewOf } from "./format.ts";
import { geometryOfWkb } from "./wkb.ts";

type Row = Record<string, unknown>;

const WHAT = "GeoPackage";

/** The bytes in a geometry's envelope, by the code in its flags. */
const ENVELOPES = [0, 32, 48, 48, 64];

function pageSize(bytes: Uint8Array): number {
  const size = viewOf(bytes).getUint16(16);
  return size === 1 ? 2 ** 16 : size;
}

function identifier(name: unknown): string {
  return `"${String(name).replaceAll('"', '""')}"`;
}

/** A table's stored columns. Views, virtual tables and computed columns are the file's own code, which is never run. */
function* rowsOf(database: DatabaseSync, table: unknown): Generator<Row> {
  const stored = "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND rootpage > 0 AND name = ? COLLATE NOCASE";
  if (!database.prepare(stored).get(String(table))) return;
  const columns = database.prepare(`PRAGMA table_xinfo(${identifier(table)})`).all().filter(({ hidden }) => !hidden);
  const query = database.prepare(`SELECT ${columns.map(({ name }) => identifier(name))} FROM ${identifier(table)}`);
  query.setReadBigInts(true);
  let count = 0;
  for (const row of query.iterate()) {
    checkLimit("rows", ++count);
    checkLimit("cells", count * columns.length);
    yield row;
  }
}

function geometryOf(blob: unknown): unknown {
  if (blob === null) return null;
  if (!(blob instanceof Uint8Array) || blob[0] !== 0x47 || blob[1] !== 0x50) {
    throw damaged(WHAT, "a geometry is corrupt");
  }
  const isEmpty = blob[3] & 0x10;
  return isEmpty ? null : geometryOfWkb(blob.subarray(8 + (ENVELOPES[blob[3] >> 1 & 7] ?? blob.length)));
}

function crsOf(database: DatabaseSync, id: unknown): string | undefined {
  const system = rowsOf(database, "gpkg_spatial_ref_sys").find((row) => row.srs_id === id);
  if (/^epsg$/i.test(String(system?.organization))) return `EPSG:${system!.organization_coordsys_id}`;
  return /^(?:PROJ|GEO|COMP|BOUND)/.test(String(system?.definition)) ? String(system!.definition) : undefined;
}

async function readLayer(database: DatabaseSync, { bytes, wants }: RawFile, sheet?: string): Promise<FileContents> {
  const layers: Row[] = [];
  for (const layer of rowsOf(database, "gpkg_geometry_columns")) checkLimit("sheets", layers.push(layer));
  if (layers.length === 0) {
    throw notATable(
      "an SQLite database with no GeoPackage layer of features. Export a table as CSV, or a map as GeoTIFF",
    );
  }
  const scored = layers.map((layer) => {
    const declared = String(layer.geometry_type_name), [first] = rowsOf(database, layer.table_name);
    const type = /^geometry/i.test(declared) && first
      ? JSON.stringify(geometryOf(first[String(layer.column_name)]))
      : declared;
    return { layer, name: String(layer.table_name), score: first ? layerScore(type, wants) : -1 };
  });
  const names = scored.map(({ name }) => name);
  const chosen = sheet === undefined
    ? highest(scored, ({ score }) => score)
    : scored.find(({ name }) => name === sheet);
  if (!chosen) {
    throw new InputError(`The GeoPackage has no layer ${quote(sheet!)}. Its layers are ${quoteList(names)}.`, "sheet");
  }
  if (chosen.score < 0) {
    throw new InputError(
      `The layer ${quote(chosen.name)} is empty, or is a view, which is not read. Export it as a layer.`,
    );
  }
  const { layer, name } = chosen,
    features = new FeatureCollector(bytes.length, wants),
    column = String(layer.column_name);
  for (const { [column]: blob, ...properties } of rowsOf(database, name)) {
    features.add({ geometry: geometryOf(blob), properties });
  }
  const others = names.filter((other) => other !== name);
  if (others.length > 0 && sheet === undefined) {
    features.notes.push(`Only the layer ${quote(name)} was read, not ${quoteList(others)}. Set sheet to choose.`);
  }
  const contents = await features.contents(`GeoPackage, layer ${quote(name)}`, crsOf(database, layer.srs_id));
  if (contents.kind === "table") Object.assign(contents.table.origin, { sheet: name, sheets: names });
  return contents;
}

export function read(file: RawFile, { sheet }: DataOptions): Promise<FileContents> {
  checkLimit("databaseBytes", file.bytes.length);
  return decoding(WHAT, async () => {
    // SQLite reads a last page that is cut short as if it ended in zeros.
    if (file.bytes.length % pageSize(file.bytes) !== 0) throw damaged(WHAT);
    using database = new DatabaseSync(":memory:") as DatabaseSync & { deserialize(bytes: Uint8Array): void };
    // QGIS leaves a file marked as having a write-ahead log, which a database in memory cannot have.
    database.deserialize(file.bytes[18] === 2 ? Uint8Array.from(file.bytes).fill(1, 18, 20) : file.bytes);
    database.exec("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA query_only = ON");
    return await readLayer(database, file, sheet);
  });
}
