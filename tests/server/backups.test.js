import assert from "node:assert/strict";
import { join } from "node:path";
import { afterEach, before, beforeEach, describe, it } from "node:test";
import { backUp } from "../../store/backup.ts";
import { BackupSchedule } from "../../store/backup-schedule.ts";
import { checkStore } from "../../store/check-store.ts";
import { Database } from "../../store/database.ts";
import { until } from "../support/api-client.js";
import { outcomeOf, startStipple, stipple } from "../support/command-line.js";
import { plotFile } from "./plots.js";
import { quickJob, serveFolder, useServer } from "./test-server.js";

describe("backups", () => {
  const server = useServer();
  let folder, dataset, job;
  const listed = (path = folder) => Array.from(Deno.readDirSync(path), ({ name }) => name).sort();
  const nameOf = (hoursAgo) =>
    `stipple-${new Date(Date.now() - hoursAgo * 3_600_000).toISOString().replace(/:|\.\d+/g, "")}.db`;

  before(async () => {
    dataset = await server.alice.upload(plotFile());
    job = await server.alice.finished((await server.alice.submit(quickJob(dataset.id))).id);
  });
  beforeEach(() => void (folder = Deno.makeTempDirSync()));
  afterEach(() => Deno.removeSync(folder, { recursive: true }));

  it("are made when the newest is too old, and only then, and the oldest of their own are removed", async () => {
    const earlier = [75, 50, 25].map(nameOf), backups = join(folder, "backups");
    Deno.mkdirSync(backups);
    for (const name of [...earlier, "monday.db"]) Deno.writeTextFileSync(join(backups, name), "");
    {
      await using scheduled = await serveFolder(join(folder, "data"), {
        flags: ["--backup-dir", backups, "--backups-kept=2"],
      });
      const { file } = await until(() => scheduled.logs.find(({ event }) => event === "backup-done"));
      assert.deepEqual(listed(backups), ["monday.db", earlier[2], file.split(/[/\\]/).at(-1)]);
      assert.deepEqual((await checkStore(file)).faults, []);
    }
    const kept = listed(backups),
      again = new BackupSchedule(server.folder, { folder: backups, hours: 24, kept: 1 }, assert.fail);
    assert.deepEqual(listed(backups), kept);
    await again.close();
  });

  it("come again by the clock, and a failed one is reported and costs no earlier one", async () => {
    const outcomes = [], plan = { folder, hours: 1.1 / 3600, kept: 1 };
    const schedule = new BackupSchedule(server.folder, plan, (outcome) => outcomes.push(outcome));
    await until(() => outcomes.length >= 2);
    await schedule.close();
    const kept = listed(), { promise, resolve } = Promise.withResolvers();
    assert.deepEqual(kept.map((name) => join(folder, name)), [outcomes.at(-1).file]);
    const failing = new BackupSchedule(join(folder, "none"), plan, resolve);
    assert.match((await promise).message, /no store/);
    await failing.close();
    assert.deepEqual(listed(), kept);
  });

  it("leave nothing when they are interrupted, and the next removes what a kill leaves", {
    skip: Deno.build.os === "windows",
  }, async () => {
    const store = join(folder, "store"), out = join(folder, "out");
    for (const path of [store, out]) Deno.mkdirSync(path);
    // While this holds the store to itself, a backup waits in the middle of its work.
    const holder = new Database(join(store, "stipple.db"));
    holder.execute("CREATE TABLE t (x); BEGIN EXCLUSIVE");
    for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"]) {
      const child = startStipple(["backup", join(out, "copy.db"), "--data", store], {
        stdout: "piped",
        stderr: "piped",
      });
      await until(() => listed(out).some((name) => listed(join(out, name)).includes("copy")));
      await backUp(server.folder, join(out, "other.db"));
      Deno.removeSync(join(out, "other.db"));
      assert.equal(listed(out).length, 1, "one backup leaves another's work alone");
      child.kill(signal);
      const { stderr } = await outcomeOf(child);
      if (signal !== "SIGKILL") assert.deepEqual([listed(out), /interrupted/.test(stderr)], [[], true]);
    }
    holder.close();
    await backUp(server.folder, join(out, "next.db"));
    assert.deepEqual(listed(out), ["next.db"]);
  });

  it("are checked by stipple check, which names what is damaged", async () => {
    const file = join(folder, "copy.db");
    await backUp(server.folder, file);
    assert.match(
      (await stipple(["check", "--data", server.folder])).stdout,
      /is sound: format \d+, \d+ datasets, 1 result\./,
    );
    const copy = new Database(file);
    copy.run(
      "UPDATE blob_chunks SET bytes = zeroblob(length(bytes)) WHERE blob IN (SELECT id FROM blobs WHERE owner = 'alice')",
    );
    copy.close();
    const { code, stderr } = await stipple(["check", file]);
    assert.equal(code, 1);
    assert.match(stderr, new RegExp(`2 faults[^]*dataset ${dataset.id}[^]*job ${job.id}`));
    Deno.truncateSync(file, 20_000);
    assert.match((await checkStore(file)).faults[0], /malformed/);
    assert.deepEqual(listed(), ["copy.db"]);
  });
});
