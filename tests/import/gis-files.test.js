import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { strToU8, unzipSync, zipSync } from "fflate";
import { readContents } from "../../core/data/formats/read-file.ts";
import { inspectSource } from "../../core/data/inspect.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { readWindow } from "../../core/mod.ts";
import { POINT_WRITERS, samplePoints } from "../../tools/bench/sample-files.ts";
import { dataFile, textFile } from "../support/analysis.js";
import { assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { assertAsks, open, readEvents, readPoints } from "../support/import.js";

const written = (name) => dataFile(`written/${name}`);

/** The survey in tests/data/written, on the British National Grid. Its plot is 1,000 by 600 m, with a hole of a hectare. */
const TREES = [[400_100, 300_100], [400_500, 300_450], [400_900, 300_200]], AREA = 590_000;
const TREES_CSV = `x,y\n${TREES.join("\n")}`;

const square = (x, y, side) => [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]];
const area = (rings, properties = {}) => ({
  type: "Feature",
  properties,
  geometry: { type: "Polygon", coordinates: rings },
});
const collection = (...features) => ({ type: "FeatureCollection", features });
const areaOf = ({ window }) => createWindow(window).volume;

describe("every format of points", () => {
  const points = samplePoints(5000), plain = readPoints(POINT_WRITERS.CSV(points));
  for (const [format, write] of Object.entries(POINT_WRITERS).slice(1)) {
    it(`${format} gives what CSV gives`, async () =>
      assert.deepEqual((await readPoints(write(points))).points, (await plain).points));
  }
});

describe("GIS files of points", () => {
  for (const name of ["survey.gpkg.gz", "survey-shapefiles.zip"]) {
    it(`${name} keeps its metres, its text and its dates, and gives its other layer as the window`, async () => {
      const file = written(name), read = await readPoints(file, { window: await readWindow(file.bytes) });
      assert.deepEqual([read.points, read.unit, areaOf(read)], [TREES, "m", AREA]);
      const { firstRows } = await inspectSource(file);
      assert.deepEqual(firstRows.map((row) => row.slice(-3)), [["Älder", "2020-03-10", 12.5], [
        "Oak",
        "2020-03-11",
        null,
      ], ["Ash", null, 30]]);
    });
  }

  it("take a layer's name for text", async () => {
    const file = written("survey.gpkg.gz"), name = 'trees"; DROP TABLE plot; --';
    assert.deepEqual((await inspectSource(file)).sheets, ["plot", name]);
    assert.deepEqual((await readPoints(file, { sheet: name })).points, TREES);
    await assertRefused(open(file, { sheet: "plot" }), /polygons but no points/);
    await assertAsks(open(file, { sheet: "ferns" }), /no layer "ferns"/, "sheet");
  });

  it("leave out a shapefile's deleted record, and refuse parts that do not pair up", async () => {
    const parts = unzipSync(written("survey-shapefiles.zip").bytes), dbf = parts["trees.dbf"];
    dbf[dbf[8] + 256 * dbf[9]] = 0x2a;
    assert.deepEqual((await readPoints(zipSync(parts))).points, TREES.slice(1));
    await assertRefused(
      open(zipSync({ ...parts, "trees.dbf": parts["plot.dbf"] })),
      /differ in their number of records/,
    );
  });

  it("read GeoParquet in its own coordinate system", async () => {
    const { points, crs } = await readPoints(written("trees.geoparquet"));
    assert.deepEqual([points, crs], [TREES, "EPSG:27700"]);
  });

  it("read KML's folders, data, times and tracks, and pass over its comments", async () => {
    const text =
      `<kml><Folder><name>Nests</name><!-- <Placemark><Point><coordinates>1,1</coordinates></Point></Placemark> -->
      <Placemark><name><![CDATA[A & <b>]]></name><TimeStamp><when>2020-03-10T04:05:00Z</when></TimeStamp>
      <ExtendedData><Data name="eggs"><value>3</value></Data></ExtendedData><Point><coordinates>8.5, 47.25</coordinates></Point></Placemark>
      </Folder><Placemark><gx:Track><when>2020-03-11T00:00:00Z</when><gx:coord>8.75 47.5</gx:coord></gx:Track></Placemark></kml>`;
    assert.deepEqual((await inspectSource(textFile(text))).firstRows, [
      [8.5, 47.25, null, "Nests", "A & <b>", "2020-03-10T04:05:00Z", 3],
      [8.75, 47.5, null, null, null, "2020-03-11T00:00:00Z", null],
    ]);
  });

  it("read Esri's dates and rings", async () => {
    const fields = [{ name: "seen", type: "esriFieldTypeDate" }], spatialReference = { wkid: 27700 };
    const features = TREES.map(([x, y], i) => ({
      attributes: { seen: Date.UTC(2020, 2, 10 + i) },
      geometry: { x, y },
    }));
    const events = await readEvents(JSON.stringify({ fields, spatialReference, features }), {
      period: ["2020-03-10", "2020-03-13"],
    });
    assert.deepEqual(events.times, [0, 1, 2]);
    const rings = [square(0, 0, 4).reverse(), square(1, 1, 1), square(5, 5, 2).reverse()];
    const window = await readWindow(strToU8(JSON.stringify({ features: [{ attributes: {}, geometry: { rings } }] })));
    assert.equal(areaOf(await readPoints("x,y\n3,3\n6,6", { window })), 19);
  });

  it("take the centroids of QuPath's cells, in pixels however small", async () => {
    const ell = [[0, 0], [4, 0], [4, 1], [1, 1], [1, 3], [0, 3], [0, 0]];
    const cells = [
      area([ell], { objectType: "cell" }),
      area([square(10, 10, 2).reverse()], { objectType: "detection" }),
    ];
    const { points, unit } = await readPoints(JSON.stringify(cells));
    assert.deepEqual([points, unit], [[[1.5, 1], [11, 11]], "px"]);
  });
});

describe("coordinate systems", () => {
  it("bring a window in degrees to projected points, across a datum", async () => {
    const window = await readWindow(written("plot.kml").bytes),
      read = await readPoints(written("survey.gpkg.gz"), { window });
    assert.deepEqual(read.points, TREES);
    assertNear([...createWindow(read.window).min, ...createWindow(read.window).max], [
      400_000,
      300_000,
      401_000,
      300_600,
    ], { abs: 0.5 });
    assertWarns(read, /window was converted from longitude and latitude to EPSG:27700/);
  });

  it("bring a projected window to points in degrees", async () => {
    const read = await readPoints(written("trees.geojson"), {
      window: await readWindow(written("survey-shapefiles.zip").bytes),
    });
    assertNear(areaOf(read), AREA / 1e6, { rel: 0.006 });
  });

  it("ask for the system of a table that names none, and then use it", async () => {
    const window = await readWindow(written("plot.kml").bytes), { crs: _, ...bare } = window;
    await assertAsks(
      readPoints(TREES_CSV, { window }),
      /window is in longitude and latitude, but the points are not/,
      "crs",
    );
    for (const given of [window, bare]) {
      assertNear(areaOf(await readPoints(TREES_CSV, { window: given, crs: "27700" })), AREA, { rel: 1e-5 });
    }
    await assertAsks(readPoints(TREES_CSV, { crs: "EPSG:99999" }), /"EPSG:99999" is not known/, "crs");
  });

  it("know recent codes, feet, and when a datum's shift is missing", async () => {
    const window = collection(area([square(139.5, 35.5, 1)]));
    const japan = await readPoints("x,y\n1000,2000\n3000,500", { crs: "EPSG:6677", window });
    assertNear(createWindow(japan.window).min, [-30_239, -55_474], { abs: 60 });
    assert.equal((await readPoints(TREES_CSV, { crs: "EPSG:2263" })).unit, "ft");
    const old = await readPoints("x,y\n500000,4200000\n501000,4201000", {
      crs: "EPSG:26710",
      window: collection(area([square(-124, 37, 2)])),
    });
    assertWarns(old, /datum of EPSG:26710 and WGS 84 is not known/);
  });

  const valuesAt = ({ raster: { grid, values } }, points) =>
    points.map(([x, y]) =>
      values[Math.floor((y - grid.y) / grid.cellHeight) * grid.columns + Math.floor((x - grid.x) / grid.cellWidth)]
    );

  it("bring a map in degrees to projected points", async () => {
    const data = await open("x,y\n400112,300112\n400512,300462\n400912,300212", { crs: "EPSG:27700" }, [
      written("degrees.tif"),
    ]);
    assert.deepEqual(valuesAt(data.maps()[0], TREES.map(([x, y]) => [x + 12, y + 12])), [404, 1820, 836]);
    assertWarns(data, /map was converted from longitude and latitude to EPSG:27700/);
  });

  it("bring a projected map to points in degrees, and leave alone one in the points' own system", async () => {
    const data = await open(written("trees.geojson"), { window: [-2.001, -1.987, 52.598, 52.603] }, [
      written("lzw.tif"),
    ]);
    const { coordinates } = data.pattern(),
      inCells = TREES.map((_, i) => [coordinates[2 * i] + 0.012, coordinates[2 * i + 1] + 0.012]);
    assert.deepEqual(valuesAt(data.maps()[0], inCells), [404, 1820, 836]);
    const [same] = (await open(written("survey-shapefiles.zip"), {}, [written("lzw.tif")])).maps();
    assert.equal(same.raster.grid.cellWidth, 25);
  });
});

describe("rasters", () => {
  const grid = { x: 400_000, y: 300_000, cellWidth: 25, cellHeight: 25, columns: 40, rows: 24 };
  const values = new Float64Array(960).map((_, i) => i === 83 ? NaN : 100 * Math.floor(i / 40) + i % 40);
  for (const name of ["lzw.tif", "deflate-tiles.tif", "zstd-big.tif", "packbits-points.tif"]) {
    it(name, async () => {
      const { raster, crs } = await readContents(written(name).bytes, {});
      assert.deepEqual([raster, crs], [{ grid, values }, "EPSG:27700"]);
    });
  }

  it("in ASCII may be placed by their centres, have oblong cells and decimal commas", async () => {
    const text =
      "NCOLS 2\r\nNROWS 2\r\nXLLCENTER 1\r\nYLLCENTER 2\r\ndx 2\r\ndy 4\r\nNODATA_VALUE -1\r\n1,5 -1\r\n3e2 4\r\n";
    assert.deepEqual((await readContents(strToU8(text), {})).raster, {
      grid: { x: 0, y: 0, cellWidth: 2, cellHeight: 4, columns: 2, rows: 2 },
      values: Float64Array.of(300, 4, 1.5, NaN),
    });
    await assertRefused(readContents(strToU8(text.slice(0, -3)), {}), /3 values, but its header promises 4/);
    await assertRefused(open(text), /it is a map.*as an input/);
  });
});

describe("a window of several polygons", () => {
  const POINTS = "x,y\n0.5,0.5\n1,0.25\n1.5,0.75";

  it("is dissolved where they touch, overlap, or miss each other by rounding", async () => {
    for (const [x, expected] of [[1, 2], [0.75, 1.75], [1 + 1e-13, 2], [1 - 1e-7, 2]]) {
      const read = await readPoints(POINTS, { window: collection(area([square(0, 0, 1)]), area([square(x, 0, 1)])) });
      assertNear(areaOf(read), expected, { rel: 1e-6 });
      assertNear(createWindow(read.window).boundaryDistance([1, 0.5], 0), 0.5, { rel: 1e-6 });
      assertWarns(read, /2 polygons .* were dissolved/);
    }
  });

  it("keeps the hole that districts enclose, whichever way each runs", async () => {
    const districts = [0, 1, 2, 3, 5, 6, 7, 8].map((i) => square(i % 3, Math.floor(i / 3), 1));
    const window = collection(...districts.map((ring, i) => area([i % 2 ? ring.reverse() : ring])));
    const read = await readPoints(POINTS, { window }), study = createWindow(read.window);
    assert.deepEqual([study.volume, study.contains([1.5, 1.5], 0), study.boundaryDistance([1, 0.5], 0)], [
      8,
      false,
      0.5,
    ]);
  });

  it("loses the slivers between them, but not a true hole", async () => {
    const bent = [[1, 0], [2, 0], [2, 1], [1, 1], [1, 0.8], [1.00001, 0.5], [1, 0.2], [1, 0]];
    const window = collection(area([square(0, 0, 1), square(0.1, 0.1, 0.1)]), area([bent]));
    assert.equal((await readPoints(POINTS, { window })).window.rings.length, 2);
  });

  it("is still refused where its corners are out of order", async () => {
    for (const ring of [[[0, 0], [3, 2], [3, 0], [0, 1]], [[0, 0], [2, 2], [2, 0], [0, 2]]]) {
      await assertRefused(readPoints(POINTS, { window: area([ring]) }), /not valid near|no area/);
    }
  });

  it("may be a table of corners, with one at the origin", async () => {
    const window = await readWindow(strToU8("x,y\n0,0\n900,899\n900,900\n899,901\n899.5,900.7\n899,900"));
    assert.equal(window.coordinates[0].length, 7);
  });
});

describe("an outline for each image", () => {
  const CELLS = "image,kind,x,y\na.tif,p,1,1\na.tif,q,2,1\na.tif,p,1,2\nb.tif,p,1,1\nb.tif,q,3,3\nb.tif,q,4,2";
  const outlines = (...names) =>
    collection(...names.map((name, i) => area([square(0, 0, 5 - 2 * i)], { fid: i, name })));
  const areas = (parts) => parts.map((part) => areaOf(part.pattern({ minimum: 1 })));

  it("is matched by name, with or without the extension, to groups, their parts and filters", async () => {
    for (const window of [outlines("b.tif", "a.tif"), outlines("B", "A")]) {
      const images = (await open(CELLS, { window })).groups("image");
      assert.deepEqual([areas(images), areas(images[0].groups("kind"))], [[9, 25], [9, 9]]);
      assert.equal(areaOf(await readPoints(CELLS, { window, filter: [{ column: "image", equals: "a.tif" }] })), 9);
    }
  });

  it("is matched to files", async () => {
    const [a, b] = ["a.csv", "b.csv"].map((name) => textFile("x,y\n1,1\n2,2", name));
    assert.deepEqual(areas((await open(a, { window: outlines("b.tif", "a.tif") }, [b], ["dataset"])).files()), [9, 25]);
  });

  it("names the image that has none", async () => {
    const [, second] = (await open(CELLS, { window: outlines("a.tif", "c.tif") })).groups("image");
    assert.throws(() => second.pattern(), /no outline for "b.tif".*"a.tif" and "c.tif"/);
  });

  it("is not taken from features that are only numbered", async () => {
    const groups = (await open("sp,x,y\n0,1,1\n1,4,4", { window: outlines("north", "south") })).groups("sp");
    assert.deepEqual(areas(groups), [25, 25]);
  });
});
