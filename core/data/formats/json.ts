import { InputError } from "../../errors.ts";
import { checkLimit } from "../limits.ts";
import { quote } from "../../text/quote.ts";
import { TextGrid } from "../tables/grid.ts";
import type { FileContents, RawFile } from "./format.ts";
import { isObject, type JsonObject, recordsOfFrame } from "./json-frames.ts";
import { visitJsonRecords } from "./json-records.ts";
import { DataTable } from "../tables/table.ts";

/** Properties that differ in every record, or are repeated for many points, must not multiply a file without bound. */
const MAX_GROWTH = 20;

function cellText(value: unknown): string {
  return value === null || value === undefined ? "" : typeof value === "object" ? JSON.stringify(value) : String(value);
}

function isFeature(record: unknown): record is JsonObject {
  return isObject(record) &&
    (isObject(record.geometry) || record.geometry === null ||
      (typeof record.type === "string" && "coordinates" in record) || "geometries" in record);
}

/** An object among the properties gives a column for each of its own, such as QuPath's classification.name. */
function flatEntries(properties: unknown): [string, unknown][] {
  const entries = Object.entries(typeof properties === "object" ? properties ?? {} : {});
  if (!entries.some(([, value]) => isObject(value))) return entries;
  return entries.flatMap(([key, value]): [string, unknown][] =>
    isObject(value)
      ? Object.entries(value).map(([inner, part]) => [`${key.slice(0, 100)}.${inner}`, part])
      : [[key, value]]
  );
}

/** Gathers records into a grid whose first three columns are kept for positions, where the records are features. */
class Records {
  readonly grid = new TextGrid();
  readonly keys = new Map<string, number>();
  readonly polygons: JsonObject[] = [];
  isGeoJson = false;
  hasNames = false;
  hasHeights = false;
  fitsDegrees = true;
  #number = 0;

  constructor(readonly fileSize: number) {}

  add(record: unknown): void {
    if (++this.#number === 1) this.isGeoJson = isFeature(record);
    if (this.isGeoJson) {
      if (!isFeature(record)) throw new InputError(`GeoJSON feature ${this.#number} has no geometry.`);
      return this.#addGeometry("geometry" in record ? record.geometry : record, record.properties);
    }
    this.hasNames ||= isObject(record);
    this.#addRow([], typeof record === "object" ? record : [record]);
  }

  #addGeometry(geometry: unknown, properties: unknown): void {
    if (!isObject(geometry)) return this.#addPoint([], properties);
    const { type, coordinates, geometries } = geometry;
    if (type === "Point") this.#addPoint(coordinates, properties);
    else if (type === "Polygon" || type === "MultiPolygon") this.polygons.push(geometry);
    else if (type === "MultiPoint" && Array.isArray(coordinates)) {
      for (const position of coordinates) this.#addPoint(position, properties);
    } else if (type === "GeometryCollection" && Array.isArray(geometries)) {
      for (const part of geometries) this.#addGeometry(part, properties);
    } else {
      throw new InputError(
        `GeoJSON feature ${this.#number} has the type ${quote(cellText(type))}, but must be a point.`,
      );
    }
  }

  #addPoint(position: unknown, properties: unknown): void {
    if (!Array.isArray(position)) {
      throw new InputError(`The coordinates of GeoJSON feature ${this.#number} are not a list of numbers.`);
    }
    const cells = [0, 1, 2].map((axis) => cellText(position[axis]));
    if (Math.abs(Number(cells[0])) > 180 || Math.abs(Number(cells[1])) > 90) this.fitsDegrees = false;
    this.hasHeights ||= cells[2] !== "";
    this.#addRow(cells, properties);
  }

  #addRow(cells: string[], properties: unknown): void {
    const first = cells.length;
    for (const [key, value] of flatEntries(properties)) {
      if (!this.keys.has(key)) checkLimit("columns", first + this.keys.set(key, this.keys.size).size);
      cells[first + this.keys.get(key)!] = cellText(value);
    }
    this.grid.addCells(Array.from(cells, (cell) => cell ?? ""), this.#number);
    if (this.grid.addedBytes > 2 ** 24 + MAX_GROWTH * this.fileSize) {
      throw new InputError(
        "The file's properties make a table far larger than the file. Remove those that are not needed.",
      );
    }
  }
}

function noteMercator(document: unknown): string[] {
  if (!isObject(document) || !/EPSG:+(?:3857|900913)\b/.test(cellText(document.crs))) return [];
  return [
    "The positions are in Web Mercator, which stretches distances away from the equator. Export them in degrees.",
  ];
}

/** Reads GeoJSON points, with their properties as columns, or a table in JSON. */
function readJson(bytes: Uint8Array): DataTable {
  const records = new Records(bytes.length), document = visitJsonRecords(bytes, (record) => records.add(record));
  if (isObject(document) && !("features" in document)) {
    for (const record of isFeature(document) ? [document] : recordsOfFrame(document)) records.add(record);
    if (!records.isGeoJson && records.grid.length === 0) {
      throw new InputError(
        "The file is JSON, but not a table: it must be GeoJSON, a list of records, or columns of one length.",
      );
    }
  }
  const { grid, keys, polygons, isGeoJson, hasNames } = records;
  if (grid.length === 0 && polygons.length > 0) {
    throw new InputError("The GeoJSON file holds polygons but no points. Give it as the window of a file of points.");
  }
  if (grid.length === 0) throw new InputError("The file has no rows: its list of features or records is empty.");
  const rows = new Uint32Array(grid.length).map((_, row) => row),
    placement = { grid, rows, notes: noteMercator(document) };
  if (!isGeoJson) {
    const names = [...keys.keys()].map((key) => hasNames ? key : "");
    return new DataTable({ ...placement, names, hasHeader: hasNames }, { format: "JSON records", record: "record" });
  }
  const axes = records.fitsDegrees ? ["longitude", "latitude", "altitude"] : ["x", "y", "z"];
  const window = polygons.length > 0 ? { type: "GeometryCollection", geometries: polygons } : undefined;
  const geometry = { columns: records.hasHeights && !records.fitsDegrees ? [0, 1, 2] : [0, 1], window };
  const names = [axes[0], axes[1], records.hasHeights ? axes[2] : "", ...keys.keys()];
  return new DataTable({ ...placement, names, hasHeader: true }, { format: "GeoJSON", record: "feature", geometry });
}

export function read({ bytes }: RawFile): FileContents {
  return { kind: "table", table: readJson(bytes) };
}
