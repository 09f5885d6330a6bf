import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { changeUser } from "../../store/users.ts";
import { changeStore } from "../support/server.js";
import { plotFile } from "./plots.js";
import { cookieOf, eventsUntil, heldJob, quickJob, useServer } from "./test-server.js";

describe("privacy", () => {
  const server = useServer();
  const bobSees = async ({ id }) => (await server.bob.get(`/api/jobs/${id}`)).status === 200;
  const setPrivate = (client, kind, { id }, value) =>
    client.expect(200, "PATCH", `/api/${kind}/${id}`, { private: value });
  const run = async (client, job) => await client.finished((await client.submit(job)).id);

  it("merges edits of different fields of a dataset, and lets one of two edits of the same field win", async () => {
    const { id, name } = await server.alice.upload(plotFile()), path = `/api/datasets/${id}`;
    const edit = (changes, expected) => server.alice.patch(path, { ...changes, expected });
    await edit({ private: true, options: { window: [0, 1, 0, 1] } }, { private: false, options: {} });
    assert.partialDeepStrictEqual((await edit({ name: "Renamed" }, { name })).body, {
      private: true,
      options: { window: [0, 1, 0, 1] },
    });
    for (let round = 1; round <= 10; round++) {
      const { options } = (await server.alice.get(path)).body;
      const replies = await Promise.all(
        [2, 3].map((top) => edit({ options: { window: [0, round, 0, top] } }, { options })),
      );
      const [saved, refused] = replies.sort((a, b) => a.status - b.status);
      assert.deepEqual([saved.status, refused.status, refused.body.error.field], [200, 409, "options"]);
      assert.deepEqual((await server.alice.get(path)).body.options, saved.body.options);
    }
  });

  it("keeps a job's own mark when its dataset forbids sharing it", async () => {
    const dataset = await server.alice.upload(plotFile(), {}, { private: true });
    const job = await run(server.alice, { ...quickJob(dataset.id), private: true });
    assert.partialDeepStrictEqual(await setPrivate(server.alice, "jobs", job, false), {
      private: true,
      dataset: { private: true },
    });
    await setPrivate(server.alice, "datasets", dataset, false);
    assert.equal(await bobSees(job), false);
  });

  it("lets only its owner share the jobs of a deleted private dataset, one by one", async () => {
    const dataset = await server.alice.upload(plotFile()), carol = server.addUser("carol");
    const [first, second, carols] = await Promise.all(
      [server.alice, server.alice, carol].map((client) => run(client, quickJob(dataset.id))),
    );
    await setPrivate(server.alice, "datasets", dataset, true);
    await server.alice.delete(`/api/datasets/${dataset.id}`);
    assert.equal((await setPrivate(server.alice, "jobs", first, false)).private, false);
    assert.equal((await setPrivate(carol, "jobs", carols, false)).private, true);
    assert.deepEqual(await Promise.all([first, second, carols].map(bobSees)), [true, false, false]);
    assert.deepEqual((await server.bob.get(`/api/jobs?dataset=${dataset.id}`)).body.items.map(({ id }) => id), [
      first.id,
    ]);
  });

  it("tells open lists what is no longer theirs to show, and of a change of role", async () => {
    const dataset = await server.alice.upload(plotFile()),
      job = await server.held((await server.alice.submit(heldJob(dataset.id))).id);
    const [bobs, alices] = await Promise.all([server.bob, server.alice].map((client) => client.events("/api/events")));
    const next = (stream, name) => eventsUntil(stream, ({ event }) => event === name);
    await setPrivate(server.alice, "jobs", job, true);
    assert.deepEqual((await next(bobs, "deleted")).at(-1).data, { id: job.id });
    await setPrivate(server.alice, "datasets", dataset, true);
    await next(bobs, "changed");
    assert.ok((await next(alices, "changed")).every(({ event }) => event !== "deleted"));
    changeStore(server.folder, (store) => changeUser(store, "alice", { admin: true }));
    await next(alices, "changed");
    job.release();
    await Promise.all([bobs.return(), alices.return()]);
  });
});

describe("a share link", () => {
  const server = useServer();
  const open = (secret) => server.stranger.post("/api/shared", { secret });

  async function share(client, job = quickJob(), body = {}) {
    const { id } = await client.finished((await client.submit(job)).id);
    const made = await client.expect(201, "POST", `/api/jobs/${id}/links`, body),
      [address, secret] = made.link.split("#");
    const opened = await open(secret), cookie = cookieOf(opened);
    const works = async () => (await server.stranger.get(`/api/jobs/${id}/result.zip`, cookie)).status === 200;
    assert.ok(await works());
    return { ...made, job: id, address, secret, opened, works };
  }

  async function assertClosed({ works, secret }, reason) {
    assert.equal(await works(), false);
    assert.match((await open(secret)).body.error.message, reason);
  }

  it("is in no address that a server sees, no log and no file, and shows none of the owner's notes", async () => {
    const { address, secret, opened, job } = await share(server.alice, {
      ...quickJob(),
      notes: "Reviewer two is wrong",
    });
    assert.equal(address, `${server.url}/shared`);
    assert.match(opened.headers.get("Set-Cookie"), new RegExp(`; Path=/api/jobs/${job}/; HttpOnly; SameSite=Strict$`));
    assert.doesNotMatch(JSON.stringify(opened.body), /Reviewer|alice/);
    const files = [...Deno.readDirSync(server.folder)].map(({ name }) =>
      Deno.readTextFileSync(`${server.folder}/${name}`)
    );
    const listed = await server.alice.get(`/api/jobs/${job}/links`);
    assert.ok(![JSON.stringify([server.logs, listed.body]), ...files].some((text) => text.includes(secret)));
  });

  it("lasts 30 days unless told, and ends when it expires, is revoked or its job is deleted", async () => {
    const [expiring, revoked, deleted] = await Promise.all(
      [{}, { days: null }, { days: 1 }].map((body) => share(server.alice, quickJob(), body)),
    );
    assert.deepEqual([Math.round((Date.parse(expiring.expiresAt) - Date.now()) / 86_400_000), revoked.expiresAt], [
      30,
      null,
    ]);
    changeStore(
      server.folder,
      (store) => store.run("UPDATE share_links SET expires_at = '2020-01-02' WHERE id = :id", expiring),
    );
    await assertClosed(expiring, /expired on 2020-01-02/);
    assert.equal((await server.alice.job(expiring.job)).links, 0);
    await server.alice.expect(404, "DELETE", `/api/jobs/${deleted.job}/links/${revoked.id}`);
    await server.alice.expect(204, "DELETE", `/api/jobs/${revoked.job}/links/${revoked.id}`);
    await server.alice.delete(`/api/jobs/${deleted.job}`);
    for (const link of [revoked, deleted]) await assertClosed(link, /opens nothing/);
  });

  it("cannot be made for an unfinished job, nor publish what someone else has made private", async () => {
    const held = await server.held((await server.bob.submit(heldJob())).id);
    await server.bob.expect(409, "POST", `/api/jobs/${held.id}/links`);
    held.release();
    const { id } = await server.alice.upload(plotFile()),
      [bobs, alices] = [await share(server.bob, quickJob(id)), await share(server.alice, quickJob(id))];
    await server.alice.patch(`/api/datasets/${id}`, { private: true });
    await assertClosed(bobs, /can no longer share/);
    await server.bob.expect(403, "POST", `/api/jobs/${bobs.job}/links`);
    assert.ok(await alices.works());
  });

  it("stops while an admin has links turned off, or its maker disabled", async () => {
    const link = await share(server.bob);
    await server.root.patch("/api/settings", { shareLinks: false });
    await assertClosed(link, /turned off/);
    await server.root.expect(403, "POST", `/api/jobs/${link.job}/links`);
    assert.equal((await server.bob.get("/api/me")).body.shareLinks, false);
    await server.root.patch("/api/settings", { shareLinks: true });
    assert.ok(await link.works());
    await server.root.patch("/api/users/bob", { disabled: true });
    await assertClosed(link, /can no longer share/);
  });
});
