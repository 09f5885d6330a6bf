import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { inspectSource } from "../../core/data/inspect.ts";
import { PROGRAMS } from "../../core/data/layouts/programs.ts";
import { dataFile, run, textFile } from "../support/analysis.js";
import { assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { assertAsks, open, readEvents, readPoints } from "../support/import.js";

const POINTS = Array.from({ length: 12 }, (_, i) => [100.25 + 7 * i, 50.5 + i * 5 % 12]);

/** A file of POINTS, each row written by `row(x, y, index)`. */
const fileOf = (header, row) => [header, ...POINTS.map(([x, y], i) => row(x, y, i))].join("\n");

describe("a program's layout", () => {
  it("is named in the import step and in the result, and gives its unit", async () => {
    const file = dataFile("files/imaris-time-points.csv"), { layout, pooled, pattern } = await inspectSource(file);
    assert.deepEqual([layout, pattern.unit], ["an Imaris export", "µm"]);
    assert.deepEqual(pooled.map(({ column, role }) => [column, role]), [["Time", "timePoint"], ["TrackID", "track"]]);
    assert.ok((await run("graph", file, {})).notes.includes("Read as an Imaris export."));
  });

  it("is not hidden by an earlier one", async () => {
    for (const { title, signature } of PROGRAMS.filter(({ signature }) => signature)) {
      const text = [[...signature, "x", "y"], ...[1.5, 0.5].map((value) => [...signature, 0, 0].fill(value))].join(
        "\n",
      );
      assert.equal((await inspectSource(textFile(text))).layout, title);
    }
  });

  it("needs no header for ZMAP, SAPP and old Visium files", async () => {
    const period = ["2021-03-01T00:00:00Z", "2021-05-01T00:00:00Z"], zmap = dataFile("files/zmap.txt");
    assertNear((await readEvents(zmap, { period })).times[0], 2 + (6 * 3600 + 26 * 60 + 48.8) / 86_400, { abs: 1e-9 });
    assert.equal((await readPoints(zmap)).unit, "km");
    const below = (name) => new TextDecoder().decode(dataFile(`files/${name}`).bytes).replace(/.*\n/, "");
    const sapp = await readEvents(`formatted_for_etas\n${below("sapp-etas.txt")}`);
    assert.deepEqual([sapp.times[0], sapp.unit], [1.6518, "days"]);
    assert.deepEqual((await readPoints(below("visium.csv"))).points[0], [3779, 2520]);
  });

  it("counts once a selection that Raven lists for each view", async () => {
    const rows = [1, 2].flatMap((i) => ["Waveform 1", "Spectrogram 1"].map((view) => `${i}\t${view}\t${i}.5\t${i}.75`));
    assert.deepEqual((await readEvents(["Selection\tView\tBegin Time (s)\tEnd Time (s)", ...rows].join("\n"))).times, [
      1.5,
      2.5,
    ]);
  });

  it("reads JMA's records by their published columns", async () => {
    const text = "J2019010109030563 007 340431 032 1352296 031  771107-1v   721   5190NW WAKAYAMA PREF          9A\n" +
      "U20190102000000      - 51200    - 703000     10     A3W                 FAR FIELD";
    const { firstRows } = await inspectSource(textFile(text));
    assertNear(firstRows.flatMap((row) => row.slice(1, 5)), [
      34 + 4.31 / 60,
      135 + 22.96 / 60,
      7.71,
      -0.1,
      -5.2,
      -70.5,
      10,
      -1.3,
    ], { abs: 1e-9 });
    assertNear((await readEvents(text, { period: ["2019-01-01", "2019-01-03"], timeUnit: "seconds" })).times, [
      185.63,
      54_000,
    ], { abs: 1e-6 });
  });

  it("takes each QuakeML event's preferred origin and magnitude", async () => {
    const origin = (id, day) =>
      `<origin publicID="${id}"><time><value>2020-03-${day}T00:00:00Z</value><uncertainty>9</uncertainty></time>` +
      "<creationInfo><creationTime>2021-01-01T00:00:00Z</creationTime></creationInfo></origin>";
    const size = (id, value) => `<magnitude publicID="${id}"><mag><value>${value}</value></mag></magnitude>`;
    const text =
      `<q:quakeml><eventParameters><event><pick><time><value>2020-03-19T00:00:00Z</value></time></pick>${
        origin("a", 11)
      }${origin("b", 12)}` +
      `${size("m", 3)}${
        size("n", 4)
      }<preferredOriginID>b</preferredOriginID><preferredMagnitudeID>n</preferredMagnitudeID></event>` +
      `<event>${origin("c", 14)}${size("o", 5)}</event></eventParameters></q:quakeml>`;
    const { times, output } = await readEvents(text, { period: ["2020-03-10", "2020-03-20"] });
    assert.deepEqual([times, [...output.magnitudes]], [[2, 4], [4, 5]]);
  });
});

describe("positions in any program's file", () => {
  const FILES = {
    "global beside local": [
      "x,y,x_global,y_global,fov",
      (x, y, i) => [i, i * i, x, y, i % 2],
      /"x_global" and "y_global", not "x" and "y"/,
    ],
    "corrected beside raw": ["x,y,x_corrected,y_corrected", (x, y) => [x + 1, y - 1, x, y], /not "x" and "y"/],
    "a drift beside them": ["x,y,drift_x,drift_y", (x, y, i) => [x, y, i, -i], /not "drift_x"/],
    "raw beside plain": ["x_raw,y_raw,x,y", (x, y) => [x + 1, y - 1, x, y], /not "x_raw"/],
    "rows and columns of pixels": [
      "row,col,imagerow,imagecol",
      (x, y, i) => [i, i % 3, y, x],
      /"imagecol" and "imagerow"/,
    ],
    "scikit-image's axes": ["label,centroid-0,centroid-1", (x, y, i) => [i, y, x], /scikit-image/],
    "boxes": [
      "min_x,min_y,max_x,max_y,note",
      (x, y, i) => [x - i, y - 2, x + i, y + 2, '"a, b"'],
      /centres of the boxes/,
    ],
    "boxes with decimal commas": [
      "XMin;XMax;YMin;YMax",
      (x, y) => [x - 1, x + 1, y - 0.25, y + 0.25].join(";").replaceAll(".", ","),
    ],
    "boxes in full-width digits": ["XMin,XMax,YMin,YMax", (x, y) => [x - 1, x + 1, y, y].join().replace("1", "１")],
    "tabs around texts with numbers": [
      "site name\tx\ty",
      (x, y, i) => [i ? "the wood" : "3 C, 14 mm, 30 m", x, y].join("\t"),
    ],
    "a row of types": ["id,x,y\n<int>,<dbl>,<dbl>", (x, y, i) => [i, x, y]],
    "every line in quotes": ['"id,""x"",y";;', (x, y, i) => `"${i},${x},""${y}""";;`],
    "a header over two lines": ["id,size,x,\ny,depth code", (x, y, i) => [i, 3, x, y, "a"]],
    "a line for each name": ["Plot 3\n3\nx\ny\nheight", (x, y) => `${x} ${y} 7`],
    "headings over the names": ["tree,position,,size\n,x,y,", (x, y, i) => [i, x, y, 3]],
  };
  for (const [name, [header, row, warning]] of Object.entries(FILES)) {
    it(name, async () => {
      const read = await readPoints(fileOf(header, row));
      assert.deepEqual(read.points, POINTS);
      if (warning) assertWarns(read, warning);
      assert.ok(!read.warnings.some((text) => text.includes("different values")));
    });
  }

  it("has napari's third axis first", async () =>
    assert.deepEqual((await readPoints("index,axis-0,axis-1,axis-2\n0,1,2,3\n1,4,5,6")).points, [[3, 2, 1], [
      6,
      5,
      4,
    ]]));

  it("takes degrees beside a grid, unless the window is in the grid", async () => {
    const text = fileOf("easting,northing,lon,lat", (x, y) => [1e3 * x, 1e3 * y, x / 100, y / 100]);
    assert.equal((await readPoints(text)).unit, "km");
    assert.deepEqual((await readPoints(text, { window: [0, 1e6, 0, 1e6] })).points[0], [100_250, 50_500]);
  });

  it("reads degrees, minutes and seconds with spaces, colons or letters", async () => {
    const { points } = await readPoints("lat,lon\n-12.5,70.2625\n-11.25,71.5");
    for (
      const rows of [
        "-12 30 00,70 15 45\n-11 15 0,71 30 00",
        "12:30:00S,70:15:45E\n11:15:00S,71:30:00E",
        "-12:30:00,70:15:45\n-11:15:00,71:30:00",
        "S 12 30.0,E 70 15.75\nS 11 15.0,E 71 30.0",
        "12d30m00sS,70d15m45sE\n11d15m00sS,71d30m00sE",
      ]
    ) {
      assert.deepEqual((await readPoints(`lat,lon\n${rows}`)).points, points);
      assert.deepEqual((await open(`lat,lon\n${rows}`)).kinds(), ["pattern"]);
    }
  });

  it("leaves out an unlabelled last row of averages, but not a last point", async () => {
    const table = fileOf("id,x,y", (x, y, i) => [`t${i}`, x, y]);
    assert.deepEqual((await readPoints(`${table}\n,138.75,56`)).points, POINTS);
    assert.equal((await readPoints(`${table}\n,138.75,58`)).count, 13);
  });

  it("leaves out 0, 0 only where it is far from the rest and from the window", async () => {
    const far = fileOf("x,y\n0,0", (x, y) => [x + 5e5, y + 4e6]);
    assert.equal((await readPoints(far)).count, 12);
    assertWarns(await readPoints(far, { window: [0, 1e6, 0, 5e6] }), /Kept 1 point at 0, 0/);
    assert.equal((await readPoints(fileOf("x,y\n0,0", (x, y) => [x, y]))).count, 13);
    assertWarns(
      await readPoints(fileOf("lon,lat\n0,0", (x, y) => [-x / 2, y / 2])),
      /Left out 1 point at 0°N 0°E, the first on line 2/,
    );
  });
});

describe("pooled rows", () => {
  for (
    const [name, remedy] of [["Slide ID", /batch/], ["sample", /batch/], ["timepoint", /each time/], [
      "track_id",
      /independent/,
    ], ["Frame", /merge/]]
  ) {
    it(`of points are named by ${name}`, async () => {
      const read = await readPoints(fileOf(`${name},x,y`, (x, y, i) => [i % 3, x, y]));
      assertWarns(read, new RegExp(`values of "${name}".*${remedy.source}`));
    });
  }

  it("of events are named until they are put to use", async () => {
    for (const [name, role] of [["cluster_id", "type"], ["Trial", "trial"]]) {
      const text = fileOf(`${name},time`, (x, _, i) => [i % 2, x]), options = { period: [0, 200] };
      assertWarns(await readEvents(text, options), new RegExp(`values of "${name}".*as the ${role}`));
      assert.deepEqual((await readEvents(text, { ...options, columns: { [role]: name } })).warnings, []);
    }
  });

  it("are not those that only have a label each", async () =>
    assert.deepEqual(
      (await readPoints(fileOf("sample,image,x,y", (x, y, i) => [i, i, x, y]), {}, { needsArea: false })).warnings,
      [],
    ));
});

describe("times in any program's file", () => {
  const options = { period: ["2020-03-10", "2020-03-12"], timeUnit: "minutes" },
    [A, B] = ["2020-03-10 00:05", "2020-03-11 18:00"];
  const FILES = {
    "when it happened, not when it was handled":
      `date_entered,seenAt,review time\n2021-01-01,${A},2021-02-02\n2021-01-02,${B},2021-02-03`,
    "the start, not the end": `end_time,start_time\n${B},${A}\n${B},${B}`,
    "AM and PM away from the clock": "am/pm,date,time\nam,2020-03-10,12:05\npm,2020-03-11,6:00",
    "AM and PM beside a whole date": "time,half\n2020-03-10 12:05,AM\n2020-03-11 06:00,PM",
    "HHMM without its zeros": "date,hhmm\n2020-03-10,5\n2020-03-11,1800",
    "minute 60 in a clock": "time\n2020-03-10 00:05:00\n2020-03-11 17:60:00",
    "blank minutes": "year,month,day,hour,minute,second\n2020,3,10,0,5,\n2020,3,11,18,,",
    "named parts": "ReportYear,OccYear,OccMonth,OccDay,OccHour,OccMinute\n2021,2020,3,10,0,5\n2021,2020,3,11,18,0",
    "German": "Datum\n10. März 2020 00:05 Uhr\nMi., 11. Mrz. 2020 um 18:00",
    "French": "date\n10 mars 2020 à 0h05\nmercredi 11 mars 2020 18:00",
    "Spanish and Portuguese": "fecha\n10 de marzo de 2020 0:05\n11 de março de 2020 às 18:00",
  };
  for (const [name, text] of Object.entries(FILES)) {
    it(name, async () => assert.deepEqual((await readEvents(text, options)).times, [5, 2520]));
  }

  it("know every month of those languages apart", async () => {
    const months = "janv. févr. mrt abr mag juin juil. août sett. okt noviembre dez".split(" ");
    const { times } = await readEvents(["date", ...months.map((month) => `1 ${month} 2021`)].join("\n"), {
      period: ["2021-01-01", "2022-01-01"],
    });
    assert.deepEqual(times, [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334]);
  });

  it("are refused where a column of AM and PM holds something else", () =>
    assertRefused(
      readEvents("date,hour,minute,half\n2020-03-10,1,5,PM\n2020-03-10,2,5,PM\n2020-03-11,3,5,eve"),
      /line 4.*neither AM nor PM/,
    ));

  it("may be days that are named for what happened", async () => {
    for (const header of ["x,y,ReportedDay,AgeDays", "x,y,day_of_onset,ReportedDay"]) {
      const { times, unit } = await readEvents(`${header}\n1,2,30,700\n3,4,41,800`);
      assert.deepEqual([times, unit], [[30, 41], "days"]);
    }
  });

  it("may be sample numbers, at a sampling rate", async () => {
    const text = "sample,amplitude\n15000,3.5\n1800000000,2.5", read = await readEvents(text, { samplingRate: 30_000 });
    assert.deepEqual([read.times, read.unit], [[0.5, 60_000], "seconds"]);
    assertWarns(await readEvents("spike_sample\n15000\n18000"), /Set the sampling rate/);
    for (const other of ["time (ms)\n1\n2", `time\n${A}\n${B}`]) {
      await assertAsks(readEvents(other, { samplingRate: 100 }), /sampling rate does not apply/, "samplingRate");
    }
  });

  it("may run along one line, or several", async () => {
    const times = [0.5, 1.25, 2, 3.5, 4, 5.5, 6, 7.75];
    const wrapped = `${times.slice(0, 6).join(" ")}\n${times.slice(6).join(" ")}`;
    for (
      const text of [
        times.join(),
        `# cell 3\nunit7: ${times.join(", ")}\n`,
        times.join(";").replaceAll(".", ","),
        wrapped,
      ]
    ) {
      assert.deepEqual((await readEvents(text)).times, times);
    }
    assert.equal((await readEvents(Array.from({ length: 20_000 }, (_, i) => i / 8).join("\t"))).times.length, 20_000);
    const trains = [times, times.slice(3), times.slice(1, 5)].map((train) => train.join(" ")).join("\n");
    assertWarns(await readEvents(trains), /values of "train"/);
    assert.deepEqual(
      [...(await readEvents(trains, { filter: [{ column: "train", equals: 2 }] })).times],
      times.slice(3),
    );
  });

  it("are not a table's rows that happen to rise", () =>
    assertRefused(readEvents("1 2 3 4\n2 3 5 8\n1 4 6 9"), /No column of times/));
});
