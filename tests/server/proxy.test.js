import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { apiClient, readEvents, until } from "../support/api-client.js";
import { needProgram } from "../support/programs.js";
import { textFile } from "../support/analysis.js";
import { cookieOf, eventsUntil, heldJob, serveFolder } from "./test-server.js";

const nginx = needProgram("NGINX", "nginx"), openssl = needProgram("OPENSSL", "openssl");
const manual = Deno.readTextFileSync(new URL("../../docs/operating.md", import.meta.url));

function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

describe("behind nginx with HTTPS, set up as the manual says", { skip: nginx.skip || openssl.skip }, () => {
  let folder, server, proxy, http, origin, browser, cookie;
  const file = (name) => join(folder, name), fromPage = () => ({ ...cookie, Origin: origin });

  async function makeCertificate() {
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=127.0.0.1";
    const extensions = "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE";
    const args = `${request} ${extensions} -keyout stipple.key -out stipple.pem`.split(" ");
    assert.ok((await new Deno.Command(openssl.path, { args, cwd: folder }).output()).success);
  }

  before(async () => {
    folder = Deno.makeTempDirSync();
    await makeCertificate();
    const port = freePort();
    origin = `https://127.0.0.1:${port}`;
    server = await serveFolder(file("data"), { flags: ["--url", origin, "--trust-proxy"] });
    const site = manual.match(/```nginx\n([^]*?)```/)[1].replace("listen 443", `listen 127.0.0.1:${port}`)
      .replace("http://127.0.0.1:8000", server.url).replace(/\/(etc\/ssl\/\w+|var\/log\/nginx)/g, folder);
    const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) =>
      `${name}_temp_path ${file(name)};`
    );
    const main = `daemon off; master_process off; pid ${file("pid")}; events {}`;
    Deno.writeTextFileSync(file("nginx.conf"), `${main}\nhttp {\n${scratch.join("\n")}\n${site}}`);
    proxy = new Deno.Command(nginx.path, { args: ["-c", file("nginx.conf"), "-e", file("error.log")] }).spawn();
    http = Deno.createHttpClient({ caCerts: [Deno.readTextFileSync(file("stipple.pem"))] });
    browser = apiClient((path, init) => fetch(origin + path, { ...init, client: http }));
    await until(() => browser.get("/healthz").catch(() => false), "nginx to start");
  });

  after(async () => {
    http?.close();
    proxy?.kill();
    await proxy?.status;
    await server?.[Symbol.asyncDispose]();
    Deno.removeSync(folder, { recursive: true });
  });

  it("signs in by a link, with a secure cookie that no other site can use", async () => {
    const { link } = server.welcome;
    assert.match((await browser.get(link.slice(origin.length))).body, /Sign in as admin/);
    const reply = await browser.post("/sign-in", new URL(link).searchParams, { Origin: origin });
    assert.match(reply.headers.get("Set-Cookie"), /; Secure/);
    cookie = cookieOf(reply);
    assert.equal((await browser.get("/api/me", cookie)).body.name, "admin");
    await browser.expect(403, "POST", "/api/jobs", heldJob(), { ...cookie, Origin: "https://elsewhere.example" });
  });

  it("takes an upload above nginx's own limit, and streams a job's progress as it comes", async () => {
    const { bytes } = textFile(`x,y,remark\n0,0,a\n1,2,a\n2,1,${"b".repeat(1_500_000)}\n`);
    const dataset = await browser.expect(201, "POST", "/api/datasets", bytes, fromPage());
    const job = await server.held((await browser.expect(202, "POST", "/api/jobs", heldJob(dataset.id), fromPage())).id);
    const stream = readEvents((await browser.open("GET", `/api/jobs/${job.id}/events`, undefined, cookie)).body);
    for (const done of [1, 2, 3]) {
      job.onProgress({ stage: "Working", done, total: 3, secondsLeft: null });
      await eventsUntil(stream, ({ data }) => data.done === done);
    }
    job.release();
    assert.equal((await Array.fromAsync(stream)).at(-1).data.state, "done");
  });

  it("opens a share link, and logs no secret", async () => {
    const [{ id }] = (await browser.get("/api/jobs", cookie)).body.items;
    const { link } = await browser.expect(201, "POST", `/api/jobs/${id}/links`, {}, fromPage()),
      secret = new URL(link).hash.slice(1);
    await browser.expect(200, "GET", link.slice(origin.length));
    const holder = cookieOf(await browser.post("/api/shared", { secret }));
    await browser.expect(200, "GET", `/api/jobs/${id}/report.html`, undefined, holder);
    await until(() => Deno.readTextFileSync(file("stipple.log")).includes("report.html"));
    const logs = ["stipple.log", "error.log"].map((name) => Deno.readTextFileSync(file(name))).join() +
      JSON.stringify(server.logs);
    for (const text of [secret, server.welcome.link, cookie.Cookie]) assert.ok(!logs.includes(text.slice(-32)));
  });
});
