import assert from "node:assert/strict";
import { describe, it } from "node:test";
import * as fc from "fast-check";
import { parse } from "csv-parse/sync";
import { zipSync } from "fflate";
import { inspectSource } from "../../core/data/inspect.ts";
import { tableToCsv } from "../../core/data/write-csv.ts";
import { dataFile } from "../support/analysis.js";
import { assertRefused, assertWarns } from "../support/assertions.js";
import { assertAsks, open, readEvents, readPoints, sourceOf } from "../support/import.js";
import { workbook } from "../support/workbook.js";

describe("workbooks", () => {
  const TREES = [["Plot 3"], [], [null, "x", "y"], [null, 1.234, "2.5"], [null, 3, 4]];

  it("read the first sheet with positions, or the one named", async () => {
    const bytes = workbook({ Notes: [["Read me"]], Trees: TREES, Shrubs: [["x", "y"], [5, 6], [7, 8]] });
    const read = await readPoints(bytes);
    assert.deepEqual(read.points, [[1.234, 2.5], [3, 4]]);
    assertWarns(read, /"Trees" was read, not "Shrubs"/);
    assert.deepEqual((await readPoints(bytes, { sheet: "Shrubs" })).points, [[5, 6], [7, 8]]);
    await assertAsks(open(bytes, { sheet: "Ferns" }), /"Notes", "Trees" and "Shrubs"/, "sheet");
  });

  it("read dates, and times of day beside them", async () => {
    const rows = [["date", "time"], [{ days: 43832 }, { days: 0.25 }], [{ days: 43850 }, { days: 1 / 3 }]];
    const { times } = await readEvents(workbook({ Events: rows }), {
      period: ["2020-01-01", "2020-02-01"],
      timeUnit: "hours",
    });
    assert.deepEqual(times, [30, 464]);
  });

  it("give the row of a bad cell, and count an error cell as missing", async () => {
    await assertRefused(readPoints(workbook({ Trees: [...TREES, [null, 5, "tall"]] })), /row 6, column "y"/);
    assertWarns(await readPoints(workbook({ Trees: [...TREES, [null, 5, { error: "#DIV/0!" }]] })), /missing.*row 6/);
  });

  it("are refused when damaged, or past the limits", async () => {
    const bytes = workbook({ Trees: TREES });
    await assertRefused(open(bytes.subarray(0, 200)), /damaged/);
    await assertRefused(open(zipSync({ "trees.csv": new Uint8Array(9) })), /ZIP archive, but not/);
    await assertRefused(
      open(workbook({ Far: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' })),
      /limit.*cells/,
    );
    const large = zipSync({ "xl/workbook.xml": [new Uint8Array(2 ** 20), { level: 0 }] });
    // The archive's directory, at its end, states each part's unpacked size.
    new DataView(large.buffer).setUint32(
      large.findLastIndex((byte, at) => byte === 0x50 && large[at + 2] === 1) + 24,
      2 ** 29,
      true,
    );
    await assertRefused(open(large), /limit.*unpacked/);
  });
});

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
    await assertRefused(open(collection(feature("LineString", []))), /feature 1.*"LineString"/);
    await assertRefused(readPoints(collection(feature("Point", [1, "a"]))), /feature 1, column "latitude"/);
    await assertRefused(open(collection(feature("Point", [1, 2])).slice(0, 50)), /not valid JSON/);
    await assertRefused(open("[".repeat(100_000)), /limit of 64 levels/);
    await assertRefused(open('{"name": "trees"}'), /not a table/);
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
