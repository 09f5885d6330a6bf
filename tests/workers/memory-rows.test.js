import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { analyses } from "../../core/registry.ts";
import { checkRequest, runAnalysis } from "../../core/run.ts";
import { JOBS } from "../../tools/bench/rows/memory.ts";
import { tableFile } from "../../tools/validation/notebook.ts";

describe("estimates of memory", () => {
  it("are measured for every analysis", () => {
    const measured = new Set(Object.keys(JOBS).map((job) => job.split(":")[0]));
    assert.deepEqual(analyses.map(({ name }) => name).filter((name) => !measured.has(name)), []);
  });

  it("know the size of a batch's result, on which its memory depends, within a factor of two", async () => {
    const column = (cell) => Array.from({ length: 3000 }, (_, i) => cell(i));
    const [x, y] = [Math.SQRT2, Math.PI].map((step) => column((i) => (i * step % 1).toFixed(7)));
    const data = tableFile({ x, y, image: column((i) => `g${i % 3}`) });
    const settings = { graph: { graph: "delaunay" }, dendrogram: {}, curve: { statistic: "G" }, density: {} };
    for (const [analysis, params] of Object.entries(settings)) {
      const request = { analysis: "batch", data, params: { groupBy: "image", analysis, params, window: [0, 1, 0, 1] } };
      const ratio = (await checkRequest(request)).cost.resultBytes / JSON.stringify(await runAnalysis(request)).length;
      assert.ok(ratio > 0.5 && ratio < 2, `${analysis}: ${ratio}`);
    }
  });
});
