// tests/fixtures has a store of each format that was ever released. Never change one; make-fixture.js adds the next.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { unzipSync } from "fflate";
import { sha256 } from "../../core/run.ts";
import { checkStore } from "../../store/check-store.ts";
import { MIGRATIONS } from "../../store/migrations.ts";
import { databasePath } from "../../store/open-database.ts";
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
    const { tokens, replies, results, links = {}, unfinished } = JSON.parse(Deno.readTextFileSync(fixture("json")));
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

    it("opens what its share links opened, and passes the check", async () => {
      for (const [secret, id] of Object.entries(links)) {
        assert.equal((await server.stranger.post("/api/shared", { secret })).body.id, id);
      }
      assert.deepEqual((await checkStore(databasePath(server.folder))).faults, []);
    });

    it("finishes the jobs that a crash left in it", async () => {
      for (const id of unfinished) assert.equal((await as("alice").finished(id)).state, "done");
    });
  });
}

// Written by the first release: two plots saved with different filters and windows, a curve of each and a batch of both.
// The first plot was then renamed, and given another filter.
describe("a store of format 1 whose datasets were edited after their jobs", () => {
  const fixture = (ending) => new URL(`../fixtures/store-1-edited.${ending}`, import.meta.url);
  const { token, maple, oak, batch } = JSON.parse(Deno.readTextFileSync(fixture("json")));
  const server = useServer({ store: fixture("db") }), alice = () => server.client(token);
  const found = async (search) =>
    (await alice().get(`/api/jobs?${new URLSearchParams({ search })}`)).body.items.map(({ id }) => id);

  it("finds its jobs by their filters and titles", async () => {
    assert.deepEqual(await found("maple"), [batch, maple]);
    assert.deepEqual(await found(`${(await alice().job(oak)).title} oak`), [oak]);
    const { dataset, inputs } = await alice().job(batch);
    assert.deepEqual([dataset.selection, inputs[0].selection], ["species = maple", "species = oak"]);
    assert.deepEqual([dataset.name, dataset.fileName], ["North plot", "North plot.csv"]);
  });

  it("repeats them on the rows that they read, and packs the options of every file", async () => {
    const request = await alice().expect(200, "GET", `/api/jobs/${batch}/request`);
    const [then, now] = [await alice().result(batch), await alice().result((await alice().submit(request)).id)];
    for (const { tables } of [then, now]) assert.deepEqual(tables.groups.points, [40, 20]);
    const { bytes } = await alice().get(`/api/jobs/${batch}/result.zip`);
    assert.deepEqual(JSON.parse(new TextDecoder().decode(unzipSync(bytes)["provenance.json"])).params, request.params);
  });

  it("counts the options that it holds against their owner", async () => {
    const list = async (kind) => (await alice().get(`/api/${kind}?owner=alice`)).body.items;
    const bytes = [...await list("datasets"), ...await list("jobs")].reduce((sum, { bytes }) => sum + bytes, 0);
    const { storedBytes } = (await alice().get("/api/me")).body;
    assert.ok(storedBytes > bytes + 100 && storedBytes < bytes + 2000, `${storedBytes} for ${bytes}`);
  });
});
