import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { parse } from "csv-parse/sync";
import { inspectSource } from "../../core/data/inspect.ts";
import { tableToCsv } from "../../core/export/csv.ts";
import { dataFile } from "../support/analysis.js";
import { assertRefused, assertWarns } from "../support/assertions.js";
import { open, readEvents, readPoints, sourceOf } from "../support/import.js";

describe("GeoJSON", () => {
  const feature = (type, coordinates, properties) => ({ type: "Feature", properties, geometry: { type, coordinates } });
  const collection = (...features) => JSON.stringify({ features, type: "FeatureCollection" });

  it("gives points, with their properties as columns", async () => {
    const text = collection(
      feature("Point", [500, 1], { sp: 'o"ak]', x: 9 }),
      feature("MultiPoint", [[600, 2], [700, 3]], { size: 2, sp: "ash" }),
      { type: "Feature", geometry: null, properties: { sp: "ash" } },
    );
    const read = await readPoints(text, { filter: [{ column: "sp", equals: "ash" }] });
    assert.deepEqual([read.points, read.unit], [[[600, 2], [700, 3]], undefined]);
    assertWarns(read, /missing coordinate, the first on feature 3/);
  });

  it("is in degrees where it can be", async () => {
    const text = JSON.stringify({ type: "MultiPoint", coordinates: [[1, 2], [3, 4]] });
    assert.equal((await readPoints(text)).unit, "km");
    assert.deepEqual((await readPoints(text, { coordinates: "planar" })).points, [[1, 2], [3, 4]]);
  });

  it("may bring its own window", async () => {
    const outline = feature("Polygon", [[[0, 0], [900, 0], [900, 9], [0, 9], [0, 0]]]);
    const read = await readPoints(collection(outline, feature("MultiPoint", [[600, 2], [700, 3]])));
    assert.deepEqual(read.window, { kind: "box", min: [0, 0], max: [900, 9] });
    await assertRefused(open(collection(outline)), /polygons but no points/);
  });

  it("loses no feature between the batches of a long file", async () => {
    const points = Array.from({ length: 9000 }, (_, i) => [1000 + i, i % 7]);
    assert.deepEqual((await readPoints(collection(...points.map((point) => feature("Point", point))))).points, points);
  });

  it("is refused with the cause", async () => {
    await assertRefused(open(collection(feature("LineString", [[0, 0], [1, 1]]))), /lines but no points/);
    await assertRefused(readPoints(collection(feature("Point", [1, "a"]))), /feature 1, column "latitude"/);
    await assertRefused(open(collection(feature("Point", [1, 2])).slice(0, 50)), /not valid JSON/);
    await assertRefused(open("[".repeat(100_000)), /limit of 64 levels/);
    await assertRefused(open('{"name": "trees"}'), /not a table/);
  });

  it("may have Python's NaN for null, which stays text in a string", async () => {
    const read = await readPoints(
      '[{"x": 1, "y": 2, "k": "\\"NaN"}, {"x": NaN, "y": 4, "k": "\\"NaN"}, {"x": 5, "y": 6, "k": "\\"NaN"}]',
      { filter: [{ column: "k", equals: '"NaN' }] },
    );
    assert.deepEqual(read.points, [[1, 2], [5, 6]]);
    assertWarns(read, /missing coordinate, the first on record 2/);
  });

  it("draws a warning in Web Mercator", async () => {
    const crs = { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::3857" } };
    const text = JSON.stringify({ crs, features: [feature("MultiPoint", [[6e5, 2e6], [7e5, 3e6]])] });
    assertWarns(await readPoints(text), /Web Mercator/);
  });

  it("may have a feature on each line, and objects among its properties", async () => {
    const lines = ["Tumor", "Stroma", "Tumor"].map((name, i) =>
      `${JSON.stringify(feature("Point", [500, i], { classification: { name } }))}\r\n`
    );
    const read = await readPoints(lines.join(""), { filter: [{ column: "classification.name", equals: "Tumor" }] });
    assert.deepEqual(read.points, [[500, 0], [500, 2]]);
  });

  it("has cousins in each of pandas's layouts", async () => {
    const records = [{ y: 2, x: 1 }, { y: 4, x: 3 }];
    const frames = [
      { y: [2, 4], x: [1, 3] },
      { y: { 0: 2, 1: 4 }, x: { 0: 1, 1: 3 } },
      { ...records },
      { columns: ["y", "x"], index: [0, 1], data: [[2, 1], [4, 3]] },
      { schema: {}, data: records },
    ];
    for (const frame of frames) assert.deepEqual((await readPoints(JSON.stringify(frame))).points, [[1, 2], [3, 4]]);
    await assertRefused(open('{"x": [1, 2], "y": [1, 2, 3]}'), /columns of one length/);
  });

  it("has a plainer cousin in a list of records", async () => {
    assert.deepEqual((await readPoints('[{"y": 2, "x": 1}, {"x": 3, "y": 4}]')).points, [[1, 2], [3, 4]]);
    assert.deepEqual((await readEvents("[3.5, 1, 2]")).times, [1, 2, 3.5]);
  });
});

describe("inspecting", () => {
  const inspect = (file, options) => inspectSource({ ...sourceOf(file), options });

  it("describes the format, the columns and the first rows", async () => {
    const { format, firstRows, rows } = await inspect(dataFile("formats/spreadsheet-german.csv"));
    assert.deepEqual([format, firstRows[1], rows], ["Semicolon-separated text, Windows-1252, decimal commas", [
      2,
      389.6,
      69.6,
    ], 42]);
    const { columns } = await inspect(dataFile("formats/qupath.tsv"));
    assert.deepEqual(columns[1], { name: "Classification", type: "text", values: ["Stroma", "Tumor"] });
  });

  for (const name of ["comcat.csv", "date-and-time.csv", "no-header.txt", "points.geojson", "thunderstorm.csv"]) {
    it(`fills in options that read ${name} the same way`, async () => {
      const file = dataFile(`formats/${name}`), first = await inspect(file), again = await inspect(file, first.options);
      assert.ok(first.options.columns);
      assert.deepEqual({ ...again, warnings: [] }, { ...first, warnings: [] });
      assertWarns(again, /was estimated/);
    });
  }

  it("returns an open question with the columns, and throws for what is no table", async () => {
    const { problem, columns, kinds } = await inspect("a,b,c\n1.5,2,3\n4,5,6\n");
    assert.deepEqual([problem.field, columns.length, kinds], ["columns", 3, []]);
    await assertRefused(inspect("hello"), /not a table/);
  });

  it("reports a fault in the times without making it the file's problem", async () => {
    const { problem, faults, kinds } = await inspect("date,x,y\n01/02/2020,1,2\n03/04/2020,3,4\n");
    assert.deepEqual([problem, faults.events.field, kinds], [undefined, "dateOrder", ["pattern"]]);
  });

  it("still shows the points when some are outside the window", async () => {
    const { problem, pattern } = await inspect(dataFile("formats/stray-point.csv"), { window: [0, 1, 0, 1] });
    assert.deepEqual([problem.field, pattern.points[0]], ["outside", [0.1, 0.3, 1.5, 0.7]]);
  });

  it("thins a large pattern, and counts all of it", async () => {
    const { pattern } = await inspect(`x,y\n${Array.from({ length: 200_000 }, (_, i) => `${i},${i % 9}`).join("\n")}`);
    assert.deepEqual([pattern.count, pattern.points[0].length, pattern.points[0].at(-1)], [200_000, 100_000, 199_998]);
  });
});

describe("writing CSV", () => {
  it("keeps numbers exact and text as text", () => {
    const table = { r: [0.1 + 0.2, -1e-300, null], "=name": ["=1+1", 'a "b", c', " @x"], ok: [true, false, null] };
    assert.equal(
      tableToCsv(table),
      `r,'=name,ok\n0.30000000000000004,'=1+1,TRUE\n-1e-300,"a ""b"", c",FALSE\n,' @x,\n`,
    );
  });

  it("loses no row of one column, and marks text that is not ASCII", () => {
    assert.equal(tableToCsv({ µ: [1, null] }), "\uFEFFµ\n1\nNA\n");
  });

  it("gives back any text, never as a formula", () => {
    const texts = fc.string({ unit: fc.constantFrom(...'=+-@",;\t\r\n aé#') });
    return fc.assert(
      fc.property(texts, (text) => {
        const [, [cell]] = parse(tableToCsv({ a: [text], b: [1] }), { bom: true });
        assert.ok(cell === text || cell === `'${text}`);
        assert.doesNotMatch(cell, /^\s*[=+\-@]/);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
