import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { runAnalysis } from "../../core/run.ts";
import { dataFile } from "../support/analysis.js";
import { metric, until } from "../support/api-client.js";
import { changeStore, startServer, stipple } from "../support/server.js";
import "../workers/probe-analysis.js";
import { FATAL_SEED, probeJob } from "./probe.js";
import { quickJob } from "./test-server.js";

const cells = dataFile("cells.csv");

describe("a server process", () => {
  let server, root;
  const ask = (sql, values) => changeStore(server.folder, (store) => store.value(sql, values));
  const storedTasks = () => ask("SELECT total(count) FROM batches");

  before(async () => {
    server = await startServer({ entry: fileURLToPath(import.meta.resolve("./probe.js")) });
    root = server.addUser("root", { admin: true });
  });
  after(() => server.close());

  /** Interrupts a job of two stages in its second, and checks that the next server does only what was left. */
  async function checkResumption(interrupt) {
    const params = { stages: 2, tasks: 150, seed: 7 };
    const { id } = await root.submit(probeJob({ ...params, taskMilliseconds: 40 }));
    await until(() => storedTasks() > 150);
    await interrupt();
    const stored = storedTasks();
    await server.restart();
    assert.deepEqual((await root.result(id)).tables, (await runAnalysis(probeJob(params))).tables);
    assert.ok(await metric(root, "tasks_total") <= 300 - stored);
    assert.equal(server.logLines().find(({ event }) => event === "job-started").storedTasks, stored);
    assert.equal(storedTasks(), 0);
  }

  it("listens on loopback, and turns away a second server on its folder", async () => {
    assert.match(server.url, /^http:\/\/127\.0\.0\.1:/);
    const { code, stderr } = await stipple("serve", "--port", "0", "--data", server.folder);
    assert.equal(code, 2);
    assert.match(stderr, /Another Stipple server is already using/);
    await root.expect(200, "GET", "/api/me");
  });

  it("logs one JSON object a line, and never a secret", async () => {
    const wrong = `stipple_${"ab".repeat(32)}`, code = server.link.split("=")[1];
    const cookie = (await server.client().useLink(server.link)).headers.get("Set-Cookie").match(/=(\w+)/)[1];
    await server.client().post("/api/session", { token: root.token });
    await server.client(wrong).get("/api/me");
    const added = await root.expect(201, "POST", "/api/users", { name: "carol" });
    await root.get(`/api/jobs/${root.token}?token=${root.token}`);
    await until(() => server.output.stderr.includes('"status":404'));
    for (const { time, level, event } of server.logLines()) assert.ok(Date.parse(time) && level && event);
    assert.ok(
      server.logLines().some(({ path, user, status }) => path === "/api/users" && user === "root" && status === 201),
    );
    for (const secret of [root.token, added.token, wrong, code, cookie]) {
      assert.ok(!server.output.stderr.includes(secret.slice(-16)));
    }
  });

  it("keeps what it acknowledged through kill -9, and resumes a job to the same numbers", async () => {
    const done = await root.submit(quickJob()), result = await root.result(done.id);
    let dataset;
    await checkResumption(async () => {
      dataset = await root.upload(cells);
      await server.kill();
    });
    assert.deepEqual(await root.result(done.id), result);
    assert.deepEqual((await root.get(`/api/datasets/${dataset.id}/file`)).bytes, cells.bytes);
    assert.equal(server.link, undefined, "the first admin has signed in, so no link is printed");
  });

  it("stops cleanly on SIGTERM, ending its streams and leaving its job queued", async () => {
    await checkResumption(async () => {
      const reading = Array.fromAsync(await root.events("/api/events"));
      assert.equal(await server.stop(), 0);
      await reading;
      assert.deepEqual(server.logLines().slice(-2).map(({ event }) => event), ["stopping", "stopped"]);
      assert.deepEqual(Array.from(Deno.readDirSync(server.folder), ({ name }) => name).sort(), [
        "reserve",
        "server.lock",
        "stipple.db",
      ]);
      assert.equal(ask("SELECT count(*) FROM jobs WHERE state = 'queued' AND fruitless_starts = 0"), 1);
    });
  });

  it("fails a job that has brought it down twice, but not the job that ran beside it", async () => {
    const bystander = await root.submit(probeJob({ tasks: 100_000, taskMilliseconds: 40 }));
    await until(() => storedTasks() > 0);
    // The server may be gone before it answers.
    await root.post("/api/jobs", probeJob({ seed: FATAL_SEED })).catch(() => {});
    for (let crash = 1; crash <= 2; crash++) {
      assert.equal((await server.output.ended).code, 137);
      await server.restart();
    }
    const [culprit] = (await root.get("/api/jobs?limit=1")).body.items;
    assert.deepEqual([culprit.state, culprit.error.code], ["failed", "crashed"]);
    assert.match(culprit.error.message, /went down twice/);
    await root.reaches(bystander.id, ({ state }) => state === "running");
    assert.equal(ask("PRAGMA integrity_check"), "ok");
  });
});
