import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { runAnalysis } from "../../core/run.ts";
import { resultFiles } from "../../core/export/files.ts";
import { VERSION } from "../../core/version.ts";
import { dataFile } from "../support/analysis.js";
import { outcomeOf, startDeno, startStipple, stipple } from "../support/command-line.js";
import { needProgram } from "../support/programs.js";
import { until } from "../workers/probe-jobs.js";

const dataPath = (name) => fileURLToPath(new URL(`../data/${name}`, import.meta.url));
const notLinux = Deno.build.os !== "linux" && "`script` takes other options here";
const PIPED = { stdout: "piped", stderr: "piped" };
const CLASSIFY = ["run", "classify", dataPath("redwood.csv"), "--window", "0,1,-1,0", "--seed", "1"];
const LARGE = ["run", "simulate", "--model", "uniform,n=100000", "--json"];

function startProbe(...args) {
  return startDeno([import.meta.resolve("./probe-main.js"), "run", "probe", ...args], PIPED);
}

describe("the command line", () => {
  let folder;
  before(() => folder = Deno.makeTempDirSync());
  after(() => Deno.removeSync(folder, { recursive: true }));

  it("takes a period from a table of starts and ends, and names the line of a bad one", async () => {
    const fit = async (rows) => {
      Deno.writeTextFileSync(join(folder, "effort.csv"), `start,end\n${rows}`);
      const flags = ["--period", join(folder, "effort.csv"), "--self-terms", "0", "--bootstrap", "0", "--json"];
      return await stipple(["run", "fit-intensity", dataPath("sim-intervals.csv"), ...flags]);
    };
    assert.deepEqual(JSON.parse((await fit("0,95\n140,220")).stdout).params.period, [[0, 95], [140, 220]]);
    assert.match((await fit("0,95\n90,220")).stderr, /In --period: The interval on line 3 .* overlaps/);
  });

  it("tells its version and how each command is used", async () => {
    assert.equal((await stipple(["--version"])).stdout, `${VERSION}\n`);
    const helps = [[["--help"], /serve +Start/], [["help", "run"], /classify/], [["run", "classify", "-h"], /--alpha/]];
    for (const [args, expected] of helps) {
      const { code, stdout } = await stipple(args);
      assert.equal(code, 0);
      assert.match(stdout, expected);
    }
  });

  it("prints a summary for people, and warnings apart from it", async () => {
    const { code, stdout, stderr } = await stipple(["run", "classify", dataPath("cells.csv"), "--seed", "1"]);
    assert.equal(code, 0);
    assert.match(stdout, /^Regular \(p = 0\.001\)[^]+Points +42\n[^]+Seed +1\n/);
    assert.match(stderr, /^Warning: .*window/m);
    assert.doesNotMatch(stdout, /Warning/);
  });

  it("prints with --json, and writes with --out, the result that the library gives", async () => {
    const out = join(folder, "new", "results"), { stdout } = await stipple([...CLASSIFY, "--json", "--out", out]);
    const params = { window: [0, 1, -1, 0], seed: 1 };
    const expected = await runAnalysis({ analysis: "classify", data: dataFile("redwood.csv"), params });
    assert.deepEqual(JSON.parse(stdout), expected);
    assert.deepEqual(JSON.parse(Deno.readTextFileSync(join(out, "result.json"))), expected);
    for (const [name, content] of Object.entries(resultFiles(expected))) {
      assert.equal(Deno.readTextFileSync(join(out, name)), content, name);
    }
    for (const name of ["report.html", "curve-L.csv", `${expected.plots[0].name}.svg`]) {
      assert.ok(existsSync(join(out, name)), name);
    }
  });

  it("never writes over the file that it analysed", async () => {
    const file = join(folder, "curve.csv");
    Deno.copyFileSync(dataPath("cells.csv"), file);
    assert.equal((await stipple(["run", "curve", "curve.csv", "--out", folder], { cwd: folder })).code, 0);
    assert.deepEqual(Deno.readFileSync(file), dataFile("cells.csv").bytes);
    assert.match(Deno.readTextFileSync(join(folder, "result-curve.csv")), /observed/);
  });

  it("reads standard input", async () => {
    const child = startStipple(["run", "curve", "-", "--json"], { ...PIPED, stdin: "piped" });
    await new Blob([dataFile("cells.csv").bytes]).stream().pipeTo(child.stdin);
    assert.equal(JSON.parse((await outcomeOf(child)).stdout).analysis, "curve");
  });

  it("prints a large result whole, however slowly it is read", async () => {
    const child = startStipple(LARGE, { stdout: "piped" }), chunks = [];
    for await (const chunk of child.stdout) if (chunks.push(chunk) < 5) await sleep(100);
    assert.equal(JSON.parse(await new Blob(chunks).text()).tables.points.x.length, 100_000);
    assert.equal((await child.status).code, 0);
  });

  it("ends quietly when its reader has had enough", async () => {
    const child = startStipple(LARGE, PIPED);
    await child.stdout.cancel();
    assert.equal(await new Response(child.stderr).text(), "");
    assert.equal((await child.status).code, 0);
  });

  const mistakes = [
    ["no command", [], /Usage: stipple COMMAND/],
    ["an unknown command", ["serv"], /Unknown command "serv"\. Did you mean "serve"\?/],
    ["an unknown option", ["worker", "--frobnicate"], /--frobnicate/],
    ["an unknown analysis", ["run", "clasify"], /no analysis named "clasify"\. Did you mean "classify"\?/],
    ["an analysis in place of a command", ["classify", "cells.csv"], /Did you mean "stipple run classify"\?/],
    ["a file in place of an analysis", ["run", "cells.csv"], /Name an analysis before the file/],
    ["a missing file", ["run", "classify", "absent.csv"], /"absent\.csv": there is no such file/],
    ["a word among the numbers", ["run", "classify", dataPath("formats/typo.csv")], /line \d/i],
    ["a parameter out of range", [...CLASSIFY, "--simulations", "-5"], /"simulations" is -5/],
    ["an --out that is a file", [...CLASSIFY, "--out", dataPath("cells.csv")], /Cannot write to the folder/],
  ];
  for (const [name, args, message] of mistakes) {
    it(`exits 2 on ${name}`, async () => {
      const { code, stdout, stderr } = await stipple(args);
      assert.deepEqual([code, stdout], [2, ""]);
      assert.match(stderr, message);
    });
  }

  it("refuses a job that no memory could hold, before it makes any folder", async () => {
    const out = join(folder, "unmade"), { code, stderr } = await outcomeOf(startProbe("--bytes", "1e18", "--out", out));
    assert.equal(code, 2);
    assert.match(stderr, /needs about [\d,]+ GB of memory/);
    assert.equal(existsSync(out), false);
  });

  it("exits 1 on a fault of its own, and says where", async () => {
    const { code, stderr } = await outcomeOf(startProbe("--fault", "error", "--fault-in", "start"));
    assert.equal(code, 1);
    assert.match(stderr, /The probe broke\.[^]+probe-analysis\.js/);
  });

  const script = needProgram("SCRIPT", "script");
  it("draws a bar on a terminal, and clears it before the result", { skip: script.skip || notLinux }, async () => {
    const words = [Deno.execPath(), "run", "-A", import.meta.resolve("./probe-main.js"), "run", "probe"];
    const line = `${words.map((word) => `'${word}'`).join(" ")} --tasks 100 --task-milliseconds 10 --workers 1`;
    const options = { args: ["-qec", line, "/dev/null"], stdin: "null", env: { TERM: "xterm" }, ...PIPED };
    const { code, stdout } = await outcomeOf(new Deno.Command(script.path, options).spawn());
    const frames = stdout.split("\r\x1b[K");
    assert.equal(code, 0);
    assert.ok(frames.some((frame) => /^Round 1 █+░+ \d+\/100, \d+ s left$/.test(frame)), stdout);
    assert.match(frames.at(-1), /^Drew 100 numbers\./);
  });

  it("ends at Ctrl-C while it computes", async () => {
    const out = join(folder, "interrupted"), child = startProbe("--fault", "deaf", "--fault-in", "start", "--out", out);
    await until(() => existsSync(out));
    child.kill("SIGINT");
    const { signal, stdout } = await outcomeOf(child);
    assert.deepEqual([signal, stdout], ["SIGINT", ""]);
  });
});
