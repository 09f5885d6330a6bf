import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { unzipSync } from "fflate";
import { encodeEvent, EventChannel } from "../../routes/event-channel.ts";
import { dataFile, run, textFile } from "../support/analysis.js";
import { metric, readEvents, until } from "../support/api-client.js";
import { eventsUntil, heldJob, quickJob, useServer } from "./test-server.js";

const step = (done, preview) => ({ stage: "Working", done, total: 100, secondsLeft: 3, preview });

describe("jobs", () => {
  const server = useServer();
  const hold = async () => await server.held((await server.alice.submit(heldJob())).id);

  it("gives a job a seed, and the result that the library gives for that seed", async () => {
    const job = await server.alice.submit({ analysis: "classify", dataset: "redwood", params: { simulations: 39 } });
    const direct = await run("classify", { ...dataFile("redwood.csv"), name: job.dataset.name }, {
      ...job.params,
      window: [0, 1, -1, 0],
    });
    assert.ok(Number.isInteger(job.params.seed));
    assert.deepEqual(await server.alice.result(job.id), direct);
    assert.equal((await server.bob.job(job.id)).headline, direct.headline);
  });

  it("refuses a bad job at submission, points at the field, and stores nothing", async () => {
    const before = (await server.alice.get("/api/jobs")).body.total;
    const refusals = [
      [{ analysis: "guess", dataset: "cells" }, 400, "analysis"],
      [{ dataset: "cells" }, 400, "analysis"],
      [{ analysis: "classify" }, 400, "dataset"],
      [{ analysis: "classify", dataset: "none" }, 404, "dataset"],
      [{ analysis: "classify", dataset: "cells", params: { simulations: -1 } }, 400, "simulations"],
      [{ analysis: "classify", dataset: "cells", params: { simulation: 99 } }, 400, "simulation"],
      [{ analysis: "classify", dataset: "cells", params: { simulations: 9 }, refuseFutile: true }, 400, "simulations"],
      [{ analysis: "classify", dataset: "cells", params: { window: [0, 0.5, 0, 1] } }, 400, "outside"],
      [{ analysis: "classify", dataset: "cells", parameters: {} }, 400, "parameters"],
      ["{analysis", 400, undefined],
      ["null", 400, undefined],
    ];
    for (const [job, status, field] of refusals) {
      assert.equal((await server.alice.expect(status, "POST", "/api/jobs", job)).error.field, field);
    }
    assert.equal((await server.alice.get("/api/jobs")).body.total, before);
    assert.equal((await server.alice.get("/api/jobs?limit=0")).body.error.field, "limit");
  });

  it("serves each table at full precision, each plot, the report and the ZIP", async () => {
    const { id } = await server.alice.submit(quickJob()), { tables: { curve }, plots } = await server.alice.result(id);
    const get = (path) => server.alice.get(`/api/jobs/${id}/${path}`);
    const csv = await get("tables/curve.csv"), [header, ...rows] = csv.body.trim().split("\n");
    assert.deepEqual(header.split(","), Object.keys(curve));
    assert.deepEqual(rows.map((row) => Number(row.split(",")[0])), curve.r);
    assert.equal(csv.headers.get("Content-Type"), "text/csv; charset=utf-8");
    assert.match((await get(`plots/${plots[0].name}.svg`)).body, /^<svg/);
    assert.match((await get("report.html")).headers.get("Content-Security-Policy"), /^sandbox; default-src 'none'/);
    assert.ok(Object.keys(unzipSync((await get("result.zip")).bytes)).includes("report.html"));
    for (const path of ["tables/none.csv", "tables/constructor.csv", "plots/none.svg"]) {
      assert.match((await get(path)).body.error.message, /has no (table|plot) named/);
    }
  });

  it("makes every download from the stored result, with the data gone and no job run", async () => {
    const dataset = await server.alice.upload(dataFile("cells.csv")),
      { id } = await server.alice.submit(quickJob(dataset.id));
    const { plots } = await server.alice.result(id), runs = await metric(server.root, "tasks_total");
    await server.alice.expect(204, "DELETE", `/api/datasets/${dataset.id}`);
    for (const path of ["result", "tables/curve.csv", `plots/${plots[0].name}.svg`, "report.html", "result.zip"]) {
      await server.alice.expect(200, "GET", `/api/jobs/${id}/${path}`);
    }
    assert.ok(runs > 0);
    assert.equal(await metric(server.root, "tasks_total"), runs);
  });

  it("brings a late listener up to date, and ends the stream with the job", async () => {
    const job = await hold(), preview = { tables: { partial: { k: [1] } }, plots: [] };
    job.onProgress(step(10, preview));
    job.onProgress(step(20));
    const stream = await server.bob.events(`/api/jobs/${job.id}/events`);
    const [state, progress] = await eventsUntil(stream, ({ event }) => event === "progress");
    assert.deepEqual([state.event, state.data.state, state.data.progress.done], ["state", "running", 20]);
    assert.deepEqual(progress.data, { id: job.id, ...step(20, preview) });
    job.onProgress(step(30));
    assert.deepEqual(Object.keys((await stream.next()).value.data), ["id", "stage", "done", "total", "secondsLeft"]);
    job.release();
    assert.equal((await Array.fromAsync(stream)).at(-1).data.state, "done");
    const again = await Array.fromAsync(await server.bob.events(`/api/jobs/${job.id}/events`));
    assert.deepEqual(again.map(({ event, data }) => [event, data.state]), [["state", "done"]]);
  });

  it("sends at most about ten updates a second, however many there are", async () => {
    const job = await hold(), began = performance.now(), stream = await server.bob.events(`/api/jobs/${job.id}/events`);
    const reading = eventsUntil(stream, ({ data }) => data.done === 100);
    for (let done = 1; done <= 100; done++) {
      await new Promise((go) => setTimeout(() => go(job.onProgress(step(done))), 3));
    }
    assert.ok((await reading).length <= 3 + (performance.now() - began) / 90);
    job.release();
    await stream.return();
  });

  it("tells one stream of every job's state, progress and deletion", async () => {
    const job = await hold(), stream = await server.bob.events("/api/events");
    const next = async (name) =>
      (await eventsUntil(stream, (e) => e.event === name && e.data.id === job.id)).at(-1).data;
    assert.equal((await next("state")).state, "running");
    job.onProgress(step(5, { tables: {}, plots: [] }));
    assert.deepEqual(await next("progress"), { id: job.id, stage: "Working", done: 5, total: 100, secondsLeft: 3 });
    await server.alice.delete(`/api/jobs/${job.id}`);
    assert.deepEqual(await next("deleted"), { id: job.id });
    assert.ok(job.signal.aborted);
    await stream.return();
  });

  it("cancels a running job, and leaves one that has ended as it is", async () => {
    const job = await hold(), done = await server.alice.finished((await server.alice.submit(quickJob())).id);
    assert.match((await server.alice.expect(409, "GET", `/api/jobs/${job.id}/result`)).error.message, /is running/);
    assert.equal((await server.alice.post(`/api/jobs/${job.id}/cancel`)).body.state, "cancelled");
    assert.ok(job.signal.aborted);
    assert.deepEqual((await server.alice.post(`/api/jobs/${done.id}/cancel`)).body, done);
  });

  it("reports its state in Prometheus's format, and forgets streams that clients have left", async () => {
    const metrics = () => server.root.expect(200, "GET", "/metrics");
    await until(async () => /^stipple_event_streams 0$/m.test(await metrics()));
    const text = await metrics();
    assert.match(text, /^stipple_jobs\{state="cancelled"\} 1$/m);
    assert.match(text, /^stipple_http_requests_total\{operation="downloadTable",status="200"\} 2$/m);
    for (const line of text.trim().split("\n")) assert.match(line, /^(# (HELP|TYPE) .+|\w+(\{[^\\]*\})? [\d.e+-]+)$/);
  });
});

describe("an event channel", () => {
  const open = () => {
    const channel = new EventChannel(() => ({ name: "alice" }), () => 0, () => channel.isReleased = true);
    return channel;
  };

  it("keeps only the latest of each event for a client that is not reading", async () => {
    const channel = open();
    let composed = 0;
    for (let i = 1; i <= 10_000; i++) channel.send("progress", () => encodeEvent("progress", [i, ++composed]));
    channel.end();
    assert.deepEqual(await Array.fromAsync(readEvents(channel.body)), [{ event: "progress", data: [10_000, 1] }]);
  });

  it("closes alone when an event cannot be made", async () => {
    const faults = [],
      channel = new EventChannel(() => ({ name: "alice" }), () => 0, (fault) => faults.push(fault.message));
    channel.send("state", () => assert.fail("The store cannot be read"));
    assert.deepEqual(await Array.fromAsync(channel.body), []);
    assert.deepEqual(faults, ["The store cannot be read"]);
  });

  it("sends a heartbeat on a quiet stream, and drops a client that has stopped reading", async () => {
    const channel = open(), reader = channel.body.getReader(), reading = reader.read();
    channel.tend(performance.now() + 16_000);
    assert.deepEqual((await reading).value, encodeEvent("heartbeat", {}));
    channel.tend(performance.now() + 121_000);
    assert.ok(channel.isReleased && (await reader.read()).done);
  });
});

describe("limits", () => {
  const limits = {
    "upload-mb": 1,
    "storage-mb": 1,
    "queued-jobs": 3,
    "running-jobs": 1,
    simulations: 20_000,
    "memory-mb": 20,
  };
  const server = useServer({ flags: Object.entries(limits).map(([name, value]) => `--max-${name}=${value}`) });
  const padded = (size) => textFile(`x,y,remark\n0,0,a\n1,1,${"b".repeat(size)}\n`);

  it("refuses a job that needs too many simulations or too much memory, and says what to reduce", async () => {
    const refusal = async (simulations) => {
      const job = { analysis: "classify", dataset: "thomas", params: { simulations } };
      return (await server.alice.expect(422, "POST", "/api/jobs", job)).error.message;
    };
    assert.match(await refusal(20_001), /20,001 simulations.*limit is 20,000\. Try fewer/);
    assert.match(await refusal(19_999), /needs about .* MB of memory.*limit is 20 MB\. Try fewer/);
  });

  it("refuses an upload that is too large, whether or not it states its size", async () => {
    const { bytes } = padded(2 ** 20);
    for (const body of [bytes, ReadableStream.from([bytes])]) {
      assert.match((await server.alice.expect(413, "POST", "/api/datasets", body)).error.message, /limit of 1 MB/);
    }
  });

  it("holds each user to their storage, even with uploads at the same moment", async () => {
    const upload = (client) => client.post("/api/datasets", padded(600_000).bytes);
    const replies = await Promise.all([upload(server.root), upload(server.root)]);
    const [kept, refused] = replies.sort((a, b) => a.status - b.status);
    assert.deepEqual([kept.status, refused.status, (await upload(server.bob)).status], [201, 422, 201]);
    await server.root.delete(`/api/datasets/${kept.body.id}`);
    assert.equal((await upload(server.root)).status, 201);
  });

  it("keeps a result that passes the storage limit, and starts no more of that user's jobs", async () => {
    const carol = server.addUser("carol"), first = await carol.submit(heldJob()), next = await carol.submit(quickJob());
    const job = await server.held(first.id);
    await carol.upload(padded(2 ** 20 - 1000));
    job.release();
    assert.equal((await carol.finished(first.id)).state, "done");
    assert.equal((await carol.finished(next.id)).error.code, "over-limit");
    assert.match((await carol.expect(422, "POST", "/api/jobs", quickJob())).error.message, /storage limit of 1 MB/);
    assert.equal((await carol.get("/api/me")).body.limits.storedBytes, 2 ** 20);
  });

  it("bounds each user's queue, shows positions, and lets another user straight past", async () => {
    const first = await server.held((await server.alice.submit(heldJob())).id), queued = [];
    for (let i = 0; i < 3; i++) queued.push(await server.alice.submit(heldJob()));
    assert.deepEqual(queued.map((job) => job.queuePosition), [1, 2, 3]);
    assert.equal((await server.alice.expect(429, "POST", "/api/jobs", heldJob())).error.code, "queue-full");
    assert.equal((await server.bob.finished((await server.bob.submit(quickJob())).id)).state, "done");

    const one = await server.bob.events(`/api/jobs/${queued[2].id}/events`),
      all = await server.bob.events("/api/events");
    assert.equal((await server.alice.post(`/api/jobs/${queued[1].id}/cancel`)).body.state, "cancelled");
    first.release();
    await eventsUntil(one, ({ data }) => data.queuePosition === 1);
    const { data } = (await eventsUntil(all, ({ data }) => data.positions?.[queued[2].id] === 1)).at(-1);
    assert.deepEqual(data.positions, { [queued[2].id]: 1 });
    await Promise.all([one.return(), all.return()]);
  });
});
