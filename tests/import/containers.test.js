import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { gzipSync, strToU8, unzipSync, Zip, ZipPassThrough, zipSync } from "fflate";
import { inspectSource } from "../../core/data/inspect.ts";
import { joinBytes } from "../../core/data/tables/encoding.ts";
import { dataFile } from "../support/analysis.js";
import { assertRefused, assertWarns } from "../support/assertions.js";
import { assertAsks, open, readEvents, readPoints } from "../support/import.js";
import { workbook } from "../support/workbook.js";

const POINTS = [[1, 2], [3, 4]], CSV = strToU8("x,y\n1,2\n3,4\n");
const latin1 = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

describe("archives", () => {
  it("hold any table, in any number of gzip members", async () => {
    const book = workbook({ Log: [["note"]], Trees: [["x", "y"], ...POINTS] });
    const members = joinBytes([CSV.subarray(0, 7), CSV.subarray(7), new Uint8Array()].map((part) => gzipSync(part)));
    for (
      const bytes of [members, gzipSync(book), zipSync({ "a/b.xlsx": book }), zipSync({ "t.csv.gz": gzipSync(CSV) })]
    ) {
      const { options } = await inspectSource({ bytes });
      assert.deepEqual((await readPoints(bytes, options)).points, POINTS);
    }
  });

  it("give their main file and name the others, which can be chosen", async () => {
    const long = strToU8(`x,y\n${"5,6\n7,8\n".repeat(9)}`);
    const bytes = zipSync({
      "verbatim.txt": long,
      "occurrence.txt": CSV,
      "README.txt": long,
      "__MACOSX/._a.csv": long,
    });
    const read = await readPoints(bytes);
    assert.deepEqual(read.points, POINTS);
    assertWarns(read, /Only "occurrence.txt" was read from the archive, not "verbatim.txt"\./);
    assert.equal((await readPoints(bytes, { sheet: "verbatim.txt" })).count, 18);
    await assertAsks(open(bytes, { sheet: "other.txt" }), /no file "other.txt"/, "sheet");
  });

  it("are refused where one stored digit has changed", async () => {
    const bytes = zipSync({ "t.csv": CSV }, { level: 0 });
    bytes[bytes.indexOf(0x0a, 35) + 1]++;
    await assertRefused(open(bytes), /damaged \("t.csv" fails its check/);
  });

  it("written as a stream give the workbook's own rows, not those of one that it embeds", async () => {
    const pieces = [], archive = new Zip((_, piece) => pieces.push(piece));
    const embedded = zipSync(unzipSync(workbook({ Other: [["x", "y"], [8, 8], [9, 9]] })), { level: 0 });
    const parts = { ...unzipSync(workbook({ Trees: [["x", "y"], ...POINTS] })), "xl/embeddings/chart.xlsx": embedded };
    for (const [path, bytes] of Object.entries(parts)) {
      const entry = new ZipPassThrough(path);
      archive.add(entry);
      entry.push(bytes, true);
    }
    archive.end();
    assert.deepEqual((await readPoints(joinBytes(pieces))).points, POINTS);
  });
});

describe("a workbook written by LibreOffice", () => {
  const file = dataFile("written/libreoffice.xlsx");

  it("gives its points, past a log, a title, two rows of names and a row of averages", async () => {
    const read = await readPoints(file);
    assert.deepEqual([read.points, read.unit], [[[1.25, 7.5], [3.5, 8.5], [6.125, 2]], "m"]);
    assertWarns(read, /"Nests & burrows" was read, not "Visits"/);
    assertWarns(read, /1 row of totals or averages of other rows, the first on row 7/);
  });

  it("gives its dates and times, and a merged cell to each of its rows", async () => {
    const options = { period: ["2020-03-10", "2020-03-12"], timeUnit: "minutes" };
    assert.deepEqual((await readEvents(file, options)).times, [245, 1110, 1455]);
    assert.deepEqual((await readEvents(file, { ...options, filter: [{ column: "Species", equals: "Möwe" }] })).times, [
      245,
      1110,
    ]);
  });
});

describe("a workbook in which only some dates were converted", () => {
  const days = [3, 5, 8, 11, 14, 19, 25, 28], period = ["2020-01-01", "2021-01-01"];
  const serial = (month, day) => ({ days: Date.UTC(2020, month - 1, day) / 864e5 + 25_569 });
  const sheet = (cellOf) => workbook({ Events: [["date"], ...days.map((day) => [cellOf(day)])] });

  it("has their day and month swapped back", async () => {
    for (const asText of [(day) => `${day}/02/2020`, (day) => `2/${day}/2020`]) {
      const read = await readEvents(sheet((day) => day > 12 ? asText(day) : serial(day, 2)), { period });
      assert.deepEqual(read.times, days.map((day) => 30 + day));
      assertWarns(read, /swapped back/);
    }
  });

  it("is left alone where a converted date is past the 12th", async () => {
    const read = await readEvents(sheet((day) => day > 14 ? `${day}/02/2020` : serial(2, day)), { period });
    assert.deepEqual([read.times, read.warnings], [days.map((day) => 30 + day), []]);
  });
});

describe("Parquet as pyarrow writes it", () => {
  it("has each type as its text, under each compression", async () => {
    const { columns, firstRows } = await inspectSource(dataFile("written/types.parquet"));
    assert.equal(columns.map(({ name }) => name).join(), "id,x,y,kind,time,local,day,clock,box.w,tags,ok");
    assert.deepEqual(firstRows, [
      [
        1,
        1.5,
        0.3,
        "a",
        "2020-03-10T04:05:00.000250Z",
        "2020-03-10T04:05:00",
        "2020-03-10",
        "04:05:00",
        1,
        "[1,2]",
        "true",
      ],
      [2, 2.25, 4.1, "b", "2020-03-10T18:30:00Z", null, null, "18:30:01", 2, "[]", "false"],
      ["9007199254740993", null, 5, "a", null, "1969-12-31T23:59:59", "1969-12-31", null, null, null, null],
    ]);
  });
});

describe("what is not read", () => {
  const FILES = [
    [/NumPy.*savetxt/, latin1("\x93NUMPY\x01\0v\0{'descr': '<f8'}")],
    [/NumPy/, zipSync({ "arr_0.npy": latin1("\x93NUMPY\x01\0") })],
    [/HDF5.*AnnData.*to_csv/, latin1("\x89HDF\r\n\x1a\n\0\0")],
    [/\.xls.*Save it as \.xlsx/, latin1("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")],
    [/R data.*write\.csv/, gzipSync(latin1("X\n\0\0\0\x03\0\x04\x02\x02"))],
    [/R data/, gzipSync(latin1("RDX3\nX\n\0\0\0\x03"))],
    [/MATLAB/, latin1("MATLAB 7.3 MAT-file, Platform: GLNXA64")],
    [/OpenDocument/, zipSync({ "content.xml": CSV, "META-INF/manifest.xml": CSV })],
    [/tar archive/, gzipSync(latin1(`${"t.csv".padEnd(257, "\0")}ustar\0`))],
    [/shapefile.*ZIP/, unzipSync(dataFile("written/survey-shapefiles.zip").bytes)["trees.shp"]],
  ];
  for (const [message, bytes] of FILES) it(`is named: ${message.source}`, () => assertRefused(open(bytes), message));
});
