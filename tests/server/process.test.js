import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { until } from "../support/api-client.js";
import { startServer } from "../support/server.js";

describe("the server's process", () => {
  let server, alice;
  // Reading the log fails on any line that is not JSON.
  const events = (name) => server.logLines().filter(({ event }) => event === name);
  before(async () => {
    server = await startServer({ entry: import.meta.resolve("./noisy.js"), flags: ["--workers", "1"] });
    alice = server.addUser("alice");
  });
  after(() => server.close());

  it("logs the warnings of libraries as events, from every thread", () => {
    for (const words of ["warns\nover 2 lines", "complains", "is old"]) {
      assert.ok(events("warning").filter(({ message }) => message.includes(words)).length >= 4, words);
    }
  });

  it("goes on after SIGHUP where it has no terminal", async () => {
    server.output.child.kill("SIGHUP");
    await alice.result((await alice.submit({ analysis: "simulate", params: { model: { name: "uniform", n: 5 } } })).id);
  });

  it("stops cleanly on SIGHUP where it has one", { skip: Deno.build.os !== "linux" }, async () => {
    // `script` gives its command a terminal, and returns its exit code. The shell prints the number that `exec` keeps.
    const wrapper = ["sh", "-c", `exec script -qec "echo pid \\$$; exec $*" /dev/null`, "sh"];
    const own = await startServer({ wrapper, flags: ["--workers", "1"] });
    try {
      Deno.kill(Number(own.output.stdout.match(/pid (\d+)/)[1]), "SIGHUP");
      assert.equal((await own.output.ended).code, 0);
      assert.match(own.output.stdout, /"event":"stopping".*SIGHUP/);
    } finally {
      await own.close();
    }
  });

  it("breaks off the downloads of what is deleted, and logs that", async () => {
    const { id } = await alice.submit({ analysis: "simulate", params: { model: { name: "uniform", n: 500_000 } } });
    await alice.finished(id);
    const headers = { Authorization: `Bearer ${alice.token}` };
    const open = (file) => fetch(`${server.url}/api/jobs/${id}/${file}`, { headers });
    const downloads = await Promise.all(["result", "tables/points.csv"].map(open));
    await alice.expect(204, "DELETE", `/api/jobs/${id}`);
    for (const download of downloads) await assert.rejects(download.bytes());
    await until(() => events("download-cut").length === 2);
    assert.match(events("download-cut")[0].message, /deleted/);
  });

  it("logs a fault that ends it", async () => {
    server.output.child.kill("SIGUSR2");
    assert.equal((await server.output.ended).code, 1);
    assert.match(events("crashed")[0].stack, /Nobody caught this/);
  });
});
