import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { readSettings } from "../../cli/serve-settings.ts";
import { backUp } from "../../store/backup.ts";
import { dataFile } from "../support/analysis.js";
import { stipple } from "../support/server.js";
import { heldJob, quickJob, serveFolder, useServer } from "./test-server.js";

const cells = dataFile("cells.csv");

describe("stipple user, beside a running server", () => {
  const server = useServer();
  const user = (...args) => stipple("user", ...args, "--data", server.folder);
  const lastLine = async (...args) => (await user(...args)).stdout.trim().split("\n").at(-1);
  const status = async (token) => (await server.client(token).get("/api/users")).status;

  it("adds, disables, lists and enables a user, and replaces their token", async () => {
    const token = await lastLine("add", "dana", "--admin");
    assert.equal(await status(token), 200);
    await user("disable", "DANA");
    assert.equal(await status(token), 401);
    assert.match((await user("list")).stdout, /^bob +user +enabled +0 MB\ndana +admin +disabled /m);
    await user("enable", "dana");
    assert.equal(await status(token), 200);
    const replacement = await lastLine("token", "dana");
    assert.deepEqual([await status(token), await status(replacement)], [401, 200]);
  });

  it("prints a sign-in link", async () => {
    assert.equal((await server.stranger.useLink(await lastLine("link", "bob"))).status, 303);
  });

  it("exits with 2 and the cause for bad input", async () => {
    const refusals = [
      [user("add", "alice"), /already a user named "alice"/],
      [user("disable", "nobody"), /no user named "nobody"/],
      [user("remove", "bob"), /Use one of these/],
      [stipple("user", "list", "--data", `${server.folder}/slip`), /There is no store in/],
    ];
    for (const [running, cause] of refusals) {
      const { code, stderr } = await running;
      assert.equal(code, 2);
      assert.match(stderr, cause);
    }
  });
});

describe("stipple backup", () => {
  const server = useServer(), folder = Deno.makeTempDirSync(), file = `${folder}/stipple.db`;
  after(() => Deno.remove(folder, { recursive: true }));

  it("copies a store that is being written, and the copy serves users, data, results and the queue", async () => {
    const { alice } = server, done = await alice.submit(quickJob()), result = await alice.result(done.id);
    const secret = await alice.upload(cells, {}, { private: true });
    const running = await server.held((await alice.submit(heldJob())).id);
    let outcome;
    stipple("backup", file, "--data", server.folder).then((ended) => outcome = ended);
    while (!outcome) await Promise.all([server.bob.upload(cells), new Promise((go) => setTimeout(go, 20))]);
    assert.equal(outcome.code, 0, outcome.stderr);
    assert.deepEqual(Array.from(Deno.readDirSync(folder), ({ name }) => name), ["stipple.db"]);

    await using restored = await serveFolder(folder);
    const [again, bob] = [alice, server.bob].map(({ token }) => restored.client(token));
    assert.deepEqual(await again.result(done.id), result);
    assert.equal((await bob.get(`/api/datasets/${secret.id}`)).status, 404);
    const { items } = (await bob.get("/api/datasets?owner=bob&limit=1000")).body;
    assert.ok(items.length > 0);
    for (const { id } of [secret, ...items]) {
      assert.deepEqual((await again.get(`/api/datasets/${id}/file`)).bytes, cells.bytes);
    }
    for (const job of [running, await restored.held(running.id)]) job.release();
    assert.deepEqual(await again.result(running.id), await alice.result(running.id));
  });

  it("never overwrites a file, and says when it cannot write one", async () => {
    await assert.rejects(backUp(server.folder, `${server.folder}/stipple.db`), /exists already/);
    await assert.rejects(backUp(server.folder, `${folder}/none/copy.db`), /Cannot write/);
  });
});

describe("the settings of stipple serve", () => {
  it("takes a flag before its variable, and the variable before the default", async () => {
    const script = `import { readSettings } from "${import.meta.resolve("../../cli/serve-settings.ts")}";
      console.log(JSON.stringify(readSettings(["--port", "81"])))`;
    const env = { STIPPLE_PORT: "82", STIPPLE_MAX_QUEUED_JOBS: "7", STIPPLE_TRUST_PROXY: "true" };
    const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["eval", script], env }).output();
    const { port, host, trustProxy, limits } = JSON.parse(new TextDecoder().decode(stdout));
    assert.deepEqual([port, limits.queuedJobs, trustProxy, host], [81, 7, true, "127.0.0.1"]);
  });

  it("refuses a value that makes no sense, and names its flag", () => {
    for (const flag of ["--port=65536", "--max-run-seconds=0", "--max-upload-mb=lots", "--url=https://lab.example/a"]) {
      assert.throws(() => readSettings([flag]), { name: "InputError", message: new RegExp(flag.split("=")[0]) });
    }
  });
});
