import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Store } from "../../store/store.ts";
import { addUser } from "../../store/users.ts";
import { changeStore } from "../support/server.js";
import { heldJob, quickJob, useServer } from "./test-server.js";

describe("the store's reader", () => {
  it("sees one moment until it awaits", async () => {
    const folder = Deno.makeTempDirSync(), store = new Store(folder);
    const count = () => store.database.value("SELECT count(*) FROM users");
    const before = count();
    changeStore(folder, (database) => addUser(database, "alice", false));
    assert.deepEqual([before, count(), await Promise.resolve().then(count)], [0, 0, 1]);
    await store.close();
    Deno.removeSync(folder, { recursive: true });
  });
});

describe("requests that cross", () => {
  const server = useServer({ flags: ["--max-running-jobs=1"] });

  /** Reads the paths over and over while the first is deleted, and gives the statuses that came back. */
  async function readWhileDeleting(path, endings) {
    const statuses = new Set();
    const read = async (ending) => {
      for (let status = 0; status !== 404; statuses.add(status)) {
        status = (await server.alice.request(ending === "/cancel" ? "POST" : "GET", path + ending)).status;
      }
    };
    await Promise.all([...endings.map(read), server.alice.expect(204, "DELETE", path)]);
    return statuses;
  }

  it("survives the deletion of jobs that are being watched, polled, cancelled and downloaded", async () => {
    for (let round = 0; round < 100; round++) {
      const { id } = await server.alice.submit(round % 5 ? heldJob("cells") : quickJob("cells"));
      const streams = await Promise.all([1, 2, 3].map(() => server.bob.events(`/api/jobs/${id}/events`)));
      const watching = streams.map((stream) => Array.fromAsync(stream));
      const statuses = await readWhileDeleting(`/api/jobs/${id}`, ["", "/cancel", "/result", "/tables/curve.csv"]);
      assert.deepEqual(statuses.difference(new Set([200, 404, 409])), new Set());
      await Promise.all(watching);
    }
    assert.deepEqual(server.logs.filter(({ level }) => level === "error"), []);
  });

  it("answers each of several cancellations of a queued job with its end", async () => {
    const running = await server.held((await server.alice.submit(heldJob())).id);
    for (let round = 0; round < 20; round++) {
      const { id } = await server.alice.submit(heldJob());
      const replies = await Promise.all([1, 2, 3].map(() => server.alice.post(`/api/jobs/${id}/cancel`)));
      assert.deepEqual(replies.map(({ body }) => body.state), ["cancelled", "cancelled", "cancelled"]);
    }
    running.release();
  });
});
