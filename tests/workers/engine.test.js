import assert from "node:assert/strict";
import { after, before, describe, it, mock } from "node:test";
import { InputError } from "../../core/errors.ts";
import { createEngine } from "../../workers/engine/create-engine.ts";
import { ENDLESS, inlineTables, preload, startJob, until } from "./probe-jobs.js";

function memoryStore() {
  const rows = [];
  return {
    rows,
    tasks: () => rows.reduce((sum, { batch }) => sum + batch.count, 0),
    load: (key) => rows.filter((row) => row.key === key).map((row) => row.batch),
    save: (key, batch) => rows.push({ key, batch }),
  };
}

describe("the engine", () => {
  let one, three;
  before(async () => {
    one = await createEngine({ workers: 1, preload, heapMegabytes: 96 });
    three = await createEngine({ workers: 3, preload });
  });
  after(() => Promise.all([one.close(), three.close()]));

  async function assertHealthy(engine) {
    await until(() => engine.status().busy === 0);
    assert.deepEqual((await startJob(engine, {}).result).tables, await inlineTables({}));
  }

  describe("gives the numbers of a single thread", () => {
    const shapes = {
      "one task": { tasks: 1 },
      "thousands of tiny tasks": { tasks: 20_000 },
      "hundreds of short stages": { tasks: 8, stages: 300 },
      "slow tasks with a large input": { tasks: 40, stages: 2, taskMilliseconds: 8, ballast: 100_000 },
    };
    for (const [name, params] of Object.entries(shapes)) {
      it(name, async () => {
        for (const engine of [one, three]) {
          const { tables, summary } = await startJob(engine, params).result;
          assert.deepEqual(tables, await inlineTables(params));
          assert.equal(summary.intact, true);
        }
      });
    }
  });

  it("spreads a stage over every worker, each of which prepares it once", async () => {
    const { summary } = await startJob(three, { tasks: 120, taskMilliseconds: 10 }).result;
    assert.equal(summary.preparations, 3);
  });

  describe("shares its workers", () => {
    it("with a short job that starts behind an endless one", async () => {
      const long = startJob(one, ENDLESS);
      await until(() => long.done() > 0);
      const short = { tasks: 4, stages: 30, taskMilliseconds: 2 };
      assert.deepEqual((await startJob(one, short, { owner: "bo" }).result).tables, await inlineTables(short));
      const before = long.done();
      await until(() => long.done() > before);
      await long.cancel();
    });

    it("with a short job, although one task holds every worker for ever", async () => {
      const long = startJob(one, { fault: "endless", faultIn: "task" });
      await until(() => one.status().busy === 1);
      const short = { tasks: 10, stages: 3, taskMilliseconds: 5 };
      for (const owner of ["bo", "ada"]) {
        assert.deepEqual((await startJob(one, short, { owner }).result).tables, await inlineTables(short));
      }
      await long.cancel();
    });

    it("while another job's own code never yields", async () => {
      const busy = startJob(one, { fault: "endless", faultIn: "end" });
      await until(() => busy.updates.at(-1)?.stage === "Finishing");
      await assertHealthy(one);
      const { params } = await one.call("checkRequest", [{ analysis: "probe", params: { seed: 4 } }]);
      assert.equal(params.seed, 4);
      await busy.cancel();
    });
  });

  describe("reports progress", () => {
    it("from the start of a stage to its end, with the time left and previews", async () => {
      const began = performance.now(), job = startJob(three, { tasks: 300, stages: 2, taskMilliseconds: 10 });
      await job.result;
      assert.ok(job.updates.length <= 2 + (performance.now() - began) / 95, "more than ten updates a second");
      for (const stage of ["Round 1", "Round 2"]) {
        const updates = job.updates.filter((update) => update.stage === stage);
        const counts = updates.map((update) => update.done);
        assert.deepEqual(counts, counts.toSorted((a, b) => a - b));
        assert.deepEqual([counts[0], counts.at(-1)], [0, 300]);
        assert.deepEqual([updates[0].secondsLeft, updates.at(-1).secondsLeft], [null, 0]);
        assert.ok(updates.some((update) => update.secondsLeft > 0));
      }
      assert.ok(job.updates.some(({ preview, done }) => preview?.tables.finished.count[0] === done));
    });

    it("with few previews where they are costly", async () => {
      const began = performance.now();
      const job = startJob(three, { tasks: 300, taskMilliseconds: 10, previewMilliseconds: 100 });
      await job.result;
      const previews = job.updates.filter((update) => update.preview).length;
      assert.ok(previews >= 1 && (previews - 1) * 100 <= 0.06 * (performance.now() - began), `${previews} previews`);
    });
  });

  describe("cancels", () => {
    const cases = {
      "between tasks": ENDLESS,
      "inside a task": { fault: "endless", faultIn: "task" },
      "a task that passes no checkpoint": { fault: "deaf", faultIn: "task" },
      "inside the job's own code": { fault: "endless", faultIn: "end" },
      "a job whose own code passes no checkpoint": { fault: "deaf", faultIn: "end" },
    };
    for (const [name, params] of Object.entries(cases)) {
      it(name, async () => {
        const job = startJob(one, params), reason = new Error("Enough.");
        await until(() => params.faultIn === "end" ? job.updates.at(-1)?.stage === "Finishing" : one.status().busy);
        assert.equal(await job.cancel(reason), reason);
        await assertHealthy(one);
      });
    }

    it("a job that has only just been started", async () => {
      assert.equal(await startJob(one, ENDLESS).cancel("Enough."), "Enough.");
      await assertHealthy(one);
    });
  });

  describe("fails a job alone", () => {
    const cases = [
      ["error", "start", { name: "TypeError", message: "The probe broke." }],
      ["error", "prepare", { message: "The probe broke." }],
      ["input", "task", (error) => error instanceof InputError && error.field === "fault"],
      ["heap", "start", /ran out of memory: one thread may hold 96 MB/],
      ["heap", "task", /ran out of memory/],
      ["heap", "end", /ran out of memory/],
    ];
    for (const [fault, faultIn, expected] of cases) {
      it(`on a fault of ${fault} in its ${faultIn}`, async () => {
        const params = { tasks: 30, taskMilliseconds: 10 }, bystander = startJob(one, params, { owner: "bo" });
        await assert.rejects(startJob(one, { fault, faultIn, faultAt: 3 }).result, expected);
        assert.deepEqual((await bystander.result).tables, await inlineTables(params));
      });
    }
  });

  it("ends a job at its time limit, and no other", async () => {
    const params = { tasks: 60, taskMilliseconds: 10 }, bystander = startJob(one, params, { owner: "bo" });
    const request = { analysis: "probe", params: { seed: 1, ...ENDLESS } };
    const running = one.run({ id: "late", owner: "ada", request, signal: AbortSignal.timeout(300), onProgress() {} });
    await assert.rejects(running, { name: "TimeoutError" });
    assert.deepEqual((await bystander.result).tables, await inlineTables(params));
    await assertHealthy(one);
  });

  describe("with a store of batches", () => {
    const params = { tasks: 150, stages: 2, taskMilliseconds: 6 };

    it("resumes on another number of workers, and computes only what is missing", async () => {
      const batches = memoryStore(), first = startJob(one, params, { batches });
      await until(() => batches.tasks() > 0);
      await first.cancel();
      // A batch that was saved twice must not count twice.
      const stored = batches.tasks(), before = three.status().tasksDone;
      batches.rows.push(batches.rows[0]);
      const second = startJob(three, params, { batches });
      assert.deepEqual((await second.result).tables, await inlineTables(params));
      assert.equal(three.status().tasksDone - before, 300 - stored);
      assert.ok(second.updates.every(({ done, total }) => done <= total));
    });

    it("finishes although they cannot be saved", async () => {
      const complaint = mock.method(console, "error", () => {});
      const batches = { load: () => [], save: () => assert.fail("The disk is full.") };
      const { tables } = await startJob(one, params, { batches }).result.finally(() => complaint.mock.restore());
      assert.deepEqual(tables, await inlineTables(params));
    });
  });

  it("answers a crowd of calls, and keeps an input error one", async () => {
    const calls = Array.from(
      { length: 50 },
      (_, seed) => one.call("checkRequest", [{ analysis: "probe", params: { seed } }]),
    );
    (await Promise.all(calls)).forEach(({ params }, seed) => assert.equal(params.seed, seed));
    await assert.rejects(one.call("checkRequest", [{ analysis: "probe", params: { tasks: "many" } }]), (error) => {
      return error instanceof InputError && error.field === "tasks";
    });
  });

  it("ends its jobs when it closes, and takes no more", async () => {
    const job = startJob(three, ENDLESS);
    await until(() => job.done() > 0);
    await three.close();
    await assert.rejects(job.result, /stopped/);
    await assert.rejects(startJob(three, {}).result, /stopped/);
  });
});
