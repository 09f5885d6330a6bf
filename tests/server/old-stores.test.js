// tests/fixtures has a store of each format that was ever released. Never change one; make-fixture.js adds the next.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sha256 } from "../../core/run.ts";
import { MIGRATIONS } from "../../store/migrations.ts";
import { dataFile } from "../support/analysis.js";
import { changeStore } from "../support/server.js";
import { useServer } from "./test-server.js";

function schemaOf(folder) {
  return changeStore(folder, (database) => database.all("SELECT name, sql FROM sqlite_schema ORDER BY name"));
}

/** A later version may add fields, but must keep those that there were. */
function assertHolds(found, expected, where) {
  if (typeof expected !== "object" || expected === null) return assert.equal(found, expected, where);
  if (Array.isArray(expected)) assert.equal(found?.length, expected.length, where);
  for (const key in expected) assertHolds(found?.[key], expected[key], `${where}.${key}`);
}

for (let format = 1; format <= MIGRATIONS.length; format++) {
  describe(`a store of format ${format}`, () => {
    const fixture = (ending) => new URL(`../fixtures/store-${format}.${ending}`, import.meta.url);
    const { tokens, replies, results, unfinished } = JSON.parse(Deno.readTextFileSync(fixture("json")));
    const server = useServer({ store: fixture("db") }), as = (name) => server.client(tokens[name]);

    it("comes to have the schema of a new store, so no released migration was edited", () => {
      const fresh = Deno.makeTempDirSync();
      assert.deepEqual(schemaOf(server.folder), schemaOf(fresh));
      Deno.removeSync(fresh, { recursive: true });
    });

    it("has its users, with their tokens and rights", async () => {
      const replies = await Promise.all(["root", "alice", "gone"].map((name) => as(name).get("/api/users")));
      assert.deepEqual(replies.map(({ status }) => status), [200, 403, 401]);
    });

    it("has its datasets and jobs as they were, and as private", async () => {
      for (const [path, expected] of Object.entries(replies)) {
        assertHolds(await as("alice").expect(200, "GET", path), expected, path);
        assert.equal((await as("bob").get(path)).status, expected.private ? 404 : 200, path);
      }
      const dataset = Object.keys(replies).find((path) => path.startsWith("/api/datasets"));
      assert.deepEqual((await as("alice").get(`${dataset}/file`)).bytes, dataFile("cells.csv").bytes);
    });

    it("has its results to the byte, and can still draw and pack them", async () => {
      for (const [id, hash] of Object.entries(results)) {
        assert.equal(await sha256((await as("alice").get(`/api/jobs/${id}/result`)).bytes), hash);
        await as("alice").expect(200, "GET", `/api/jobs/${id}/result.zip`);
      }
    });

    it("finishes the jobs that a crash left in it", async () => {
      for (const id of unfinished) assert.equal((await as("alice").finished(id)).state, "done");
    });
  });
}
