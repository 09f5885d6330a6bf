// The same points in each format that Stipple reads, at any size. Each point has a kind, "oak" or "ash".
import { DatabaseSync } from "node:sqlite";
import { deflateSync, gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { joinBytes } from "../../core/data/tables/encoding.ts";
import { Random } from "../../core/numeric/random.ts";

type Point = [x: number, y: number, kind: string];
type Field = [type: "Int32" | "Uint32" | "Uint16" | "Float64", value: number, isBigEndian?: boolean];

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Degrees, to six decimals. */
export function samplePoints(count: number): Point[] {
  const random = new Random(1, "sample points"),
    degrees = (from: number) => Number((from + random.uniform()).toFixed(6));
  return Array.from({ length: count }, (_, i) => [degrees(138), degrees(36), i % 3 ? "oak" : "ash"]);
}

function pack(...fields: Field[]): Uint8Array {
  const sizeOf = ([type]: Field): number => Number(type.slice(-2)) / 8;
  const view = new DataView(new ArrayBuffer(fields.reduce((size, field) => size + sizeOf(field), 0)));
  fields.reduce((at, field) => (view[`set${field[0]}`](at, field[1], !field[2]), at + sizeOf(field)), 0);
  return new Uint8Array(view.buffer);
}

function textOf(head: string, points: Point[], row: (point: Point, i: number) => string, foot = ""): Uint8Array {
  return joinBytes([encode(head), ...points.map((point, i) => encode(row(point, i))), encode(foot)]);
}

function csv(points: Point[]): Uint8Array {
  return textOf("longitude,latitude,kind\n", points, (point) => `${point}\n`);
}

function workbook(points: Point[]): Uint8Array {
  const cell = (value: string | number): string =>
    typeof value === "number" ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (cells: (string | number)[]): string => `<row>${cells.map(cell).join("")}</row>`;
  return zipSync({
    "xl/workbook.xml": encode('<workbook><sheets><sheet name="Trees" r:id="a"/></sheets></workbook>'),
    "xl/_rels/workbook.xml.rels": encode('<Relationships><Relationship Id="a" Target="a.xml"/></Relationships>'),
    "xl/a.xml": textOf(`<sheetData>${row(["longitude", "latitude", "kind"])}`, points, row, "</sheetData>"),
  }, { level: 1 });
}

function shapefile(points: Point[]): Uint8Array {
  const header = new Uint8Array(100), fields = new Uint8Array(65);
  header.set(pack(["Int32", 9994, true]));
  header.set(pack(["Int32", 50 + 14 * points.length, true], ["Int32", 1000], ["Int32", 1]), 24);
  fields.set(pack(["Uint32", 3], ["Uint32", points.length], ["Uint16", 65], ["Uint16", 4]));
  fields.set(encode("kind\0\0\0\0\0\0\0C\0\0\0\0\x03"), 32);
  fields[64] = 0x0d;
  const records = points.map(([x, y], i) =>
    pack(["Int32", i + 1, true], ["Int32", 10, true], ["Int32", 1], ["Float64", x], ["Float64", y])
  );
  return zipSync({
    "trees.shp": joinBytes([header, ...records]),
    "trees.dbf": joinBytes([fields, textOf("", points, ([, , kind]) => ` ${kind}`)]),
  }, { level: 1 });
}

function geoPackage(points: Point[]): Uint8Array {
  using database = new DatabaseSync(":memory:") as DatabaseSync & { serialize(): Uint8Array };
  database.exec(`PRAGMA page_size = 512; CREATE TABLE trees (geom, kind);
    CREATE TABLE gpkg_geometry_columns AS SELECT 'trees' table_name, 'geom' column_name, 'POINT' geometry_type_name; BEGIN`);
  const insert = database.prepare("INSERT INTO trees VALUES (?, ?)"), header = encode("GP\0\x01\0\0\0\0\x01");
  for (const [x, y, kind] of points) {
    insert.run(joinBytes([header, pack(["Uint32", 1], ["Float64", x], ["Float64", y])]), kind);
  }
  database.exec("COMMIT");
  return database.serialize();
}

/** A value in Thrift's compact protocol, after its type. A number is 32 bits, and an object a structure by field. */
function thrift(value: unknown): [type: number, ...bytes: number[]] {
  const varint = (size: number): number[] =>
    size < 128 ? [size] : [size % 128 + 128, ...varint(Math.floor(size / 128))];
  if (typeof value === "number" || typeof value === "bigint") {
    return [typeof value === "number" ? 5 : 6, ...varint(2 * Number(value))];
  }
  if (typeof value === "string") return [8, value.length, ...encode(value)];
  if (Array.isArray(value)) {
    return [
      9,
      0xf0 | thrift(value[0])[0],
      ...varint(value.length),
      ...value.flatMap((item) => thrift(item).slice(1)),
    ];
  }
  const fields = Object.entries(value as object).flatMap(([id, field], i, all) => {
    const [type, ...bytes] = thrift(field);
    return [(Number(id) - Number(all[i - 1]?.[0] ?? 0)) << 4 | type, ...bytes];
  });
  return [12, ...fields, 0];
}

/** One group of rows, with a plain page for each column. */
function parquet(points: Point[]): Uint8Array {
  const DOUBLE = 5,
    TEXT = 6,
    rows = BigInt(points.length),
    structure = (value: object) => Uint8Array.from(thrift(value).slice(1));
  const names = ["longitude", "latitude", "kind"], types = [DOUBLE, DOUBLE, TEXT];
  const pages = names.map((_, column) => {
    const data = column < 2
      ? new Uint8Array(Float64Array.from(points, (point) => point[column] as number).buffer)
      : textOf("", points, ([, , kind]) => `\x03\0\0\0${kind}`);
    return joinBytes([
      structure({ 1: 0, 2: data.length, 3: data.length, 5: { 1: points.length, 2: 0, 3: 3, 4: 3 } }),
      data,
    ]);
  });
  const chunks = pages.map(({ length }, i) => {
    const start = BigInt(pages.slice(0, i).reduce((sum, page) => sum + page.length, 4)), size = BigInt(length);
    return { 2: start, 3: { 1: types[i], 2: [0], 3: [names[i]], 4: 0, 5: rows, 6: size, 7: size, 9: start } };
  });
  const schema = [{ 4: "schema", 5: 3 }, ...names.map((name, i) => ({ 1: types[i], 3: 0, 4: name }))];
  const footer = structure({ 1: 1, 2: schema, 3: rows, 4: [{ 1: chunks, 2: 0n, 3: rows }] });
  return joinBytes([encode("PAR1"), ...pages, footer, pack(["Uint32", footer.length]), encode("PAR1")]);
}

export const POINT_WRITERS: Record<string, (points: Point[]) => Uint8Array> = {
  "CSV": csv,
  "CSV in gzip": (points) => gzipSync(csv(points), { level: 1 }),
  "CSV in ZIP": (points) => zipSync({ "trees.csv": csv(points) }, { level: 1 }),
  "Workbook": workbook,
  "Parquet": parquet,
  "GeoJSON": (points) =>
    textOf(
      '{"type":"FeatureCollection","features":[',
      points,
      ([x, y, kind], i) =>
        (i ? ",\n" : "") +
        JSON.stringify({ type: "Feature", properties: { kind }, geometry: { type: "Point", coordinates: [x, y] } }),
      "]}",
    ),
  "Shapefile": shapefile,
  "GeoPackage": geoPackage,
  "KML": (points) =>
    textOf(
      "<kml>",
      points,
      ([x, y, kind]) =>
        `<Placemark><name>${kind}</name><Point><coordinates>${x},${y}</coordinates></Point></Placemark>\n`,
      "</kml>",
    ),
  "QuakeML": (points) =>
    textOf(
      "<quakeml>",
      points,
      ([x, y]) =>
        `<event><origin><longitude><value>${x}</value></longitude><latitude><value>${y}</value></latitude></origin></event>\n`,
      "</quakeml>",
    ),
};

/** A TIFF of one strip of 32-bit numbers. `strip` is packed with Deflate. */
export function geoTiff(columns: number, rows: number, strip: Uint8Array): Uint8Array {
  const SHORT = 3, LONG = 4, DOUBLE = 12, places = 8 + 2 + 12 * 11 + 4;
  const tags = [
    [256, LONG, 1, columns],
    [257, LONG, 1, rows],
    [258, SHORT, 1, 32],
    [259, SHORT, 1, 8],
    [273, LONG, 1, places + 72],
    [277, SHORT, 1, 1],
    [278, LONG, 1, rows],
    [279, LONG, 1, strip.length],
    [339, SHORT, 1, 3],
    [33550, DOUBLE, 3, places],
    [33922, DOUBLE, 6, places + 24],
  ].flatMap((
    [tag, type, count, value],
  ): Field[] => [["Uint16", tag], ["Uint16", type], ["Uint32", count], ["Uint32", value]]);
  const scaleAndTie = [1, 1, 0, 0, 0, 0, 0, rows, 0].map((value): Field => ["Float64", value]);
  return joinBytes([
    encode("II*\0"),
    pack(["Uint32", 8], ["Uint16", 11], ...tags, ["Uint32", 0], ...scaleAndTie),
    strip,
  ]);
}

const valuesOf = (cells: number): Float32Array => new Float32Array(cells).map((_, i) => i * 7919 % 1009 / 4);

/** Maps of 100 columns. */
export const MAP_WRITERS: Record<string, (cells: number) => Uint8Array> = {
  "ASCII grid": (cells) =>
    encode(`ncols 100\nnrows ${cells / 100}\nxllcorner 0\nyllcorner 0\ncellsize 1\n${valuesOf(cells).join(" ")}`),
  "GeoTIFF": (cells) => geoTiff(100, cells / 100, deflateSync(valuesOf(cells), { level: 1 })),
};
