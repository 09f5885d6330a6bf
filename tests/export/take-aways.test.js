import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { tableToCsv } from "../../core/export/csv.ts";
import { resultFiles } from "../../core/export/files.ts";
import { resultToReport } from "../../core/export/report.ts";
import { resultToZip } from "../../core/export/zip.ts";
import { column, gallery } from "../figures/gallery.js";

const result = {
  ...gallery,
  analysis: "classify",
  params: { simulations: 999, seed: 424242 },
  headline: "Clustered (p = 0.001).",
  summary: { logLikelihood: -12345.678, sigma: 0.0123456 },
  warnings: ["The window was estimated."],
  labels: { summary: { sigma: { title: "Cluster size", unit: "µm" } }, tables: { curve: { title: "The curve" } } },
  methods: { text: "We tested it.", references: ["Ripley (1977)."] },
  provenance: { version: "9.9.9", dataSha256: "ab".repeat(32), inputSha256: ["cd".repeat(32)] },
};

describe("the report", () => {
  it("holds the whole result, in the order in which it is read", () => {
    const report = resultToReport(result);
    const parts = [
      "<h1>Clustered",
      "was estimated",
      "<svg",
      "−12,345.68",
      "0.01235 µm",
      "<h3>The curve",
      "We tested it.",
      "Ripley (1977).",
    ];
    const places = [...parts, "simulations", "9.9.9", "424242", "ab".repeat(32), "cd".repeat(32)].map((part) =>
      report.indexOf(part)
    );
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
    assert.equal(files["methods.txt"], "We tested it.\n\nRipley (1977).\n");
    assert.deepEqual(JSON.parse(files["provenance.json"]), {
      analysis: "classify",
      params: result.params,
      ...result.provenance,
    });
    assert.deepEqual(JSON.parse(files["result.json"]).tables, result.tables);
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
