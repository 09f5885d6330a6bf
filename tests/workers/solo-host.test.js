import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runAnalysis } from "../../core/analyses/run-analysis.ts";
import { SoloHost } from "../../workers/solo-host.ts";
import { inlineTables, preload } from "./probe-jobs.js";

async function runSolo(workers, params) {
  const host = new SoloHost({ admit: () => workers, onProgress() {}, preload, heapMegabytes: 96 });
  return await runAnalysis({ analysis: "probe", params: { seed: 1, ...params } }, host).finally(() => host.close());
}

describe("the host of a single job", () => {
  const cases = [
    ["stays on its own thread with one worker", 1, { tasks: 50, taskMilliseconds: 10 }, 1],
    ["starts no worker for a tiny job", 4, { tasks: 20 }, 1],
    ["hands the rest of a long stage to its workers", 2, { tasks: 200, taskMilliseconds: 10 }, 3],
    ["sends a stage of few tasks to its workers whole", 2, { tasks: 4, taskMilliseconds: 100 }, 2],
  ];
  for (const [name, workers, params, threads] of cases) {
    it(name, async () => {
      const { tables, summary } = await runSolo(workers, params);
      assert.deepEqual(tables, await inlineTables(params));
      assert.equal(summary.preparations, threads);
    });
  }

  it("turns to its workers when short stages add up", async () => {
    const params = { tasks: 10, stages: 20, taskMilliseconds: 8 }, { tables, summary } = await runSolo(2, params);
    assert.deepEqual(tables, await inlineTables(params));
    assert.ok(summary.preparations > params.stages);
  });

  it("ends the job when a worker runs out of memory", async () => {
    const running = runSolo(2, { tasks: 2, fault: "heap", faultIn: "task" });
    await assert.rejects(running, { name: "Interrupted", message: /ran out of memory/ });
  });
});
