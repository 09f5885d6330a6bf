import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { tableToCsv } from "../../core/export/csv.ts";
import { resultFiles } from "../../core/export/files.ts";
import { resultToReport } from "../../core/export/report.ts";
import { formatEstimate } from "../../core/export/shown-result.ts";
import { resultToZip } from "../../core/export/zip.ts";
import { column, gallery } from "../figures/gallery.js";

const result = {
  ...gallery,
  analysis: "classify",
  params: { simulations: 999, seed: 424242 },
  headline: "Clustered (p = 0.001).",
  summary: { logLikelihood: -12345.678, sigma: 0.0123456 },
  findings: ["It is clearest at 3 µm."],
  intervals: { sigma: [0.0101, 0.0188] },
  warnings: ["Read as CSV.", "The window was estimated."],
  notes: ["Read as CSV."],
  labels: {
    summary: { sigma: { title: "Cluster size", unit: "µm", key: true } },
    tables: { curve: { title: "The curve" } },
  },
  methods: { text: "We tested it.", references: ["Ripley (1977)."] },
  provenance: {
    version: "9.9.9",
    dataSha256: "ab".repeat(32),
    inputSha256: ["cd".repeat(32)],
    title: "Is it random?",
    files: [
      {
        name: "trees.csv",
        rows: 2251,
        kept: 514,
        used: 512,
        columns: { x: "East", y: "y" },
        filter: "species = maple",
        window: "a square",
      },
      { name: "soil.asc" },
    ],
  },
};

describe("the report", () => {
  it("holds the whole result, in the order in which it is read", () => {
    const report = resultToReport(result, { date: "2026-03-01T10:00:00Z" });
    const places = [
      "<h1>Is it random? · trees.csv (species = maple) and soil.asc",
      "1 March 2026",
      "Clustered",
      "clearest",
      "was estimated",
      "Figure 1. envelope",
      "Figure 2. Density",
      "0.0123 µm (0.0101 to 0.0188)",
      "We tested it.",
      "Ripley (1977).",
      "<h2>Provenance",
      "Read as CSV",
      "−12,345.68",
      "<h3>The curve",
      "simulations",
    ].map((part) => report.indexOf(part));
    assert.ok(places.every((place, i) => place > (places[i - 1] ?? 0)), `${places}`);
    assert.equal(report.match(/<svg/g).length, gallery.plots.length);
  });

  it("loads nothing, and gives no two elements one id", () => {
    const report = resultToReport(result), ids = report.match(/ id="[^"]*"/g);
    assert.doesNotMatch(report, /<script|<link|src=|href="(?!data:)|url\((?!#)/);
    assert.equal(new Set(ids).size, ids.length);
  });

  it("keeps users' text as text, wherever it stands", () => {
    const text = '"><i>', label = { title: text, unit: text, note: text };
    const report = resultToReport({
      ...result,
      analysis: text,
      params: { [text]: text, long: text.repeat(200) },
      headline: text,
      summary: { [text]: text },
      tables: { [text]: { [text]: [text] } },
      plots: [{ ...gallery.plots[0], title: text, caption: text }],
      warnings: [text],
      labels: { summary: { [text]: label }, tables: { [text]: label } },
      methods: { text, references: [text] },
      findings: [text],
      notes: [text],
      provenance: {
        ...result.provenance,
        title: text,
        files: [{ name: text, columns: { x: text }, filter: text, window: text }],
      },
    });
    assert.doesNotMatch(report, /<i>/);
  });

  it("says when it shows only part of a table", () => {
    const report = resultToReport({ ...result, plots: [], tables: { long: { row: column(5000, (row) => row) } } });
    assert.match(report, /The first 200 of 5,000 rows/);
  });
});

describe("a result's files", () => {
  it("are each table and plot, the report, the methods and the provenance", () => {
    const files = resultFiles(result);
    for (const [name, table] of Object.entries(result.tables)) assert.equal(files[`${name}.csv`], tableToCsv(table));
    for (const { name } of result.plots) assert.match(files[`${name}.svg`], /^<svg/);
    assert.match(files["methods.txt"], /We tested it\..*\n\nRipley \(1977\)\.\n$/);
    const { analysis, params, dataSha256, files: [main] } = JSON.parse(files["provenance.json"]);
    assert.deepEqual([analysis, params, dataSha256], ["classify", result.params, result.provenance.dataSha256]);
    assert.deepEqual(main, { ...result.provenance.files[0], sha256: dataSha256 });
    assert.deepEqual(JSON.parse(files["result.json"]).tables, result.tables);
  });

  it("say in the report and in the methods exactly what was analysed", () => {
    const files = resultFiles(result);
    const facts = [
      "trees.csv",
      "ab".repeat(32),
      "“East” (x)",
      "species = maple",
      "a square",
      "512 of 2,251 rows",
      "1,737 left out by the filter",
      "2 left out",
      "soil.asc",
      "cd".repeat(32),
      "424242",
      "9.9.9",
    ];
    for (const text of [files["methods.txt"], files["report.html"].split("<h2>Provenance")[1]]) {
      assert.deepEqual(facts.filter((fact) => !text.includes(fact)), []);
    }
  });

  it("come from a result of the first release too, named by its job", () => {
    const { findings: _, intervals: __, notes: ___, provenance: { version, dataSha256 }, ...rest } = result;
    const old = { ...rest, labels: { summary: {}, tables: {} }, provenance: { version, dataSha256, inputSha256: [] } };
    const report = resultFiles(old, { title: "Classify", files: [{ name: "old.csv" }] })["report.html"];
    assert.match(report, /<h1>Classify · old\.csv.*Key numbers.*−12,346/s);
  });

  it("stay in one folder, and apart on a file system that ignores case", () => {
    const files = resultFiles({ ...result, plots: [], tables: { "../k": { a: [1] }, g: { a: [1] }, G: { a: [2] } } });
    assert.deepEqual(Object.keys(files).filter((name) => name.endsWith(".csv")), ["-k.csv", "g.csv", "G-2.csv"]);
  });

  it("come back unchanged from the ZIP", () => {
    const unpacked = Object.entries(unzipSync(resultToZip(result))).map(([name, bytes]) => [name, strFromU8(bytes)]);
    const withoutMark = Object.entries(resultFiles(result)).map(([name, text]) => [name, text.replace(/^\ufeff/, "")]);
    assert.deepEqual(unpacked, withoutMark);
  });
});

describe("an estimate", () => {
  it("is rounded to what its interval leaves known", () => {
    const cases = [
      [1243.96, 12.3, 133_000, "1,200", "12 to 130,000"],
      [0.047213, 0.0311, 0.0684, "0.047", "0.031 to 0.068"],
      [1000.2345, 1000.1, 1000.4, "1,000.23", "1,000.10 to 1,000.40"],
      [-0.0001, -5.23, 5.1, "0", "−5 to 5"],
      [5432.1, 4100, 6900, "5,400", "4,100 to 6,900"],
      [5.84, -0.44, 12.1, "6", "−0.4 to 12"],
      [3, 1, 6, "3", "1 to 6"],
      [2.345e-9, 2.1e-9, 2.6e-9, "2.35e-9", "2.1e-9 to 2.6e-9"],
      [17.77, 4.321, null, "18", "4.3 or more"],
    ];
    for (const [value, low, high, text, interval] of cases) {
      assert.deepEqual(formatEstimate(value, [low, high]), { text, interval });
    }
  });
});
