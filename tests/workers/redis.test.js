import assert from "node:assert/strict";
import { after, afterEach, before, describe, it } from "node:test";
import { Redis } from "ioredis";
import { runAnalysis } from "../../core/run.ts";
import { createEngine } from "../../workers/engine/create-engine.ts";
import { leave, meet, newMember } from "../../workers/engine/redis/presence.ts";
import { QUEUE } from "../../workers/engine/redis/protocol.ts";
import { dataFile } from "../support/analysis.js";
import { startDeno, startStipple, stipple } from "../support/command-line.js";
import { skip, startRedis, stop } from "../support/redis.js";
import { startServer } from "../support/server.js";
import { ENDLESS, inlineTables, preload, startJob, until } from "./probe-jobs.js";

describe("workers behind Redis", { skip }, () => {
  const password = "s3cret-word", workers = new Set(), logged = [];
  let server, url, port, redis, engine;

  async function addWorker(threads, start) {
    const expected = engine.status().workers + threads;
    const worker = start?.() ?? startDeno([import.meta.resolve("./probe-worker.js"), url, `${threads}`]);
    workers.add(worker);
    await until(() => engine.status().workers === expected);
    return worker;
  }

  async function stopWorkers() {
    await Promise.all([...workers].map((worker) => stop(worker, "SIGTERM")));
    workers.clear();
    await until(() => engine.status().workers === 0);
  }

  const activeBatches = () => redis.llen(`stipple:${QUEUE}:active`);

  before(async () => {
    server = await startRedis({ password });
    ({ url, port, redis } = server);
    engine = await createEngine({ redis: url, preload, log: (message) => logged.push(message) });
  });

  after(async () => {
    await Promise.all([...workers].map((worker) => stop(worker)));
    await engine?.close();
    await server.close();
  });

  afterEach(() => until(async () => (await redis.keys("stipple:job:*")).length === 0));

  it("holds a job, and says why, until `stipple worker` comes and gives the numbers of a single thread", async () => {
    const data = dataFile("redwood.csv"), params = { window: [0, 1, -1, 0], simulations: 199, seed: 5 };
    const job = startJob(engine, params, { analysis: "classify", data });
    await until(() => /no worker is connected/.test(job.updates.at(-1)?.stage));
    const worker = await addWorker(
      2,
      () => startStipple(["worker", "--redis", url, "--workers", "2"], { stderr: "null" }),
    );
    assert.deepEqual(await job.result, await runAnalysis({ analysis: "classify", data, params }));
    assert.equal((await stop(worker, "SIGTERM")).code, 0);
    await stopWorkers();
    assert.deepEqual([...new Set(logged)], [
      "A worker with 2 threads has joined.",
      "A worker with 2 threads has gone.",
    ]);
  });

  it("shares a job between processes, and sends a dataset to each once, however many stages use it", async () => {
    await addWorker(2);
    await addWorker(1);
    const params = { tasks: 30, stages: 4, taskMilliseconds: 10, ballast: 500_000 }, bytes = 8 * params.ballast;
    await redis.config("RESETSTAT");
    const job = startJob(engine, params), { tables, summary } = await job.result;
    const traffic = await redis.info("stats");
    const copies = (way) => Math.round(traffic.match(`total_net_${way}_bytes:(\\d+)`)[1] / bytes);
    assert.deepEqual([copies("input"), copies("output")], [1, 2]);
    assert.deepEqual(tables, await inlineTables(params));
    assert.equal(summary.intact, true);
    assert.ok(job.updates.some(({ done, total }) => done > 0 && done < total));
  });

  it("stops the remote threads when a job is cancelled", async () => {
    const job = startJob(engine, { fault: "endless", faultIn: "task", tasks: 1 });
    await until(async () => await activeBatches() === 1);
    assert.equal(await job.cancel("Enough."), "Enough.");
    await until(async () => await activeBatches() === 0);
  });

  it("finishes a short job behind an endless one", async () => {
    const long = startJob(engine, ENDLESS);
    await until(() => long.done() > 0);
    assert.deepEqual((await startJob(engine, {}, { owner: "bo" }).result).tables, await inlineTables({}));
    await long.cancel();
  });

  it("brings back the reason for which a task failed", async () => {
    await assert.rejects(startJob(engine, { fault: "input", faultIn: "task" }).result, { name: "InputError" });
    await assert.rejects(startJob(engine, { fault: "heap", faultIn: "task" }).result, /ran out of memory/);
  });

  it("loses no job when Redis restarts with nothing saved", async () => {
    const params = { tasks: 400, taskMilliseconds: 10, ballast: 10_000 }, job = startJob(engine, params);
    await until(() => job.done() > 0);
    await server.kill();
    await until(() => logged.some((message) => /Lost Redis/.test(message)));
    await server.start();
    assert.deepEqual((await job.result).tables, await inlineTables(params));
    assert.ok(logged.every((message) => !message.includes(password)));
  });

  it("redoes the batches of a worker that is killed, and of one that is stopped", async () => {
    await until(() => engine.status().workers === 3);
    const params = { tasks: 9, taskMilliseconds: 600 }, job = startJob(engine, params), [first, second] = workers;
    await until(async () => await activeBatches() === 3);
    await Promise.all([stop(first), stop(second, "SIGTERM")]);
    workers.add(startDeno([import.meta.resolve("./probe-worker.js"), url, "3"]));
    assert.deepEqual((await job.result).tables, await inlineTables(params));
    await stopWorkers();
  });

  it("turns away a worker of another version", async () => {
    const otherUrl = `${url}/1`, other = new Redis(otherUrl), elder = { ...newMember("server"), build: "0.0.1" };
    const heartbeat = setInterval(() => meet(other, elder), 500);
    try {
      await meet(other, elder);
      const { code, stderr } = await stipple(["worker", "--redis", otherUrl, "--workers", "1"]);
      assert.equal(code, 2);
      assert.match(stderr, /the server is Stipple 0\.0\.1/);
    } finally {
      clearInterval(heartbeat);
      await leave(other, elder);
      other.disconnect();
    }
  });

  it("counts no thread of such a worker, and says so in the server's log", async () => {
    const elder = { ...newMember("worker", 8), build: "0.0.1" };
    await until(() => meet(redis, elder).then(() => logged.some((line) => /Stipple 0\.0\.1 gets no work/.test(line))));
    assert.equal(engine.status().workers, 0);
    await leave(redis, elder);
  });

  it("gives `stipple serve --redis` the library's numbers, with progress and cancel", async () => {
    const served = await startServer({ flags: ["--redis", `${url}/2`] });
    workers.add(startStipple(["worker", "--workers", "1"], { env: { STIPPLE_REDIS: `${url}/2` }, stderr: "null" }));
    try {
      const ada = served.addUser("ada"), data = dataFile("cells.csv"), { id: dataset } = await ada.upload(data);
      const long = await ada.submit({ analysis: "classify", dataset, params: { simulations: 99_999 } });
      await ada.reaches(long.id, ({ progress }) => progress.done > 0);
      await ada.post(`/api/jobs/${long.id}/cancel`);
      assert.equal((await ada.finished(long.id)).state, "cancelled");
      const params = { simulations: 99, seed: 2 }, { id } = await ada.submit({ analysis: "classify", dataset, params });
      const { summary, tables } = await ada.result(id),
        inline = await runAnalysis({ analysis: "classify", data, params });
      assert.deepEqual([summary, tables], [inline.summary, inline.tables]);
    } finally {
      await Promise.all([served.close(), stopWorkers()]);
    }
  });

  it("refuses to start on a Redis that it cannot use, and keeps the password out of the reason", async () => {
    await assert.rejects(createEngine({ redis: `redis://:wrong-word@127.0.0.1:${port}` }), ({ message }) => {
      return /Cannot use Redis at 127\.0\.0\.1:\d+: WRONGPASS/.test(message) && !message.includes("wrong-word");
    });
    await assert.rejects(createEngine({ redis: `127.0.0.1:${port}` }), { name: "InputError" });
  });
});

describe("a connection to something that is not Redis", () => {
  it("is given up when no answer comes", async () => {
    using silent = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    await assert.rejects(
      createEngine({ redis: `redis://127.0.0.1:${silent.addr.port}` }),
      /Cannot use Redis at .*no answer in/,
    );
  });
});
