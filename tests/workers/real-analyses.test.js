import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { runAnalysis } from "../../core/run.ts";
import { createEngine } from "../../workers/engine/create-engine.ts";
import { dataFile } from "../support/analysis.js";
import { startJob } from "./probe-jobs.js";

const [cells, redwood, small, large] = ["cells", "redwood", "matsushiro-small", "matsushiro-large"]
  .map((name) => dataFile(`${name}.csv`));

/** A task that kept state between its numbers, or whose input did not survive the trip, would show here. */
const CASES = [
  ["classify", redwood, { statistics: ["ag", "G", "F", "L", "pcf"], simulations: 39, window: "convex-hull" }],
  ["power", undefined, { model: { name: "inhibition", n: 30, radius: 0.05 }, trials: 20, simulations: 39 }],
  ["fit-cluster", redwood, { model: "thomas", bootstrap: 20, simulations: 19 }],
  ["fit-potential", cells, { potential: "gaussian", bootstrap: 0, effort: 0.25 }],
  ["fit-intensity", large, { period: [0, 710], maxTerms: 2, bootstrap: 19 }, [small]],
  ["batch", cells, { params: { simulations: 19 } }, [redwood]],
];

describe("three workers give the result of a single thread", () => {
  let engine;
  before(async () => engine = await createEngine({ workers: 3 }));
  after(() => engine.close());

  for (const [analysis, data, params, inputs] of CASES) {
    it(`for ${analysis}`, async () => {
      const before = engine.status().tasksDone,
        pooled = await startJob(engine, params, { analysis, data, inputs }).result;
      assert.deepEqual(pooled, await runAnalysis({ analysis, data, inputs, params: { seed: 1, ...params } }));
      assert.ok(engine.status().tasksDone > before, "no task went to a worker");
    });
  }
});
