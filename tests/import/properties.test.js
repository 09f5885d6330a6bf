import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { parse } from "csv-parse/sync";
import { inspectSource } from "../../core/data/inspect.ts";
import { splitText } from "../../core/data/tables/split-text.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { dataFile } from "../support/analysis.js";
import { open, readEvents, readPoints } from "../support/import.js";
import { workbook } from "../support/workbook.js";

const encode = (text) => new TextEncoder().encode(text);
const inQuotes = (text) => `"${text.replaceAll('"', '""')}"`;
const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (letter) => letter.charCodeAt(0)).buffer);

const ENCODERS = {
  "UTF-8": encode,
  "UTF-8 with a mark": (text) => encode(`\uFEFF${text}`),
  "UTF-16": utf16,
  "UTF-16 with a mark": (text) => utf16(`\uFEFF${text}`),
  "big-endian UTF-16": (text) => utf16(`\uFEFF${text}`).map((_, at, bytes) => bytes[at ^ 1]),
  "Windows-1252": (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0)),
};

const numbers = fc.oneof(
  fc.integer({ min: -99_999, max: 99_999 }).map((value) => value / 100),
  fc.integer({ min: -500, max: 500 }),
  fc.double({ min: 1e-9, max: 1e9, noNaN: true }).filter((value) => !/^\d{1,3}\.\d{3}$/.test(String(value))),
);

const dialects = fc.record({
  separator: fc.constantFrom(",", ", ", ";", "\t", "|", " ", "   "),
  decimalComma: fc.boolean(),
  quotesAll: fc.boolean(),
  endings: fc.array(fc.constantFrom("\n", "\r\n", "\r", "\n\n"), { minLength: 1, maxLength: 3 }),
  preamble: fc.constantFrom([], ["Survey of the north plot"], ["# exported 2020-01-31", "# by the lab", ""]),
  names: fc.constantFrom(["x", "y"], ["X", "Y"], ["x [µm]", "y [µm]"], ["Centroid X", "Centroid Y"], ["gx", "gy"]),
  order: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
  encoding: fc.constantFrom(...Object.keys(ENCODERS)),
});

const rows = fc.array(
  fc.tuple(
    numbers,
    numbers,
    numbers,
    fc.constantFrom("oak", "Fläche", "a, b; c", 'say "so"', "two\nlines", "NA", "5 m|x"),
  ),
  { minLength: 2, maxLength: 12 },
);

function write(table, { separator, decimalComma, quotesAll, endings, preamble, names, order, encoding }) {
  const field = (cell) => {
    const text = typeof cell === "number" && decimalComma ? String(cell).replace(".", ",") : String(cell);
    return quotesAll || text.includes(separator[0]) || /["\n]/.test(text) ? inQuotes(text) : text;
  };
  const lines = [[...names, "time", "note"], ...table].map((cells) =>
    order.map((i) => field(cells[i])).join(separator)
  );
  return ENCODERS[encoding]([...preamble, ...lines].map((line, i) => line + endings[i % endings.length]).join(""));
}

const runs = (numRuns) => ({ seed: 1, numRuns });

describe("random tables", () => {
  it("come back the same from any dialect", () =>
    fc.assert(
      fc.asyncProperty(rows, dialects, async (table, dialect) => {
        const bytes = write(table, dialect);
        assert.deepEqual((await readPoints(bytes)).points, table.map(([x, y]) => [x, y]));
        const { times } = await readEvents(bytes, { period: [-2e9, 2e9] });
        assert.deepEqual(times, table.map((row) => row[2]).sort((a, b) => a - b));
      }),
      runs(300),
    ));

  it("are cut into the same cells as csv-parse cuts them", () => {
    const cells = fc.tuple(fc.string({ unit: fc.constantFrom(...'ab1é ,;\t|"') }), fc.boolean());
    const tables = fc.array(fc.array(cells, { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 6 });
    const delimiters = fc.constantFrom(["comma", ","], ["semicolon", ";"], ["tab", "\t"], ["pipe", "|"]);
    const property = fc.asyncProperty(tables, delimiters, async (table, [name, delimiter]) => {
      const field = ([text, quoted]) =>
        quoted || text.includes(delimiter) || text.includes('"') ? inQuotes(text) : text;
      const text = table.map((row) => row.map(field).join(delimiter)).join("\n"),
        grid = await splitText(encode(text), name);
      const expected = parse(text, { delimiter, relax_column_count: true }).map((row) =>
        row.map((cell) => cell.trim())
      );
      assert.deepEqual(Array.from({ length: grid.length }, (_, row) => grid.cells(row)), expected);
    });
    return fc.assert(property, runs(500));
  });
});

describe("damaged files", () => {
  const names = [
    "comcat.csv",
    "date-and-time.csv",
    "spreadsheet-german.csv",
    "no-header.txt",
    "unicode-text.txt",
    "shift-jis.csv",
  ];
  const originals = [
    ...names.map((name) => dataFile(`formats/${name}`).bytes.slice(0, 600)),
    dataFile("formats/points.geojson").bytes,
    workbook({ Trees: [["x", "y", "date"], [1, 2, { days: 43832 }], [3, 4, { days: 43833 }]] }),
  ];
  const bytesToAdd = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(...encode('"",;\t\n\r #-.e019:[]{}'))), {
    maxLength: 4,
  });
  const cuts = fc.array(fc.tuple(fc.oneof(fc.nat(80), fc.nat(5000)), fc.constantFrom(0, 1, 1, 5, 5000), bytesToAdd), {
    minLength: 1,
    maxLength: 5,
  });
  const options = fc.constantFrom({}, { duplicates: "jitter", window: "convex-hull" }, { headerLine: 1 }, {
    headerLine: 0,
  });

  async function soundOrRefused(read) {
    try {
      await read();
    } catch (error) {
      if (error.name !== "InputError") throw error;
      assert.doesNotMatch(error.message, /^$|undefined|\[object/);
    }
  }

  it("give a sound result or a clear input error", () => {
    const property = fc.asyncProperty(fc.nat(originals.length - 1), cuts, options, async (which, damage, options) => {
      const list = [...originals[which]];
      for (const [at, length, added] of damage) list.splice(at % (list.length + 1), length, ...added);
      const bytes = Uint8Array.from(list);
      await soundOrRefused(() => inspectSource({ name: "", bytes, options }));
      await soundOrRefused(async () => {
        const { coordinates, count, window } = (await open(bytes, options)).pattern(), study = createWindow(window);
        for (let i = 0; i < count; i++) assert.ok(study.contains(coordinates, i));
      });
      await soundOrRefused(async () => {
        const { times, period } = await readEvents(bytes, options);
        assert.ok(
          [period[0], ...times, period[1]].every((time, i, all) => Number.isFinite(time) && !(time < all[i - 1])),
        );
      });
    });
    return fc.assert(property, runs(300));
  });
});
