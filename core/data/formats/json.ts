import { InputError } from "../../errors.ts";
import type { DataOptions } from "../options.ts";
import { layOut } from "../tables/lay-out.ts";
import { DataTable } from "../tables/table.ts";
import { crsOfGeoJson } from "./crs.ts";
import { crsOfEsri, esriDateFields, featureOfEsri, isEsriFeature } from "./esri-json.ts";
import { FeatureCollector } from "./features.ts";
import type { FileContents, RawFile } from "./format.ts";
import { isObject, type JsonObject, recordsOfFrame } from "./json-frames.ts";
import { parseJsonRecords } from "./json-records.ts";
import { RecordGrid, wholeTable } from "./records.ts";

function isFeature(record: unknown): record is JsonObject {
  return isObject(record) &&
    (isObject(record.geometry) || record.geometry === null ||
      (typeof record.type === "string" && "coordinates" in record) || "geometries" in record);
}

function readGeoJson({ bytes, wants }: RawFile, document: unknown, records: Iterable<unknown>): Promise<FileContents> {
  const features = new FeatureCollector(bytes.length, wants);
  let number = 1;
  for (const record of records) {
    if (!isFeature(record)) throw new InputError(`GeoJSON feature ${number} has no geometry.`);
    features.add("geometry" in record ? record : { geometry: record, properties: record.properties });
    number++;
  }
  return features.contents("GeoJSON", crsOfGeoJson(document), true);
}

function readEsriJson(
  { bytes, wants }: RawFile,
  document: JsonObject,
  records: Iterable<unknown>,
): Promise<FileContents> {
  const features = new FeatureCollector(bytes.length, wants), dateFields = esriDateFields(document);
  for (const record of records) features.add(featureOfEsri(isObject(record) ? record : {}, dateFields));
  if (document.exceededTransferLimit) {
    features.notes.push("The file holds only part of its layer: the server that sent it stopped at its limit.");
  }
  return features.contents("Esri JSON", crsOfEsri(document));
}

function readRecords({ bytes }: RawFile, records: Iterable<unknown>, { headerLine }: DataOptions): DataTable {
  const gathered = new RecordGrid(bytes.length), { grid, keys } = gathered;
  const origin = { format: "JSON records", record: "record" } as const;
  let hasNames = false, hasHeader = false;
  for (const record of records) {
    hasNames ||= isObject(record);
    if (grid.length === 0) hasHeader = Array.isArray(record) && record.every((cell) => typeof cell === "string");
    gathered.add([], typeof record === "object" ? record : [record], grid.length + 1);
  }
  if (hasHeader && !hasNames) return new DataTable(layOut(grid, headerLine), origin);
  return wholeTable(grid, [...keys.keys()].map((key) => hasNames ? key : ""), origin);
}

/** Reads GeoJSON or Esri's JSON, with the features' properties as columns, or a table in JSON. */
export function read(file: RawFile, options: DataOptions): FileContents | Promise<FileContents> {
  const { document, listed } = parseJsonRecords(file.bytes), isLone = isObject(document) && !("features" in document);
  const records = (): Iterable<unknown> =>
    !isLone ? listed() : isFeature(document) ? [document] : recordsOfFrame(document);
  const [first] = records();
  if (isLone && first === undefined) {
    throw new InputError(
      "The file is JSON, but not a table: it must be GeoJSON, a list of records, or columns of one length.",
    );
  }
  if (isEsriFeature(first)) {
    const layer = isObject(document) ? document : {};
    if (first.geometry || layer.geometryType) return readEsriJson(file, layer, records());
    const dateFields = esriDateFields(layer);
    const rows = Iterator.from(records()).map((row) => featureOfEsri(isObject(row) ? row : {}, dateFields).properties);
    if (!Array.isArray(document)) return { kind: "table", table: readRecords(file, rows, options) };
  }
  if (isFeature(first)) return readGeoJson(file, document, records());
  return { kind: "table", table: readRecords(file, records(), options) };
}
