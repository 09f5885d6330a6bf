// Each test has a Redis of its own, and mostly waits, so they run at once.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { createEngine } from "../../workers/engine/create-engine.ts";
import { QUEUE } from "../../workers/engine/redis/protocol.ts";
import { serveBatches } from "../../workers/engine/redis/remote-worker.ts";
import { startStipple, stipple } from "../support/command-line.js";
import { freePort, skip, startRedis, stop } from "../support/redis.js";
import { startServer } from "../support/server.js";
import { inlineTables, preload, startJob, until } from "./probe-jobs.js";

/** A Redis, and an engine and a worker to put behind it. All end with the test. */
async function openSite() {
  const parts = new AsyncDisposableStack(), server = parts.adopt(await startRedis(), (server) => server.close());
  const site = {
    ...server,
    serverLog: [],
    workerLog: [],
    async addEngine(redis = server.url) {
      const engine = await createEngine({ redis, preload, log: (line) => site.serverLog.push(line) });
      return parts.adopt(engine, () => engine.close());
    },
    addWorker(redis = server.url) {
      const stopping = new AbortController(), log = (line) => site.workerLog.push(line);
      const ended = serveBatches({ redis, workers: 1, preload, signal: stopping.signal, log });
      ended.catch(() => {});
      parts.defer(() => {
        stopping.abort();
        return ended.catch(() => {});
      });
      return ended;
    },
    defer: (action) => parts.defer(action),
    [Symbol.asyncDispose]: () => parts.disposeAsync(),
  };
  return site;
}

const has = (log, pattern) => log.some((line) => pattern.test(line));
const stageOf = (job) => job.updates.at(-1)?.stage ?? "";

async function assertComputes(engine, params = {}, options = {}) {
  assert.deepEqual((await startJob(engine, params, options).result).tables, await inlineTables(params));
}

/** `it`, for tests that start together once the first of them is due. */
function together(tests) {
  let running;
  for (const name of Object.keys(tests)) {
    it(name, () => {
      running ??= Object.fromEntries(
        Object.entries(tests).map(([name, test]) => [name, test().catch((error) => ({ error }))]),
      );
      return running[name].then((outcome) => outcome?.error && Promise.reject(outcome.error));
    });
  }
}

/** Each fault holds up a job under way, which says so and then goes on to the right numbers. */
async function outlast(faults) {
  await using site = await openSite();
  const engine = await site.addEngine(), params = { tasks: 100 * faults.length, taskMilliseconds: 20 };
  site.addWorker();
  const job = startJob(engine, params),
    commands = async () =>
      Number(
        (await site.redis.info("commandstats")).matchAll(/calls=(\d+)/g).reduce(
          (sum, [, calls]) => sum + Number(calls),
          0,
        ),
      );
  for (const [fault, cause, refuses] of faults) {
    const before = job.done();
    await until(() => job.done() > before);
    const end = await site.faults[fault]();
    await until(() => stageOf(job).includes("waiting for Redis") && cause.test(stageOf(job)));
    await until(() => has(site.serverLog, cause) && has(site.workerLog, cause));
    if (refuses) {
      const sent = await commands();
      await sleep(1500);
      assert.ok(await commands() - sent < 150, `retries pause under ${fault}`);
    }
    await end();
    await until(() => !stageOf(job).includes("waiting for Redis"));
  }
  assert.deepEqual((await job.result).tables, await inlineTables(params));
  assert.ok(has(site.serverLog, /is back/) && has(site.workerLog, /is back/));
}

describe("whatever Redis does", { skip }, () => {
  together({
    "work outlasts READONLY and MISCONF, and retries pause": () =>
      outlast([["readOnly", /READONLY|UNBLOCKED/, true], ["failToSave", /MISCONF/, true]]),

    "work outlasts a Redis that freezes": () => outlast([["freeze", /no answer in 5 seconds/]]),

    async "a worker with one free client slot is not counted, and computes once there are more"() {
      await using site = await openSite();
      const engine = await site.addEngine();
      const clients = Number((await site.redis.info("clients")).match(/connected_clients:(\d+)/)[1]);
      await site.redis.config("SET", "maxclients", clients + 1);
      site.addWorker();
      await until(() => has(site.workerLog, /Waiting for Redis.*max number of clients/));
      assert.deepEqual([has(site.workerLog, /is ready/), engine.status().workers], [false, 0]);
      await site.redis.config("SET", "maxclients", 100);
      await assertComputes(engine);
      assert.ok(has(site.workerLog, /is ready/));
    },

    async "an account without the dangerous commands works, and one without scripts is told so"() {
      await using site = await openSite();
      const account = async (name, ...rules) => {
        await site.redis.acl("SETUSER", name, "on", ">word", "~stipple:*", "+@all", ...rules);
        return `redis://${name}:word@127.0.0.1:${site.port}`;
      };
      const managed = await account("managed", "-@dangerous");
      site.addWorker(managed);
      await assertComputes(await site.addEngine(managed), { ballast: 10_000 });
      assert.deepEqual(await site.redis.acl("LOG"), []);
      await assert.rejects(site.addWorker(await account("meek", "-@scripting")), /Cannot use Redis.*NOPERM/);
    },

    async "a full Redis fails the job that it has no room for, and no other"() {
      await using site = await openSite();
      const engine = await site.addEngine(), small = { tasks: 150, taskMilliseconds: 20 };
      site.addWorker();
      await site.redis.config("SET", "maxmemory", "6mb");
      const other = startJob(engine, small, { owner: "bo" });
      await until(() => other.done() > 0);
      await assert.rejects(
        startJob(engine, { ballast: 1_000_000 }).result,
        /no memory left for this job's data \(7\.6/,
      );
      assert.deepEqual((await other.result).tables, await inlineTables(small));
    },

    async "a job ends with the cause when Redis fills in the middle of a batch, or has no room for its outputs"() {
      await using site = await openSite();
      const engine = await site.addEngine();
      site.addWorker();
      const job = startJob(engine, { tasks: 1, fault: "endless", faultIn: "task" });
      await until(async () => await site.redis.llen(`stipple:${QUEUE}:active`) === 1);
      await site.faults.fill();
      await assert.rejects(job.result, /Redis has no memory left/);
      await site.redis.config("SET", "maxmemory", "6mb");
      await assert.rejects(startJob(engine, { tasks: 1, outputBytes: 8e6 }).result, /Redis has no memory left/);
      await assertComputes(engine);
    },

    async "serve and worker start while writes are held, say so in JSON, outlive SIGHUP and stop on SIGTERM"() {
      await using site = await openSite();
      await site.faults.holdWrites();
      const worker = startStipple(["worker", "--redis", site.url, "--workers", "1"], { stderr: "piped" });
      site.defer(() => stop(worker));
      let said = "";
      const heard = worker.stderr.pipeThrough(new TextDecoderStream())
        .pipeTo(new WritableStream({ write: (text) => void (said += text) }));
      const served = await startServer({ flags: ["--redis", site.url] });
      site.defer(() => served.close());
      const ada = served.addUser("ada");
      const { id } = await ada.submit({ analysis: "classify", dataset: "redwood", params: { simulations: 9999 } });
      await ada.reaches(id, ({ progress }) => /waiting for Redis: no answer/.test(progress.stage));
      await until(() => /Waiting for Redis.*no answer/.test(said));
      assert.ok(served.logLines().some(({ message }) => /Waiting for Redis.*no answer/.test(message)));
      for (const child of [worker, served.output.child]) child.kill("SIGHUP");
      await ada.expect(200, "GET", "/healthz");
      assert.deepEqual([(await stop(worker, "SIGTERM")).code, await served.stop()], [0, 0]);
      await heard;
      for (const log of [said.trim().split("\n").map((line) => JSON.parse(line)), served.logLines()]) {
        assert.equal(log.findLast(({ signal }) => signal).signal, "SIGTERM");
      }
    },
  });

  it("a URL with a path that is no database gets a plain message", async () => {
    const { code, stderr } = await stipple(["worker", "--redis", `redis://127.0.0.1:${freePort()}/abc`]);
    assert.deepEqual([code, stderr.trim().split("\n").length], [2, 1]);
    assert.match(stderr, /number of a database/);
  });
});
