import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runAnalysis } from "../../core/run.ts";
import { SoloHost } from "../../workers/engine/solo-host.ts";
import { inlineTables, preload } from "./probe-jobs.js";

async function runSolo(workers, params, options) {
  const host = new SoloHost({ admit: () => workers, onProgress() {}, preload, heapMegabytes: 96, ...options });
  return await runAnalysis({ analysis: "probe", params: { seed: 1, ...params } }, host).finally(() => host.close());
}

describe("the host of a single job", () => {
  const cases = [
    ["stays on its own thread with one worker", 1, { tasks: 50, taskMilliseconds: 10 }, 1],
    ["starts no worker for a tiny job", 4, { tasks: 20 }, 1],
    ["sends a stage of few tasks to its workers whole", 2, { tasks: 4, taskMilliseconds: 100 }, 2],
  ];
  for (const [name, workers, params, threads] of cases) {
    it(name, async () => {
      const { tables, summary } = await runSolo(workers, params);
      assert.deepEqual(tables, await inlineTables(params));
      assert.equal(summary.preparations, threads);
    });
  }

  const longJobs = {
    "hands the rest of a long stage to its workers": (scale) => ({ tasks: 200 * scale, taskMilliseconds: 10 }),
    "turns to its workers when short stages add up": (scale) => ({
      tasks: 10,
      stages: 25 * scale,
      taskMilliseconds: 8,
    }),
  };
  for (const [name, paramsAt] of Object.entries(longJobs)) {
    it(name, async () => {
      // It computes while they start, so on a loaded machine it may be done before they are ready.
      for (const scale of [1, 4, 16]) {
        const params = paramsAt(scale), { tables, summary } = await runSolo(2, params);
        assert.deepEqual(tables, await inlineTables(params));
        if (summary.preparations > (params.stages ?? 1)) return;
      }
      assert.fail("No worker took part.");
    });
  }

  it("starts no worker that would take longer to start than it saves", async () => {
    const { summary } = await runSolo(2, { tasks: 8, taskMilliseconds: 200 }, { startMilliseconds: 60_000 });
    assert.equal(summary.preparations, 1);
  });

  it("ends the job when a worker runs out of memory", async () => {
    const running = runSolo(2, { tasks: 2, fault: "heap", faultIn: "task" });
    await assert.rejects(running, { name: "Interrupted", message: /ran out of memory/ });
  });
});
