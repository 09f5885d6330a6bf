import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { textFile } from "../support/analysis.js";
import { changeStore, startServer } from "../support/server.js";
import { quickJob } from "./test-server.js";

/** Limits the size of every file, which needs no root. A write beyond that fails, as on a full disk. */
const diskOf = (kilobytes) => ({ wrapper: ["sh", "-c", `trap "" XFSZ; ulimit -f ${2 * kilobytes}; exec "$@"`, "sh"] });

const padded = (size) => textFile(`x,y,remark\n0,0,a\n1,1,${"b".repeat(size)}\n`);

describe("a full disk", { skip: Deno.build.os === "windows" && "it needs ulimit" }, () => {
  let server, alice, done, result;
  const kept = new Map();

  before(async () => {
    // The first start fills Deno's caches, whose files are larger.
    server = await startServer({ flags: ["--workers", "1"] });
    alice = server.addUser("alice");
    done = await alice.submit(quickJob());
    result = await alice.result(done.id);
    await server.restart(diskOf(2048));
  });
  after(() => server.close());

  it("fails a job whose result does not fit, and says why", async () => {
    const { id } = await alice.submit({ analysis: "simulate", params: { model: { name: "uniform", n: 80_000 } } });
    const { state, error } = await alice.finished(id);
    assert.deepEqual([state, error.code], ["failed", "disk-full"]);
  });

  it("refuses what does not fit with a clear error, and goes on serving what it has", async () => {
    for (const size of [3_000_000, 300_000, 10_000, 10]) {
      const { bytes } = padded(size);
      let reply;
      while ((reply = await alice.post("/api/datasets", bytes)).status === 201) kept.set(reply.body.id, bytes);
      assert.deepEqual([reply.status, reply.body.error.code], [507, "disk-full"]);
      assert.match(reply.body.error.message, /disk is full.*not saved/);
    }
    assert.deepEqual(await alice.result(done.id), result);
    await alice.expect(200, "GET", `/api/jobs/${done.id}/result.zip`);
  });

  it("has exactly what it acknowledged once there is room again", async () => {
    await server.kill();
    await server.restart();
    assert.ok(kept.size > 0);
    assert.equal((await alice.get("/api/datasets?owner=alice")).body.total, kept.size);
    for (const [id, bytes] of kept) assert.deepEqual((await alice.get(`/api/datasets/${id}/file`)).bytes, bytes);
    assert.deepEqual(await alice.result(done.id), result);
    await alice.upload(padded(3_000_000));
    assert.equal(changeStore(server.folder, (store) => store.value("PRAGMA integrity_check")), "ok");
  });
});
