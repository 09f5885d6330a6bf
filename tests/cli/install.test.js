import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { VERSION } from "../../core/version.ts";
import { outcomeOf } from "../support/command-line.js";
import { needProgram } from "../support/programs.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const manifest = JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json")));
const [node, npm, git] = ["node", "npm", "git"].map((name) => needProgram(name.toUpperCase(), name));

describe("package.json", () => {
  it("has Stipple's version", () => assert.equal(manifest.version, VERSION));
});

describe("npm install -g", { skip: node.skip || npm.skip }, () => {
  let folder;
  before(() => {
    folder = Deno.makeTempDirSync();
    Deno.mkdirSync(join(folder, "only-node"));
    Deno.symlinkSync(node.path, join(folder, "only-node", "node"));
  });
  after(() => Deno.removeSync(folder, { recursive: true }));

  function start(program, args, options) {
    const streams = { stdin: "null", stdout: "piped", stderr: "piped" };
    return new Deno.Command(program, { args, cwd: folder, ...streams, ...options }).spawn();
  }

  async function succeed(child) {
    const { code, stdout, stderr } = await outcomeOf(child);
    assert.equal(code, 0, stderr);
    return stdout.trim();
  }

  /** Returns a function that starts the installed command, with nothing but Node on its PATH. */
  async function install(source, name) {
    const prefix = join(folder, name), env = { PATH: join(folder, "only-node") };
    await succeed(start(npm.path, ["install", "-g", "--prefix", prefix, "--prefer-offline", "--no-audit", source]));
    return (...args) => start(join(prefix, "bin", "stipple"), args, { env });
  }

  async function assertAnalyses(stipple) {
    const cells = join(ROOT, "tests/data/cells.csv");
    const output = await succeed(stipple("run", "classify", cells, "--window", "0,1,0,1", "--seed", "1", "--json"));
    assert.equal(JSON.parse(output).summary.verdict, "regular");
  }

  /** Starts a server, and sends SIGTERM once `use` is done with it. `log` resolves when Deno has ended. */
  async function serve(stipple, use) {
    const server = stipple("serve", "--port", "0", "--workers", "1", "--data", "data");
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

  it("of the packed tarball gives a command that analyses, serves, and passes on signals and exit codes", async () => {
    const tarball = await succeed(start(npm.path, ["pack", "--silent", "--pack-destination", folder], { cwd: ROOT }));
    const stipple = await install(join(folder, tarball), "from-tarball");
    await assertAnalyses(stipple);
    assert.equal((await outcomeOf(stipple("frobnicate"))).code, 2);

    const { server, log } = await serve(stipple, async (address) => {
      assert.match(await (await fetch(`${address}/sign-in`)).text(), /<title>.*Stipple/);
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
    await assertAnalyses(await install(`git+${pathToFileURL(repository)}`, "from-git"));
  });
});
