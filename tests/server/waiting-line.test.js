import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { WaitingLine } from "../../workers/queue/waiting-line.ts";

/** Each job is written as its id, whose first letter is its owner. */
function lineOf(jobs, { runningJobs = 4, slots = 4 } = {}) {
  const line = new WaitingLine({ runningJobs, memoryBytes: 1000 }, slots);
  for (const job of jobs) {
    const { id, ...rest } = typeof job === "string" ? { id: job } : job;
    line.add({ id, owner: id[0], memoryBytes: 1, suspect: false, ...rest });
  }
  return line;
}

function admitAll(line, withSuspects = true) {
  const admitted = [];
  for (let job; (job = line.admit(withSuspects));) admitted.push(job);
  return admitted;
}

const large = (id, memoryBytes) => ({ id, memoryBytes });
const ids = (jobs) => jobs.map(({ id }) => id);

describe("the waiting line", () => {
  it("does not make one user wait for another's 500 jobs", () => {
    const line = lineOf(Array.from({ length: 500 }, (_, i) => `a${i}`));
    const running = admitAll(line);
    assert.deepEqual(ids(running), ["a0", "a1", "a2", "a3"]);
    for (const id of ["b0", "b1"]) line.add({ id, owner: "b", memoryBytes: 1 });
    assert.deepEqual([...line.positions().keys()].slice(0, 5), ["b0", "a4", "b1", "a5", "a6"]);
    assert.deepEqual(ids(admitAll(line)), ["b0"]);
    for (const job of running.slice(0, 2)) line.release(job);
    assert.deepEqual(ids(admitAll(line)), ["b1"]);
  });

  it("lets small jobs, but no large one, pass a job that waits for memory", () => {
    const line = lineOf([large("a0", 600), large("b0", 900), large("c0", 100), "d0", "b1"]);
    const running = admitAll(line);
    assert.deepEqual(ids(running), ["a0", "b1", "d0"]);
    for (const job of running) line.release(job);
    assert.deepEqual(ids(admitAll(line)).sort(), ["b0", "c0"]);
  });

  it("does not let one user's large jobs keep the memory from another's", () => {
    const line = lineOf([large("a0", 600), large("a1", 600), large("a2", 100)]);
    assert.deepEqual(ids(admitAll(line)), ["a0"]);
    line.add({ id: "b0", owner: "b", memoryBytes: 300 });
    assert.deepEqual(ids(admitAll(line)), ["b0"]);
  });

  it("frees the claim on memory of a job that is cancelled", () => {
    const line = lineOf([large("a0", 600), large("b0", 900), large("c0", 100)]);
    assert.deepEqual(ids(admitAll(line)), ["a0"]);
    line.remove("b", "b0");
    assert.deepEqual(ids(admitAll(line)), ["c0"]);
  });

  it("starts the suspects of a crash late, and one at a time", () => {
    const line = lineOf([{ id: "a0", suspect: true }, { id: "b0", suspect: true }, "a1"]);
    assert.deepEqual(ids(admitAll(line, false)), ["a1"]);
    const [suspect, ...others] = admitAll(line);
    assert.deepEqual([suspect.id, others], ["b0", []]);
    line.release(suspect);
    assert.deepEqual(ids(admitAll(line)), ["a0"]);
  });

  it("starts every job exactly once, within the limits", async () => {
    const job = fc.record({ owner: fc.constantFrom(..."abc"), memoryBytes: fc.nat(1000), suspect: fc.boolean() });
    const property = fc.property(fc.array(job, { maxLength: 40 }), fc.gen(), (jobs, choose) => {
      const line = lineOf(jobs.map((job, i) => ({ ...job, id: job.owner + i })), { runningJobs: 2 });
      const running = admitAll(line), ended = new Set();
      while (running.length > 0) {
        assert.ok(running.reduce((sum, job) => sum + (job.memoryBytes > 20 ? job.memoryBytes : 0), 0) <= 1000);
        assert.ok([...Map.groupBy(running, (job) => job.owner).values()].every(({ length }) => length <= 2));
        assert.equal(ended.size + running.length + line.positions().size, jobs.length);
        const [next] = running.splice(choose(fc.nat) % running.length, 1);
        ended.add(next.id);
        line.release(next);
        running.push(...admitAll(line));
      }
      assert.equal(ended.size, jobs.length);
    });
    await fc.assert(property, { seed: 1 });
  });
});
