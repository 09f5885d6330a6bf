import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { textFile } from "../support/analysis.js";
import { assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { assertAsks, open, readEvents, readPoints } from "../support/import.js";

/** Three rows under a header. Column c starts with c + 1.5, which shows which was read. */
function under(header) {
  const row = (i) => header.split(",").map((_, column) => column + 1.5 + i * i / 8).join(",");
  return [header, row(0), row(1), row(2)].join("\n");
}

const FOUND = [
  ["Y,X", [1, 0]],
  [" ,Area,XM,YM,X,Y,BX,BY", [4, 5]],
  ["Area,XM,YM", [1, 2], undefined],
  ["Centroid Y µm,Centroid X µm", [1, 0], "µm"],
  ["Centroid.X.um,Centroid.Y.um", [0, 1], "µm"],
  ["x..nm.,y..nm.,uncertainty_xy..nm.", [0, 1], "nm"],
  ["x [nm],y [nm],z [nm]", [0, 1, 2], "nm"],
  ["x_m,y_m", [0, 1], "m"],
  ["X (px),Y (px)", [0, 1], "px"],
  ["ImageNumber,Location_MaxIntensity_X_DNA,Location_MaxIntensity_Y_DNA,Location_Center_X,Location_Center_Y", [3, 4]],
  ["AreaShape_BoundingBoxMaximum_X,AreaShape_BoundingBoxMaximum_Y,AreaShape_Center_X,AreaShape_Center_Y", [2, 3]],
  ["POSITION_X,POSITION_Y,POSITION_T", [0, 1]],
  ["lx,ly,gx,gy", [2, 3]],
  ["QX,QY,PX,PY", [2, 3]],
  ["UTM_N,UTM_E", [1, 0]],
  ["Northing (m),Easting (m)", [1, 0], "m"],
  ["xcoord,ycoord", [0, 1]],
  ["N,E", [1, 0]],
  ["X座標,Y座標", [0, 1]],
  ["x,y,lon,lat", [0, 1]],
  ["x1,x2,x3,x4,cluster", [0, 1, 2, 3]],
];

describe("finding coordinates", () => {
  for (const [header, columns, unit] of FOUND) {
    it(`finds them in ${header}`, async () => {
      const read = await readPoints(under(header));
      assert.deepEqual([read.points[0], read.unit], [columns.map((column) => column + 1.5), unit]);
    });
  }

  for (
    const header of [
      "a,b,c",
      "x1,y1,x2,y2",
      "x,y,x,y",
      "x px,y px,x µm,y µm",
      "x,height",
    ]
  ) {
    it(`asks about ${header}`, () => assertAsks(readPoints(under(header)), /Set columns/, "columns"));
  }

  it("lets columns, coordinates or the window settle the choice", async () => {
    assert.deepEqual((await readPoints(under("a,b,c"), { columns: { x: "C", y: "a" } })).points[0], [3.5, 1.5]);
    assert.deepEqual((await readPoints(under("a,b,c"), { window: [0, 9, 0, 9, 0, 9] })).points[0], [1.5, 2.5, 3.5]);
    assert.deepEqual((await readPoints(under("lon,lat,easting,northing"), { coordinates: "planar" })).points[0], [
      3.5,
      4.5,
    ]);
    assert.deepEqual((await readPoints(under("a,b,c"), { columns: ["b"] })).points[0], [2.5]);
  });

  it("lists the columns when a named one is not there", () =>
    assertAsks(readPoints(under("a,b"), { columns: { x: "a", y: "q" } }), /no column "q".*"a" and "b"/, "columns.y"));

  it("says what it did with a z or a depth", async () => {
    assertWarns(await readPoints(under("x,y,z")), /"z" was read as a third coordinate/);
    for (
      const [text, options] of [[under("x,y,z"), { window: [0, 9, 0, 9] }], [under("x,y,depth")], [
        "x,y,z\n1,2,0\n3,4,0",
      ]]
    ) {
      const read = await readPoints(text, options);
      assert.equal(read.dimension, 2);
      assertWarns(read, /was not used/);
    }
  });

  it("takes units from a row under the header, and converts between axes", async () => {
    const read = await readPoints("x,y,z\n(µm),(µm),(nm)\n1,2,500\n3,4,250\n");
    assert.equal(read.unit, "µm");
    assertNear(read.coordinates, [1, 2, 0.5, 3, 4, 0.25], { rel: 1e-15 });
    await assertRefused(readPoints("x (px),y (m)\n1,2\n3,4\n"), /cannot be converted/);
  });

  it("sees that X and Y repeat a longitude and latitude", async () => {
    assert.equal((await readPoints("X,Y,lon,lat\n8.1,50.1,8.1,50.1\n8.2,50.3,8.2,50.3\n")).unit, "km");
  });

  it("warns of a code for missing data", async () =>
    assertWarns(await readPoints("x,y\n1,2\n-9999,4\n5,1\n"), /-9999/));
});

describe("a file with positions and times", () => {
  it("offers both, and a fault in one leaves the other alone", async () => {
    const badDates = "date,x,y\n01/02/2020,1,2\n03/04/2020,3,4\n", badPoints = "time,x,y\n1,oops,2\n2,3,4\n";
    assert.deepEqual((await open(badDates)).kinds(), ["pattern", "events"]);
    assert.equal((await readPoints(badDates)).count, 2);
    await assertAsks(readEvents(badDates), /day or the month/, "dateOrder");
    assert.deepEqual((await readEvents(badPoints)).times, [1, 2]);
    await assertRefused(readPoints(badPoints), /line 2/);
  });

  it("offers only what it has", async () => {
    assert.deepEqual((await open("x,y\n1,2\n3,4")).kinds(), ["pattern"]);
    assert.deepEqual((await open("time,value\n1,2\n3,4")).kinds(), ["events"]);
    assert.deepEqual((await open('"","x"\n"1",2.5\n"2",4')).kinds(), ["events"]);
  });
});

describe("filters and groups", () => {
  const TREES = "sp,dbh,seen,x,y\noak,10.0,2020-01-05,1,1\nash,25,2020-02-05,2,2\noak,NA,2020-03-05,3,3\n" +
    "Oak.,40,2020-04-05,4,4\noak,25,2020-05-05,5,5\n,7,2020-06-05,6,6\n";
  const kept = async (...filter) => (await readPoints(TREES, { filter }, { minimum: 1 })).points.map(([x]) => x);

  it("keeps the rows that meet every condition, limits included", async () => {
    assert.deepEqual(await kept({ column: "sp", equals: "oak" }), [1, 3, 5]);
    assert.deepEqual(await kept({ column: "dbh", equals: 10 }), [1]);
    assert.deepEqual(await kept({ column: "dbh", min: 10, max: 25 }, { column: "SP", equals: "oak" }), [1, 5]);
    assert.deepEqual(await kept({ column: "seen", min: "2020-04-05" }), [4, 5, 6]);
  });

  it("counts the rows that it cannot judge, and names near misses", async () => {
    const read = await readPoints(TREES, { filter: [{ column: "sp", equals: "oak" }, { column: "dbh", min: 0 }] });
    assertWarns(read, /1 row in which "dbh" is missing/);
    assertWarns(read, /"Oak\."/);
  });

  it("explains a filter that leaves nothing, or says nothing", async () => {
    await assertAsks(kept({ column: "sp", equals: "elm" }), /never "elm".*"oak", "ash"/, "filter.0");
    await assertAsks(kept({ column: "dbh", min: 99 }), /from 7 to 40/, "filter.0");
    await assertAsks(kept({ column: "dbh" }), /needs equals, oneOf, noneOf, min or max/, "filter.0");
    await assertAsks(kept({ column: "kind", equals: 1 }), /no column "kind"/, "filter.0.column");
  });

  it("splits the filtered rows into groups with their own warnings", async () => {
    const data = await open(TREES, { filter: [{ column: "x", min: 2 }] }), groups = data.groups("sp");
    assert.deepEqual(data.valuesOf("sp"), ["ash", "oak", "Oak."]);
    assert.deepEqual([...groups[1].pattern().coordinates], [3, 3, 5, 5]);
    assert.deepEqual(groups.map(({ name, warnings }) => [name, warnings.length]), [["ash", 0], ["oak", 1], [
      "Oak.",
      0,
    ]]);
    assertWarns(data, /1 row in which "sp" is missing/);
  });

  it("treats further datasets by the job's options, but not by the main file's saved ones", async () => {
    const main = { ...textFile(TREES), options: { columns: { x: "dbh", y: "y" } } };
    const job = { window: [0, 50, 0, 9], filter: [{ column: "sp", equals: "oak" }], headerLine: 1 };
    const inputOptions = [{}, { filter: [] }], other = "sp,x,y\noak,1,2\nash,2,2\noak,3,4\n";
    const patterns = (await open(main, { ...job, inputOptions }, [other, other], ["dataset"])).files().map((file) =>
      file.pattern()
    );
    assert.deepEqual(patterns.map(({ coordinates }) => [...coordinates]), [[10, 1, 25, 5], [1, 2, 3, 4], [
      1,
      2,
      2,
      2,
      3,
      4,
    ]]);
    assert.deepEqual(patterns[1].window, patterns[0].window);
  });
});
