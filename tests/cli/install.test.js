import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { VERSION } from "../../core/version.ts";
import { MAP_WRITERS, POINT_WRITERS, samplePoints } from "../../tools/bench/sample-files.ts";
import { apiClient } from "../support/api-client.js";
import { outcomeOf } from "../support/command-line.js";
import { needProgram } from "../support/programs.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const manifest = JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json")));
const [node, npm, git] = ["node", "npm", "git"].map((name) => needProgram(name.toUpperCase(), name));

function bytesIn(folder) {
  return [...Deno.readDirSync(folder)].reduce((bytes, { name, isDirectory }) => {
    return bytes + (isDirectory ? bytesIn(join(folder, name)) : Deno.statSync(join(folder, name)).size);
  }, 0);
}

describe("package.json", () => {
  it("has Stipple's version", () => assert.equal(manifest.version, VERSION));
});

describe("npm install -g", { skip: node.skip || npm.skip }, () => {
  let folder, deadEnd;
  before(() => {
    const refuse = () => new Response(null, { status: 502 });
    const proxy = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, refuse);
    deadEnd = { proxy, url: `http://127.0.0.1:${proxy.addr.port}` };
    folder = Deno.makeTempDirSync();
    Deno.mkdirSync(join(folder, "only-node"));
    Deno.symlinkSync(node.path, join(folder, "only-node", "node"));
  });
  after(async () => {
    await deadEnd.proxy.shutdown();
    Deno.removeSync(folder, { recursive: true });
  });

  function start(program, args, options) {
    const streams = { stdin: "null", stdout: "piped", stderr: "piped" };
    return new Deno.Command(program, { args, cwd: folder, ...streams, ...options }).spawn();
  }

  async function succeed(child) {
    const { code, stdout, stderr } = await outcomeOf(child);
    assert.equal(code, 0, stderr);
    return stdout.trim();
  }

  /**
   * Installs, and gives the first command on an empty cache. Returns a function that starts the installed command with
   * nothing but Node on its PATH, and no network: its proxy is `deadEnd`.
   */
  async function install(source, name) {
    const prefix = join(folder, name), command = join(prefix, "bin", "stipple");
    const env = { PATH: join(folder, "only-node"), DENO_DIR: join(folder, `${name}-cache`) };
    await succeed(start(npm.path, ["install", "-g", "--prefix", prefix, "--prefer-offline", "--no-audit", source]));
    assert.equal(await succeed(start(command, ["--version"], { env })), VERSION);
    const megabytes = bytesIn(join(env.DENO_DIR, "npm")) / 1e6;
    assert.ok(megabytes > 20 && megabytes < 80, `The first command fetched ${megabytes} MB.`);
    const proxies = { HTTP_PROXY: deadEnd.url, HTTPS_PROXY: deadEnd.url, ALL_PROXY: deadEnd.url, NO_PROXY: "" };
    for (const [name, value] of Object.entries(proxies)) env[name] = env[name.toLowerCase()] = value;
    return (...args) => start(command, args, { env });
  }

  /** Uses all that is loaded only when it is needed: the bundler, the manual, each format and the Redis libraries. */
  async function assertWorksOffline(stipple, address, data) {
    const token = (await succeed(stipple("user", "add", "ada", "--data", data))).split("\n").at(-1).trim();
    const ada = apiClient((path, init) => fetch(address + path, init), token);
    const [, script] = (await ada.expect(200, "GET", "/")).match(/<script[^>]* src="([^"]+)"/);
    assert.ok((await ada.expect(200, "GET", new URL(script, address).pathname)).length > 1000);
    await ada.expect(200, "GET", "/manual/tutorial.json");
    for (const [name, write] of Object.entries(POINT_WRITERS)) {
      assert.deepEqual((await ada.upload({ name, bytes: write(samplePoints(50)) })).kinds, ["pattern"], name);
    }
    for (const [name, write] of Object.entries(MAP_WRITERS)) {
      assert.deepEqual((await ada.upload({ name, bytes: write(400) })).kinds, ["map"], name);
    }
    const { id } = await ada.submit({ analysis: "density", dataset: "redwood" });
    await ada.result(id);
    await ada.expect(200, "GET", `/api/jobs/${id}/result.zip`);
    assert.match(await succeed(stipple("worker", "--help")), /--redis/);
  }

  async function assertAnalyses(stipple) {
    const cells = join(ROOT, "tests/data/cells.csv");
    const output = await succeed(stipple("run", "classify", cells, "--window", "0,1,0,1", "--seed", "1", "--json"));
    assert.equal(JSON.parse(output).summary.verdict, "regular");
  }

  /** Starts a server, and sends SIGTERM once `use` is done with it. `log` resolves when Deno has ended. */
  async function serve(stipple, use, data = "data") {
    const server = stipple("serve", "--port", "0", "--workers", "1", "--data", data);
    const log = new Response(server.stderr).text();
    try {
      let greeting = "";
      for await (const text of server.stdout.pipeThrough(new TextDecoderStream())) {
        if (/http:\S+\s/.test(greeting += text)) break;
      }
      const [address] = greeting.match(/http:\S+/) ?? assert.fail(await log);
      await use(address, server);
    } finally {
      server.kill("SIGTERM");
    }
    return { server, log };
  }

  it("of the packed tarball gives a command that analyses and serves offline, and passes on signals and exit codes", async () => {
    const tarball = await succeed(start(npm.path, ["pack", "--silent", "--pack-destination", folder], { cwd: ROOT }));
    const stipple = await install(join(folder, tarball), "from-tarball");
    await assertAnalyses(stipple);
    assert.equal((await outcomeOf(stipple("frobnicate"))).code, 2);

    const { server, log } = await serve(stipple, async (address) => {
      assert.match(await (await fetch(`${address}/sign-in`)).text(), /<title>.*Stipple/);
      await assertWorksOffline(stipple, address, "data");
    });
    assert.equal((await server.status).code, 0, await log);
    assert.ok(existsSync(join(folder, "data")), "a relative path is taken from the caller's folder");

    const orphaned = await serve(stipple, (_, launcher) => launcher.kill("SIGKILL"));
    assert.match(await orphaned.log, /"stopped"/, "the server follows a launcher that is killed");
  });

  it("of a git URL does too", { skip: git.skip }, async () => {
    const repository = join(folder, "repository");
    for (
      const name of ["package.json", ".gitignore", ...manifest.files].filter((name) => existsSync(join(ROOT, name)))
    ) {
      cpSync(join(ROOT, name), join(repository, name), { recursive: true });
    }
    const settings = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
    for (const args of [["init"], ["add", "."], [...settings, "commit", "-m", "Start"]]) {
      await succeed(start(git.path, args, { cwd: repository }));
    }
    const stipple = await install(`git+${pathToFileURL(repository)}`, "from-git");
    await assertAnalyses(stipple);
    await (await serve(stipple, (address) => assertWorksOffline(stipple, address, "git-data"), "git-data")).log;
  });
});
