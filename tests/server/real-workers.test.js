import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { metric, until } from "../support/api-client.js";
import { changeStore } from "../support/server.js";
import { probeEngine, probeJob } from "./probe.js";
import { heldJob, serveFolder, useServer } from "./test-server.js";

const hourLong = probeJob({ tasks: 200_000, taskMilliseconds: 40 });

describe("sharing the real workers", () => {
  const server = useServer({ flags: ["--max-memory-mb", "128"], startEngine: probeEngine });
  const busy = () => metric(server.root, "workers_busy");
  let long;

  it("ends a short job while someone's long one has every worker", async () => {
    long = await server.alice.submit(hourLong);
    await until(async () => await busy() === 2);
    const short = await server.bob.submit(probeJob({ tasks: 50, taskMilliseconds: 20 }));
    assert.equal((await server.bob.result(short.id)).tables.draws.value.length, 50);
    const { state, progress } = await server.bob.job(long.id);
    assert.ok(state === "running" && progress.done < progress.total / 20 && progress.secondsLeft > 60);
  });

  const faults = {
    throws: ["error", "internal", /The probe broke/],
    "meets bad input late": ["input", "invalid-input", /The probe is refused/],
    "runs out of memory": ["heap", "worker-lost", /ran out of memory.*128 MB/],
  };
  for (const [what, [fault, code, reason]] of Object.entries(faults)) {
    it(`fails a job that ${what}, alone and with the reason`, async () => {
      const { id } = await server.bob.submit(probeJob({ fault, faultIn: "task", faultAt: 15, taskMilliseconds: 20 }));
      const { state, error } = await server.bob.finished(id), { progress } = await server.bob.job(long.id);
      assert.deepEqual([state, error.code], ["failed", code]);
      assert.match(error.message, reason);
      assert.match((await server.bob.expect(409, "GET", `/api/jobs/${id}/result`)).error.message, reason);
      assert.ok(server.logs.some((line) => line.event === "job-failed" && line.job === id));
      await server.bob.reaches(long.id, (job) => job.state === "running" && job.progress.done > progress.done);
    });
  }

  it("frees the workers of a job that is cancelled", async () => {
    assert.equal((await server.alice.post(`/api/jobs/${long.id}/cancel`)).body.state, "cancelled");
    await until(async () => await busy() === 0);
  });
});

describe("the time limit", () => {
  const server = useServer({ flags: ["--max-run-seconds", "1"] });

  it("stops a job that passes it, and says so", async () => {
    const { id } = await server.alice.submit(heldJob()), { state, error } = await server.alice.finished(id);
    assert.deepEqual([state, error.code], ["failed", "time-limit"]);
    assert.match(error.message, /time limit of 1 second\./);
    assert.equal(await metric(server.root, "workers_busy"), 0);
  });

  it("counts the time before a restart too", async () => {
    const folder = Deno.makeTempDirSync();
    let token, id;
    {
      await using first = await serveFolder(folder);
      const alice = first.addUser("alice");
      [token, { id }] = [alice.token, await alice.submit(heldJob())];
      await first.held(id);
    }
    changeStore(
      folder,
      (store) => store.run("UPDATE jobs SET run_seconds = run_seconds + 86400 WHERE run_seconds > 0"),
    );
    {
      await using second = await serveFolder(folder);
      assert.equal((await second.client(token).finished(id)).error.code, "time-limit");
    }
    Deno.removeSync(folder, { recursive: true });
  });
});
