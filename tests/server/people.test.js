import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { FailureLimiter } from "../../routes/failure-limiter.ts";
import { replaceToken } from "../../store/credentials.ts";
import { changeUser } from "../../store/users.ts";
import { changeStore } from "../support/server.js";
import { cookieOf, heldJob, useServer } from "./test-server.js";

describe("signing in", () => {
  const server = useServer();
  const signIn = ({ token }, headers) => server.stranger.post("/api/session", { token }, headers);

  it("shows a stranger the sign-in page and nothing of the dashboard", async () => {
    const page = await server.stranger.get("/");
    assert.match(page.body, /sign-in\.js/);
    assert.equal((await server.stranger.get("/assets/sign-in.js")).status, 200);
    for (const path of ["/assets/app.js", "/index.html"]) assert.equal((await server.stranger.get(path)).status, 401);
    assert.match((await server.alice.get("/")).body, /app\.js/);
  });

  it("allows no inline code, no other host and no framing", async () => {
    for (const { headers } of [await server.alice.get("/"), await server.stranger.get("/api/jobs")]) {
      const policy = headers.get("Content-Security-Policy");
      assert.match(policy, /^default-src 'none';.*frame-ancestors 'none'/);
      assert.doesNotMatch(policy, /unsafe|http|\*/);
      assert.equal(headers.get("X-Content-Type-Options"), "nosniff");
    }
  });

  const pageOf = async (link, headers) => (await server.stranger.get(link.slice(server.url.length), headers)).body;
  const newLink = async (name) => (await server.root.expect(200, "POST", `/api/users/${name}/link`)).link;

  it("signs the first admin in by a link that works once, and only from the button on its page", async () => {
    const { link } = server.welcome;
    for (const method of ["HEAD", "GET", "GET"]) {
      assert.equal(
        (await server.stranger.request(method, link.slice(server.url.length))).headers.get("Set-Cookie"),
        null,
      );
    }
    assert.match(await pageOf(link), /signs in <b>admin<\/b>/);
    const foreign = await server.stranger.useLink(link, { "Sec-Fetch-Site": "cross-site" });
    assert.deepEqual([foreign.status, foreign.headers.get("Set-Cookie")], [403, null]);
    assert.match(foreign.body, /<html[^]*only from its own page/);
    const replies = await Promise.all([server.stranger.useLink(link), server.stranger.useLink(link)]);
    const [spent, first] = replies.sort((a, b) => a.status - b.status);
    assert.deepEqual([first.status, spent.status, spent.headers.get("Set-Cookie")], [303, 200, null]);
    assert.match(spent.body, /has been used already/);
    const { body } = await server.stranger.get("/api/me", cookieOf(first));
    assert.deepEqual([body.name, body.admin], ["admin", true]);
  });

  it("says whom a link would replace, and ends that session only when it is used", async () => {
    const root = cookieOf(await signIn(server.root)), link = await newLink("bob");
    assert.match(await pageOf(link, root), /signs in <b>bob<\/b>[^]*signed in as <b>root<\/b>/);
    assert.equal((await server.stranger.get("/api/me", root)).body.name, "root");
    const bob = cookieOf(await server.stranger.useLink(link, root));
    assert.equal((await server.stranger.get("/api/me", root)).status, 401);
    const olderTab = { ...bob, "Stipple-User": "root", "Sec-Fetch-Site": "same-origin" };
    assert.equal((await server.stranger.post("/api/jobs", heldJob(), olderTab)).body.error.code, "other-user");
    assert.equal((await server.root.get("/api/jobs")).body.total, 0);
  });

  it("gives the true reason why a link or a session no longer works", async () => {
    const lapses = [
      [(name) => server.root.patch(`/api/users/${name}`, { disabled: true }), /admin disabled/],
      [(name) => server.root.post(`/api/users/${name}/token`), /token was replaced/],
    ];
    for (const [i, [act, reason]] of lapses.entries()) {
      const name = `lapsed${i}`, cookie = cookieOf(await signIn(server.addUser(name)));
      const older = await newLink(name), link = await newLink(name);
      assert.match(await pageOf(older), /newer link/);
      await act(name);
      assert.match(await pageOf(link), reason);
      assert.match((await server.stranger.get("/", cookie)).body, reason);
      assert.match((await server.stranger.get("/api/me", cookie)).body.error.message, reason);
    }
    assert.match(await pageOf(server.welcome.link.slice(0, -5)), /cut short/);
  });

  it("refuses a link or a session that has expired", async () => {
    const { link } = await server.alice.expect(200, "POST", "/api/users/alice/link");
    const cookie = cookieOf(await signIn(server.alice));
    changeStore(
      server.folder,
      (store) => store.run("UPDATE credentials SET expires_at = '2000' WHERE kind != 'token'"),
    );
    assert.match((await server.stranger.useLink(link)).body, /link has expired/);
    assert.match((await server.stranger.get("/", cookie)).body, /a sign-in lasts 30 days/);
    assert.equal((await server.stranger.get("/api/me", cookie)).status, 401);
  });

  it("sets a cookie that is HttpOnly and SameSite, and Secure behind HTTPS", async () => {
    const plain = (await signIn(server.alice)).headers.get("Set-Cookie");
    assert.match(plain, /; HttpOnly; SameSite=Lax$/);
    assert.ok(!plain.includes(server.alice.token));
    assert.match((await signIn(server.alice, { "X-Forwarded-Proto": "https" })).headers.get("Set-Cookie"), /; Secure/);
  });

  it("takes a change by cookie only from the dashboard's own origin", async () => {
    const cookie = cookieOf(await signIn(server.alice));
    const status = async (headers) => (await server.stranger.post("/api/users/alice/link", {}, headers)).status;
    assert.equal(await status({ ...cookie, Origin: server.url }), 200);
    assert.equal(await status({ ...cookie, "Sec-Fetch-Site": "same-origin" }), 200);
    for (const Origin of ["https://elsewhere.example", "http://127.0.0.1:1", "null"]) {
      assert.equal(await status({ ...cookie, Origin }), 403, Origin);
      assert.equal((await signIn(server.alice, { Origin })).status, 403, Origin);
    }
    assert.equal(await status({ ...cookie, Origin: server.url, "Sec-Fetch-Site": "same-site" }), 403);
    assert.equal(await status(cookie), 403);
  });

  it("ends a session on signing out", async () => {
    const cookie = cookieOf(await signIn(server.alice));
    assert.equal((await server.stranger.delete("/api/session", { ...cookie, Origin: server.url })).status, 204);
    assert.equal((await server.stranger.get("/api/me", cookie)).status, 401);
  });

  it("keeps every secret out of the logs and the store", async () => {
    const session = cookieOf(await signIn(server.bob)).Cookie.split("=")[1];
    await server.bob.get(`/api/jobs/${server.bob.token}?token=${server.bob.token}`);
    const files = [...Deno.readDirSync(server.folder)].map(({ name }) => `${server.folder}/${name}`);
    const written = [JSON.stringify(server.logs), ...files.map((file) => Deno.readTextFileSync(file))].join();
    assert.ok(server.logs.some(({ path, user }) => path === "/sign-in" && user === "admin"));
    for (const secret of [server.bob.token, session, server.welcome.link]) {
      assert.ok(!written.includes(secret.slice(-32)));
    }
  });

  it("limits failed sign-ins, whatever address they claim, but still serves a good token", async () => {
    const statuses = [];
    for (let i = 0; i < 22; i++) {
      statuses.push((await signIn({ token: "x" }, { "X-Forwarded-For": `client${i}` })).status);
    }
    assert.deepEqual([...new Set(statuses)], [401, 429]);
    const limited = await server.client("wrong").get("/api/me");
    assert.deepEqual([limited.status, limited.headers.get("Retry-After")], [429, "60"]);
    const page = await server.stranger.get("/sign-in?code=wrong");
    assert.equal(page.status, 429);
    assert.match(page.body, /<html[^]*too many failed sign-ins/);
    assert.equal((await server.alice.get("/api/me")).status, 200);
  });

  it("forgives an address after a minute", () => {
    let time = 0;
    const limiter = new FailureLimiter(() => time);
    for (let i = 0; i < 20; i++) limiter.countFailure("one");
    assert.throws(() => limiter.check("one"), { code: "rate-limited" });
    limiter.check("another");
    time = 60_001;
    limiter.check("one");
  });
});

describe("managing users behind a proxy", () => {
  const server = useServer({ flags: ["--url", "https://stipple.example", "--trust-proxy"] });
  const signIn = ({ token }, headers) => server.stranger.post("/api/session", { token }, headers);
  const status = async (client, headers) => (await client.get("/api/me", headers)).status;

  it("uses the public address for links, cookies and origins", async () => {
    assert.match(server.welcome.link, /^https:\/\/stipple\.example\/sign-in\?code=/);
    const reply = await signIn(server.alice, { Origin: "https://stipple.example" });
    assert.match(reply.headers.get("Set-Cookie"), /; Secure/);
  });

  it("counts failures against the address that the proxy gives", async () => {
    for (let i = 0; i < 20; i++) await signIn({ token: "x" }, { "X-Forwarded-For": `claim${i}, one` });
    assert.equal((await signIn(server.alice, { "X-Forwarded-For": "one" })).status, 429);
    assert.equal((await signIn(server.alice, { "X-Forwarded-For": "another" })).status, 200);
  });

  it("adds and lists users, and refuses a name that is taken or malformed", async () => {
    const added = await server.root.expect(201, "POST", "/api/users", { name: "Zoë" });
    assert.equal((await server.client(added.token).get("/api/me")).body.name, "Zoë");
    assert.equal((await server.root.get("/api/users?search=zo")).body.items[0].name, "Zoë");
    assert.equal((await server.root.post("/api/users", { name: "ALICE" })).status, 409);
    assert.equal((await server.root.post("/api/users", { name: "<b>" })).body.error.field, "name");
  });

  it("does not let admins shut themselves out", async () => {
    for (const change of [{ disabled: true }, { admin: false }]) {
      assert.equal((await server.root.patch("/api/users/ROOT", change)).status, 409);
    }
  });

  const shutOut = {
    "disabled by an admin": (name) => server.root.expect(200, "PATCH", `/api/users/${name}`, { disabled: true }),
    "given a new token by an admin": (name) => server.root.expect(200, "POST", `/api/users/${name}/token`),
    "disabled by another process": (name) =>
      changeStore(server.folder, (store) => changeUser(store, name, { disabled: true })),
    "given a new token by another process": (name) => changeStore(server.folder, (store) => replaceToken(store, name)),
  };
  Object.entries(shutOut).forEach(([how, act], i) => {
    it(`stops the token, the cookie and the open streams of a user ${how}`, async () => {
      const user = server.addUser(`user${i}`), cookie = cookieOf(await signIn(user));
      const job = await server.held((await user.submit(heldJob())).id);
      const streams = [await user.events("/api/events"), await user.events(`/api/jobs/${job.id}/events`)];
      await act(`user${i}`);
      assert.deepEqual([await status(user), await status(server.stranger, cookie)], [401, 401]);
      job.onProgress({ stage: "Too late", done: 1, total: 2, secondsLeft: null });
      for (const stream of streams) assert.doesNotMatch(JSON.stringify(await Array.fromAsync(stream)), /Too late/);
      job.release();
    });
  });

  it("lets a user who is enabled again use their token", async () => {
    for (const disabled of [true, false]) await server.root.patch("/api/users/bob", { disabled });
    assert.equal(await status(server.bob), 200);
  });

  it("keeps the session of someone who replaces their own token, and no other", async () => {
    const [own, other] = [cookieOf(await signIn(server.bob)), cookieOf(await signIn(server.bob))];
    const { body } = await server.stranger.post("/api/users/bob/token", {}, {
      ...own,
      "Sec-Fetch-Site": "same-origin",
    });
    assert.deepEqual([await status(server.stranger, own), await status(server.stranger, other)], [200, 401]);
    assert.deepEqual([await status(server.client(body.token)), await status(server.bob)], [200, 401]);
  });
});
