import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { assertRefused, assertWarns } from "../support/assertions.js";
import { assertAsks, readEvents, readPoints } from "../support/import.js";

const POINTS = [[10.25, 7.75], [3.125, 20.875], [15.375, 1.625]];

/** A file of POINTS, each row written by `row(x, y, number)`. */
const fileOf = (header, row) => [header, ...POINTS.map(([x, y], i) => row(x, y, i + 1))].join("\n");

describe("positions as programs write them", () => {
  const FILES = {
    "R's sp": ['"","coords.x1","coords.x2","dbh"', (x, y, i) => `"${i}",${x},${y},${i}.5`],
    "R's sf": ['"","dbh","height","geometry"', (x, y, i) => `"${i}",${i}.5,9,c(${x}, ${y})`],
    "R's sf, with x and y kept": ['"tree","x","y","dbh","geometry"', (x, y, i) => `${i},${x},${y},9,c(${x}, ${y})`],
    "QGIS's well-known text": ["WKT,dbh,height", (x, y, i) => `"MULTIPOINT ((${x} ${y}))",${i}.5,9`],
    "GeoPandas": [",dbh,height,geometry", (x, y, i) => `${i - 1},${i}.5,9,POINT Z (${x} ${y} 0)`],
    "a z that is zero or missing": ["x,y,z", (x, y, i) => `${x},${y},${["NA", "0", "0.0"][i - 1]}`],
    "ImageJ without centroids": [" ,XM,YM,BX,BY", (x, y, i) => `${i},${x},${y},${i},0`],
    "CellProfiler, with one centre rounded": [
      "AreaShape_Center_X,AreaShape_Center_Y,Location_Center_X,Location_Center_Y",
      (x, y) => [Math.round(x), Math.round(y), x, y].join(),
    ],
    "CellProfiler, with centres that differ in the last digit": [
      "Location_Center_X,Location_Center_Y,AreaShape_Center_X,AreaShape_Center_Y",
      (x, y) => [x, y, x * (1 + 2e-16), y].join(),
    ],
    "CellProfiler's database": [
      "Nuclei_Location_MaxIntensity_X_DNA,Nuclei_Location_MaxIntensity_Y_DNA,Nuclei_Location_Center_X,Nuclei_Location_Center_Y",
      (x, y, i) => [i, i, x, y].join(),
    ],
  };
  for (const [name, [header, row]] of Object.entries(FILES)) {
    it(name, async () => assert.deepEqual((await readPoints(fileOf(header, row))).points, POINTS));
  }

  it("leaves out statistics under the table, whatever they are called", async () => {
    const table = fileOf("id,plot,note,x,y", (x, y, i) => `${i},A,,${x},${y}`);
    for (const labels of [["Avg,,", "StDev,,"], ["Mittelwert,,"], [",,Mean"], ["Mean,,", "CV,,", "25%,,", "Range,,"]]) {
      const read = await readPoints([table, ...labels.map((label) => `${label},8,9`)].join("\n"));
      assert.deepEqual(read.points, POINTS);
      assertWarns(read, new RegExp(`Left out ${labels.length} rows? of totals`));
    }
    assert.equal((await readPoints(`${table}\nextra,A,,8,9`)).count, 4);
  });

  it("counts a short row that is marked as a comment", async () => {
    assertWarns(await readPoints(fileOf("id,x,y,note\n#0,1,2", (x, y, i) => `a${i},${x},${y},ok`)), /1 row of numbers/);
  });

  it("does not take a named id for R's row names", async () => {
    assert.deepEqual((await readPoints(fileOf("id,x,y", (x, y, i) => `${i},${x},${y},7`))).points, POINTS);
  });

  it("reads files that were joined with their byte-order marks", async () => {
    assert.deepEqual((await readPoints("\uFEFFx,y\n1,2\n\uFEFFx,y\n3,4")).points, [[1, 2], [3, 4]]);
  });

  it("names the cell that it cannot read, and does not cut it up at its spaces", async () => {
    await assertRefused(readPoints(fileOf("x,y", (x, y) => `${x} m,${y} m`)), /line 2.*"10.25 m"/);
    await assertRefused(readEvents("Datum\n13. Mxr 2020\n14. Mai 2020"), /line 2.*"13. Mxr 2020", which is not a date/);
  });

  it("asks where two centres truly differ", async () => {
    const text = fileOf("Centroid_X,Centroid_Y,Center_X,Center_Y", (x, y) => [x, y, x + 0.125, y].join());
    await assertAsks(readPoints(text), /could be in/, "columns");
  });

  it("knows µm after a wrong encoding", async () => {
    for (const unit of ["Âµm", "¬µm", "\uFFFDm", "?m"]) {
      const read = await readPoints(fileOf(`Centroid X ${unit},Centroid Y ${unit}`, (x, y) => `${x},${y}`));
      assert.equal(read.unit, "µm");
    }
  });

  it("says when images or UTM zones are pooled, until a filter picks one", async () => {
    const text = fileOf("ImageNumber,x,y", (x, y, i) => [i < 3 ? 1 : 2, x, y].join());
    assertWarns(await readPoints(text), /different values of "ImageNumber"/);
    const one = await readPoints(text, { filter: [{ column: "ImageNumber", equals: 1 }] }, { needsArea: false });
    assert.deepEqual(one.warnings, []);
    assertWarns(await readPoints(fileOf("zone,easting,northing", (x, y, i) => `3${i}N,${x},${y}`)), /"zone"/);
  });

  it("says when censuses, quadrats, or QuPath's cells and regions are pooled", async () => {
    for (const [name, axes] of [["CensusID", "gx,gy"], ["quadrat", "qx,qy"], ["Object type", "x,y"]]) {
      const read = await readPoints(fileOf(`${name},${axes}`, (x, y, i) => [i % 2, x, y].join()));
      assertWarns(read, new RegExp(`different values of "${name}"`));
    }
  });

  it("counts a first row without coordinates, although it looks like units", async () => {
    assertWarns(await readPoints(fileOf("sex,x,y\nm,NA,NA", (x, y) => `f,${x},${y}`)), /missing coordinate.*line 2/);
  });

  it("refuses a shape among points, and counts an empty one", async () => {
    const endingIn = (last) => readPoints(`${fileOf("id,geometry", (x, y, i) => `${i},POINT (${x} ${y})`)}\n4,${last}`);
    await assertRefused(endingIn('"LINESTRING (0 0, 1 1)"'), /line 5.*LINESTRING/);
    assertWarns(await endingIn("POINT EMPTY"), /1 row with a missing coordinate, the first on line 5/);
  });

  it("works in the plane where a filter picks one slice", async () => {
    const read = await readPoints(`${fileOf("x,y,z", (x, y) => `${x},${y},1`)}\n5,5,2`, {
      filter: [{ column: "z", equals: 1 }],
    });
    assert.deepEqual(read.points, POINTS);
  });

  it("joins degrees to their minutes, seconds and hemisphere", async () => {
    const { points } = await readPoints("lat,lon\n-0.5,-70.2625\n1.25,-71.5");
    for (
      const text of [
        "lat_deg,lat_min,lon_deg,lon_min,lon_sec\n-0,30,-70,15,45\n1,15,-71,30,0",
        "lat,NS,lon,EW\n0.5,S,70.2625,W\n1.25,N,71.5,W",
        "lat,aspect,lon\n-0.5,N,-70.2625\n1.25,S,-71.5",
      ]
    ) assert.deepEqual((await readPoints(text)).points, points);
  });

  it("says when X and Y look like degrees", async () => {
    const text = ["X,Y", ...[1, 4, 2, 8, 5].map((digit, i) => `10.${i},60.${digit}`)].join("\n");
    assertWarns(await readPoints(text), /could be longitude and latitude/);
    assert.deepEqual((await readPoints(text, { coordinates: "planar" }, { needsArea: false })).warnings, []);
  });

  it("points out 0°N 0°E", async () => {
    assertWarns(await readPoints("lat,lon\n5.5,7\n0,0\n6,8"), /0°N 0°E, the first on line 3/);
  });
});

describe("times as programs write them", () => {
  const options = { period: ["2020-03-10", "2020-03-12"], timeUnit: "minutes" };
  const FILES = {
    "months by name": "Year,Month,Day,Hour,Minute\n2020,Mar,10,4,5\n2020,March,11,18,30",
    "HHMMSS beside YYYYMMDD": "date,time\n20200310,040500\n20200311,183000",
    "HHMM beside a date": "acq_date,acq_time\n2020-03-10,0405\n2020-03-11,1830",
    "twelve digits": "time\n202003100405\n202003111830",
    "fourteen digits": "datetime\n20200310040500\n20200311183000",
    "named zones": "time\n2020-03-10 13:05:00 JST\n2020-03-11 11:30 AM PDT",
    "AM, PM and a zone in columns of their own": "date,time,half,zone\n2020-03-10,4:05,AM,UTC\n2020-03-11,7:30,PM,CET",
    "R's write.table": '"x" "time" "y"\n"1" 7.5 2020-03-10 04:05:00 2\n"2" 8.5 2020-03-11 18:30:00 3',
    "R's write.table without row names": '"id" "time"\n1 2020-03-10 04:05:00\n2 2020-03-11 18:30:00',
    "R's write.table of one column": '"time"\n"1" 2020-03-10T04:05\n"2" 2020-03-11T18:30',
    "readxl's dummy date":
      "Date,Time\n2020-03-10T00:00:00Z,1899-12-31T04:05:00Z\n2020-03-11T00:00:00Z,1899-12-31T18:30:00Z",
    "a camera": "time\n2020:03:10 04:05:00\n2020:03:11 18:30:00",
    "a month's name after the year": "time\n2020-Mar-10 04:05\n2020-Mar-11 18:30",
    "C": "time\nTue Mar 10 04:05:00 2020\nWed Mar 11 19:30:00 CET 2020",
    "JavaScript": "time\nTue Mar 10 2020 13:05:00 GMT+0900 (Japan Standard Time)\nMarch 11, 2020 at 6:30 PM",
    "Japanese": "日時\n2020年3月10日 4時5分\n2020年3月11日18時30分00秒",
    "dots in the clock": "time\n2020-03-10 4.05.00\n2020-03-11 18.30.00",
    "ForestGEO's two dates": "date,ExactDate\n18331,2020-03-10 04:05\n18332,2020-03-11 18:30",
  };
  for (const [name, text] of Object.entries(FILES)) {
    it(name, async () => assert.deepEqual((await readEvents(text, options)).times, [245, 2550]));
  }

  it("takes a listed number for the time of day that it can be", async () => {
    const listed = (name, first, second) =>
      readEvents(`date,${name}\n2020-03-10,${first}\n2020-03-11,${second}`, {
        ...options,
        columns: { time: ["date", name] },
      });
    for (const cells of [["time", 600, 1800], ["time", 0.25, 0.75], ["hour", 6, 18], ["time (s)", 21600, 64800]]) {
      assert.deepEqual((await listed(...cells)).times, [360, 2520]);
    }
    await assertRefused(listed("time", 600, 1875), /line 3.*not a time of day/);
  });

  it("refuses a zone's name that has several meanings", () =>
    assertRefused(readEvents("time\n2020-03-10 13:05 IST\n2020-03-11 13:05 IST"), /line 2.*\+09:00/));

  it("counts GBIF's years, months and spans as missing", async () => {
    const read = await readEvents(
      "eventDate\n2020-03-10\n2019\n2020-03-11\n2019-05\n2020-03-01/2020-03-31\n2020-03-12",
      options,
    );
    assert.deepEqual(read.times, [0, 1440, 2880]);
    assertWarns(read, /3 dates .* only a year, a month or a span/);
  });

  it("knows ComCat's milliseconds before 1970, but not a recording's samples", async () => {
    assert.match((await readEvents("time\n-125016073200\n-124016073200")).origin, /^1966-01/);
    assert.equal((await readEvents("time\n3000\n900000000")).origin, undefined);
  });

  it("says which rows each series has, where one catalogue supplies both", async () => {
    const text = "time,mag\n1,3\n2,5\n3,4\n4,6", by = (limit) => ({ filter: [{ column: "mag", ...limit }] });
    const { output, inputs } = await readEvents(text, { ...by({ max: 4 }), inputOptions: [by({ min: 5 })] }, [
      text,
      text,
    ]);
    assert.deepEqual([output, ...inputs].map(({ selection }) => selection), ["mag ≤ 4", "mag ≥ 5", undefined]);
  });

  it("reads a pandas series that has no name", async () => {
    const times = [1.5, 2.5, 4.25, 7.5, 9.75];
    assert.deepEqual((await readEvents(`,0\n${times.map((time, i) => `${9 - i},${time}`).join("\n")}`)).times, times);
    const bare = [0, ...times].join("\n");
    assertWarns(await readEvents(bare), /"0", was read as data.*headerLine to 1/);
    assert.deepEqual((await readEvents(bare, { headerLine: 1 })).times, times);
  });

  it("reads an hour without its minutes", async () => {
    assert.deepEqual((await readEvents("time\n2020-03-10T04\n10 Mar 2020 4 PM", options)).times, [240, 960]);
  });

  it("reads durations in days, or in minutes where the header says so", async () => {
    assert.deepEqual((await readEvents(",time\n0,0 days 00:00:01.5\n1,2 days 00:01:00")).times, [1.5, 172_860]);
    assert.deepEqual((await readEvents("time (mm:ss)\n01:30\n75:00")).times, [90, 4500]);
    assert.deepEqual((await readEvents("time (hh:mm:ss)\n01:30\n02:00")).times, [5400, 7200]);
  });

  it("asks before it scatters dates that may have the year first", async () => {
    const text = "time\n20/03/10 04:05\n20/03/11 18:30";
    await assertAsks(readEvents(text), /year first/, "dateOrder");
    assert.deepEqual((await readEvents(text, { ...options, dateOrder: "year-first" })).times, [245, 2550]);
    assert.match((await readEvents("time\n95/03/10\n95/03/12")).origin, /^1995-03-09/);
    assert.match((await readEvents("time\n13/03/20\n15/03/20")).origin, /^2020-03-12/);
  });

  it("says when a date is joined to a column that may not be its time", async () => {
    for (const [name, cell] of [["sunrise", "06:05"], ["h", "12"]]) {
      const read = await readEvents(`date,${name}\n2020-03-10,${cell}\n2020-03-11,${cell}`, options);
      assertWarns(read, new RegExp(`read from "date" and "${name}"`));
    }
  });

  it("says what a filter's last day and its numbers take in", async () => {
    const text = "time,plot\n2020-03-10 04:05,1.1\n2020-03-10 05:05,1.10\n2020-03-11 18:30,2";
    const filtered = (condition) => readEvents(text, { filter: [condition] });
    assertWarns(await filtered({ column: "time", max: "2020-03-11" }), /start of that day, so it left out 1 row/);
    assertWarns(await filtered({ column: "plot", equals: "1.10" }), /took "1.1" and "1.10"/);
  });

  it("reads decimal years as numbers", async () => {
    const { times, unit } = await readEvents("decimal_year,mag\n2020.5,3\n2020.25,4");
    assert.deepEqual([times, unit], [[2020.25, 2020.5], "years"]);
  });
});
