import assert from "node:assert/strict";
import { afterEach, beforeEach, describe, it } from "node:test";
import { addBatches, readBatches } from "../../store/batches.ts";
import { Database } from "../../store/database.ts";
import { addJob, completeJob, recoverJobs, requeueJob, startJob } from "../../store/job-changes.ts";
import { findJob } from "../../store/jobs.ts";
import { MIGRATIONS } from "../../store/migrations.ts";
import { databasePath, openDatabase } from "../../store/open-database.ts";
import { Store } from "../../store/store.ts";
import { addUser, getUser } from "../../store/users.ts";
import { changeStore, stipple } from "../support/server.js";

const UNLIMITED = { queuedJobs: Infinity, storedBytes: Infinity };
const BATCH = { stage: "stage", start: 0, count: 1, outputs: Uint8Array.of(1) };

describe("the store", () => {
  let folder;
  const change = (work) => changeStore(folder, work);

  beforeEach(() => {
    folder = Deno.makeTempDirSync();
    change((database) => {
      addUser(database, "alice", false);
      const job = { id: "job", owner: "alice", analysis: "simulate", private: false, params: {}, files: [] };
      addJob(database, { ...job, memoryBytes: 0 }, UNLIMITED);
    });
  });
  afterEach(() => Deno.removeSync(folder, { recursive: true }));

  it("is brought up to date by the migrations that it lacks, once, and keeps its rows", () => {
    const later = [...MIGRATIONS, "ALTER TABLE users ADD email TEXT", "UPDATE users SET email = name || '@lab'"];
    for (let opening = 0; opening < 2; opening++) {
      const database = openDatabase(folder, later);
      assert.equal(database.value("PRAGMA user_version"), later.length);
      assert.equal(database.value("SELECT email FROM users"), "alice@lab");
      database.close();
    }
  });

  it("stays as it was when a migration fails", () => {
    assert.throws(() => openDatabase(folder, [...MIGRATIONS, "DELETE FROM jobs", "NONSENSE"]), /Cannot open/);
    assert.equal(change((database) => findJob(database, "job").state), "queued");
    assert.equal(change((database) => database.value("PRAGMA user_version")), MIGRATIONS.length);
  });

  it("is refused, and left untouched, when a newer version wrote it", async () => {
    openDatabase(folder, [...MIGRATIONS, "CREATE TABLE novelties (name TEXT)"]).close();
    const bytes = Deno.readFileSync(databasePath(folder));
    for (const command of [["serve", "--port", "0"], ["user", "add", "bob"]]) {
      const { code, stderr } = await stipple(...command, "--data", folder);
      assert.equal(code, 2);
      assert.match(stderr, /written by a newer version of Stipple.*Upgrade/);
    }
    assert.deepEqual(Deno.readFileSync(databasePath(folder)), bytes);
  });

  it("is not mistaken for another program's database, nor for any other file", () => {
    Deno.removeSync(databasePath(folder));
    const foreign = new Database(databasePath(folder));
    foreign.execute("CREATE TABLE recipes (name TEXT)");
    foreign.close();
    assert.throws(() => new Store(folder), /is not a Stipple store/);
    Deno.writeTextFileSync(databasePath(folder), "x,y\n".repeat(999));
    assert.throws(() => new Store(folder), /Cannot open .*not a database/);
  });

  it("syncs every commit to disk", () => {
    const settings = change((database) =>
      ["journal_mode", "synchronous"].map((name) => database.value(`PRAGMA ${name}`))
    );
    assert.deepEqual(settings, ["wal", 2]);
  });

  it("commits a result and its job's state together, or neither", () => {
    const database = openDatabase(folder);
    addBatches(database, "job", [BATCH]);
    database.execute(`PRAGMA max_page_count = ${database.value("PRAGMA page_count") + 200}`);
    const complete = (size) => database.transaction(() => completeJob(database, "job", "", new Uint8Array(size)));
    const seen = () => [
      findJob(database, "job").state,
      getUser(database, "alice").storedBytes,
      readBatches(database, "job", "stage").length,
    ];
    const [, settings] = seen();
    assert.throws(() => complete(2_000_000), { code: "disk-full" });
    assert.deepEqual(seen(), ["queued", settings, 1]);
    assert.throws(() => database.run("UPDATE jobs SET state = 'done'"), /CHECK/);
    complete(1000);
    assert.deepEqual(seen(), ["done", settings + 1000, 0]);
    database.close();
  });

  it("holds against a job only the crashes in a row before which it got no further", () => {
    change((database) => {
      const after = (work) => {
        startJob(database, "job", Infinity);
        work();
        return recoverJobs(database).map(({ suspect }) => suspect);
      };
      for (let i = 0; i < 3; i++) assert.deepEqual(after(() => requeueJob(database, "job")), [false]);
      for (let i = 0; i < 3; i++) {
        assert.deepEqual(after(() => {}), [true]);
        assert.deepEqual(after(() => addBatches(database, "job", [{ ...BATCH, start: i }])), [false]);
      }
      assert.deepEqual([after(() => {}), after(() => {})], [[true], []]);
      assert.equal(findJob(database, "job").error.code, "crashed");
    });
  });
});
