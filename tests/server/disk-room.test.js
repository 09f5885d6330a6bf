import assert from "node:assert/strict";
import { statfsSync, statSync } from "node:fs";
import { after, before, describe, it } from "node:test";
import { addBlob, deleteBlob, MEGABYTE } from "../../store/blobs.ts";
import { checkStore } from "../../store/check-store.ts";
import { databasePath } from "../../store/open-database.ts";
import { textFile } from "../support/analysis.js";
import { until } from "../support/api-client.js";
import { changeStore, startServer } from "../support/server.js";
import { quickJob, serveFolder } from "./test-server.js";

const padded = (size) => textFile(`x,y,remark\n0,0,a\n1,1,${"b".repeat(size)}\n`);

describe("the room of what is deleted", () => {
  it("goes back to the disk, and so does what an earlier version left", async () => {
    const folder = Deno.makeTempDirSync(), path = databasePath(folder);
    const size = () => statSync(path).size + (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size ?? 0);
    Deno.writeFileSync(path, Deno.readFileSync(new URL("../fixtures/store-1-edited.db", import.meta.url)));
    changeStore(folder, (store) => deleteBlob(store, addBlob(store, null, new Uint8Array(12 * MEGABYTE))));
    assert.ok(size() > 12 * MEGABYTE);
    {
      await using server = await serveFolder(folder);
      await until(() => size() < 3 * MEGABYTE);
      const bob = server.addUser("bob"),
        first = await bob.upload(padded(8 * MEGABYTE)),
        second = await bob.upload(padded(MEGABYTE));
      await bob.delete(`/api/datasets/${first.id}`);
      await until(() => size() < 4 * MEGABYTE);
      assert.deepEqual((await bob.get(`/api/datasets/${second.id}/file`)).bytes, padded(MEGABYTE).bytes);
    }
    Deno.removeSync(folder, { recursive: true });
  });
});

/** A user may mount a small disk of their own, in a namespace that only the test's processes enter. */
function canMount() {
  try {
    return new Deno.Command("unshare", { args: ["-Urm", "mount", "-t", "tmpfs", "none", "/mnt"] }).outputSync().success;
  } catch {
    return false;
  }
}

describe("a disk that really is full", { skip: !canMount() && "it needs Linux's user namespaces" }, () => {
  let holder, server, disk, mounted, cookie;
  const get = (path) => server.client().get(path, cookie),
    fromPage = () => ({ ...cookie, "Sec-Fetch-Site": "same-origin" });
  const upload = (size) => server.client().post("/api/datasets", padded(size).bytes, fromPage());
  const free = () => statfsSync(disk).bavail * statfsSync(disk).bsize;

  function fillDisk() {
    using file = Deno.openSync(`${disk}/other`, { create: true, append: true });
    assert.throws(() => {
      for (;;) file.writeSync(new Uint8Array(4096));
    }, /No space/);
  }

  before(async () => {
    mounted = Deno.makeTempDirSync();
    const script = 'mount -t tmpfs -o size=24m none "$0" && echo && read line';
    holder = new Deno.Command("unshare", {
      args: ["-Urm", "sh", "-c", script, mounted],
      stdin: "piped",
      stdout: "piped",
    }).spawn();
    await holder.stdout.getReader().read();
    disk = `/proc/${holder.pid}/root${mounted}`;
    const wrapper = ["nsenter", "-U", "-m", "--preserve-credentials", "-t", String(holder.pid), `--wd=${Deno.cwd()}`];
    server = await startServer({ folder: mounted, flags: ["--workers", "1"], wrapper });
  });
  after(async () => {
    await server?.kill();
    await holder.stdin.close();
    await holder.status;
    Deno.removeSync(mounted);
  });

  it("lets the server start, and people sign in, read and delete until there is room again", async () => {
    const useLink = async (link) =>
      cookie = { Cookie: (await server.client().useLink(link)).headers.get("Set-Cookie").split(";")[0] };
    await useLink(server.link);
    const { id } = (await server.client().post("/api/jobs", quickJob(), fromPage())).body, kept = [];
    await until(async () => (await get(`/api/jobs/${id}`)).body.state === "done");
    let reply;
    while ((reply = await upload(2 * MEGABYTE)).status === 201) kept.push(reply.body.id);
    assert.deepEqual([reply.status, kept.length > 5], [507, true]);

    for (const end of [server.stop, server.kill]) {
      const { link } = (await server.client().post("/api/users/admin/link", {}, fromPage())).body;
      await end();
      fillDisk();
      await server.restart();
      fillDisk();
      await useLink(link);
      assert.equal((await get(`/api/jobs/${id}/result.zip`)).status, 200);
      assert.equal((await upload(2 * MEGABYTE)).status, 507);
      for (const oldest of kept.splice(0, 2)) {
        assert.equal((await server.client().delete(`/api/datasets/${oldest}`, fromPage())).status, 204);
      }
      await until(() => free() > 2 * MEGABYTE);
      assert.equal((await upload(100_000)).status, 201);
    }
    for (const id of kept) assert.deepEqual((await get(`/api/datasets/${id}/file`)).bytes, padded(2 * MEGABYTE).bytes);
    await server.stop();
    Deno.writeFileSync(`${mounted}.db`, Deno.readFileSync(databasePath(disk)));
    assert.deepEqual((await checkStore(`${mounted}.db`)).faults, []);
    Deno.removeSync(`${mounted}.db`);
  });
});
