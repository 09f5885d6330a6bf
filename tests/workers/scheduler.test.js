import assert from "node:assert/strict";
import { afterEach, beforeEach, describe, it, mock } from "node:test";
import { fc } from "../packages/fast-check.js";
import { Backlog } from "../../workers/engine/backlog.ts";
import { Scheduler } from "../../workers/engine/scheduler.ts";
import { assertBetween } from "../support/assertions.js";

describe("a backlog", () => {
  it("hands out every missing task exactly once, however batches are cut short and reordered", async () => {
    const stored = fc.array(fc.boolean(), { minLength: 1, maxLength: 300, size: "max" });
    const choices = fc.array(fc.nat(), { minLength: 8 });
    const property = fc.property(
      stored,
      fc.nat(20),
      fc.integer({ min: 1, max: 8 }),
      choices,
      (have, from, slots, dice) => {
        const done = have.flatMap((isDone, start) => isDone && start % 5 === 0 ? [{ start, count: 1 }] : []);
        const backlog = new Backlog(from, have.length, done), claims = [], computed = [];
        for (let turn = 0; !backlog.finished; turn++) {
          while (claims.length < slots && backlog.hasUnclaimed) claims.push(backlog.claim(slots));
          const die = dice[turn % dice.length], [claim] = claims.splice(die % claims.length, 1);
          const count = 1 + die % claim.count;
          for (let i = 0; i < count; i++) computed.push(claim.start + i);
          backlog.settle(claim, { count, milliseconds: die % 7 });
        }
        const missing = [...have.keys()].filter((task) => task >= from && !done.some(({ start }) => start === task));
        assert.deepEqual(computed.sort((a, b) => a - b), missing);
        assert.deepEqual([claims, backlog.hasUnclaimed], [[], false]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("the scheduler, on a simulated clock", () => {
  let now, inFlight, ending;

  beforeEach(() => {
    [now, inFlight, ending] = [0, [], new AbortController()];
    mock.method(performance, "now", () => now);
  });
  afterEach(() => {
    ending.abort();
    mock.restoreAll();
  });

  /** Its batches are of one task, and a stage's input is the time that each takes. */
  function scheduler(slots, { withSpares = false } = {}) {
    const compute = ({ packed: milliseconds }, { start }) =>
      new Promise((resolve) => {
        inFlight.push({ end: now + milliseconds, finish: () => resolve({ start, count: 1, milliseconds }) });
      });
    return new Scheduler({ workers: slots, slots, compute }, withSpares ? { compute } : undefined);
  }

  function startJob(shared, owner, { milliseconds = 40, tasks = 1e6, stages = 1 } = {}) {
    const execute = shared.admit(owner, ending.signal), job = { had: 0 };
    (async () => {
      for (let i = 0; i < stages; i++) {
        await execute(milliseconds, new Backlog(0, tasks), () => job.had += milliseconds);
      }
      job.endedAt = now;
    })().catch(() => {});
    return job;
  }

  async function advance(milliseconds) {
    for (const end = now + milliseconds; now < end;) {
      const next = inFlight.sort((a, b) => a.end - b.end).shift();
      now = next.end;
      next.finish();
      for (let i = 0; i < 10; i++) await null;
    }
  }

  for (const slots of [1, 2, 4]) {
    it(`shares ${slots} slots evenly between owners, however many jobs and whatever tasks they have`, async () => {
      const shared = scheduler(slots), many = [1, 2, 3].map(() => startJob(shared, "ada"));
      const slow = startJob(shared, "bo", { milliseconds: 1000 }), quick = startJob(shared, "cy", { milliseconds: 5 });
      await advance(30_000);
      const third = slots * now / 3;
      for (const job of [slow, quick]) assertBetween(job.had / third, 0.9, 1.1, "an owner's share");
      for (const job of many) assertBetween(job.had / (third / 3), 0.9, 1.1, "a job's share");
    });
  }

  it("gives a latecomer its share, and no more for having come late", async () => {
    const shared = scheduler(1), early = startJob(shared, "ada");
    await advance(60_000);
    const before = early.had, late = startJob(shared, "bo");
    await advance(10_000);
    assertBetween(late.had, 5000, 5600);
    assertBetween(early.had - before, 4400, 5000);
  });

  it("does not make each of many short stages wait for another's long task", async () => {
    const shared = scheduler(2);
    startJob(shared, "ada", { milliseconds: 1000 });
    await advance(5000);
    const began = now, short = startJob(shared, "bo", { milliseconds: 5, tasks: 2, stages: 200 });
    await advance(10_000);
    assertBetween(short.endedAt - began, 2000, 3100);
  });

  describe("with spare threads", () => {
    const HOUR = 3_600_000;

    it("lends none while batches are short", async () => {
      const shared = scheduler(2, { withSpares: true });
      for (const owner of ["ada", "bo", "cy", "di"]) startJob(shared, owner);
      for (let i = 0; i < 100; i++) {
        await advance(40);
        assert.equal(inFlight.length, 2);
      }
    });

    it("ends a two-second job in two seconds, behind tasks of an hour", async () => {
      const shared = scheduler(2, { withSpares: true });
      for (let i = 0; i < 4; i++) startJob(shared, "ada", { milliseconds: HOUR });
      now = 1000;
      const short = startJob(shared, "bo", { milliseconds: 20, tasks: 10, stages: 10 });
      assert.equal(inFlight.length, 4, "two workers, and one spare for each owner");
      await advance(2000);
      assert.equal(short.endedAt, 3000);
    });

    it("makes a long job wait for its turn after ten seconds", async () => {
      const shared = scheduler(1, { withSpares: true });
      startJob(shared, "ada", { milliseconds: HOUR });
      now = 1000;
      const long = startJob(shared, "bo");
      await advance(10_000);
      assert.deepEqual([long.had, inFlight.length], [10_000, 1]);
    });
  });
});
