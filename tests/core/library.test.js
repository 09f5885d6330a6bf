import assert from "node:assert/strict";
import { describe, it } from "node:test";
import * as stipple from "../../core/mod.ts";
import { dataFile, textFile } from "../support/analysis.js";

const redwood = { analysis: "classify", data: dataFile("redwood.csv"), params: { window: [0, 1, -1, 0], seed: 1 } };

describe("the library", () => {
  it("keeps every export that has been released", () => {
    const names = ["InputError", "VERSION", "analyse", "listAnalyses", "plotToSvg", "resultToReport", "tableToCsv"];
    assert.deepEqual(names.filter((name) => !(name in stipple)), []);
  });

  it("goes from a file to a verdict, a table, a figure and a report", async () => {
    const seen = [];
    const result = await stipple.analyse(redwood, { onProgress: (progress) => seen.push(progress) });
    assert.match(result.headline, /^Clustered \(p = 0\.001\)/);
    assert.ok(seen.some(({ done, total }) => done === 999 && total === 999));
    assert.equal(result.provenance.version, stipple.VERSION);
    assert.match(stipple.tableToCsv(result.tables["curve-L"]), /r,observed/);
    assert.match(stipple.plotToSvg(result.plots[0], result.tables), /<svg /);
    assert.ok(stipple.resultToReport(result).includes("Clustered (p = 0.001)"));
  });

  it("stops when onProgress throws", async () => {
    const onProgress = () => {
      throw new Error("Enough.");
    };
    await assert.rejects(stipple.analyse(redwood, { onProgress }), /Enough/);
  });

  it("rejects bad input with an InputError that names the field", async () => {
    const request = { analysis: "graph", data: textFile("x,y\n0,0\n3,4\n3,5\n"), params: { graph: "tree" } };
    await assert.rejects(
      stipple.analyse(request),
      (error) => error instanceof stipple.InputError && error.field === "graph",
    );
  });
});
