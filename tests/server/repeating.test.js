import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { unzipSync } from "fflate";
import { runAnalysis } from "../../core/run.ts";
import * as commands from "../../static/jobs/commands.ts";
import { dataFile } from "../support/analysis.js";
import { outcomeOf } from "../support/command-line.js";
import { needProgram } from "../support/programs.js";
import { only, outline, plotFile } from "./plots.js";
import { useServer } from "./test-server.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const [curl, rscript, python] = [
  needProgram("CURL", "curl"),
  needProgram("RSCRIPT", "Rscript"),
  needProgram("PYTHON", "python3"),
];

/** Whatever a shell, R or Python might take for its own. */
const AWKWARD = `it's "é" \\n $HOME \`id\` 木`;

describe("a result whose datasets have been edited since", () => {
  const server = useServer(), cases = {}, folder = Deno.makeTempDirSync();
  const numbersOf = ({ summary, tables }) => ({ summary, tables });
  const rerun = async (job) => await server.alice.result((await server.alice.submit(job)).id);

  async function runScript(program, text, name = "script") {
    Deno.writeTextFileSync(join(folder, name), text);
    const env = { STIPPLE_TOKEN: server.alice.token, DENO: Deno.execPath(), ROOT, no_proxy: "127.0.0.1" };
    const child = new Deno.Command(program, { args: [name], cwd: folder, env, stdout: "piped", stderr: "piped" })
      .spawn();
    const { code, stdout, stderr } = await outcomeOf(child);
    assert.equal(code, 0, stderr);
    return stdout;
  }

  before(async () => {
    const { alice } = server, upload = async (...args) => (await alice.upload(...args)).id;
    const maples = await upload(plotFile("-Mika's plot.csv"), { ...only("maple"), window: [0, 1, 0, 1] });
    const whole = await upload(plotFile("-Mika's plot.csv"), { filter: [{ column: "species", noneOf: [AWKWARD] }] });
    const outlined = await upload(plotFile());
    await alice.expect(200, "PATCH", `/api/datasets/${outlined}`, { options: { window: outline(4000) } });
    const large = await upload(dataFile("matsushiro-large.csv"), { period: [0, 710] });
    const small = await upload(dataFile("matsushiro-small.csv"));
    const submissions = {
      batch: { analysis: "batch", dataset: maples, inputs: [whole], params: { analysis: "graph" }, project: AWKWARD },
      outline: { analysis: "curve", dataset: outlined, params: { statistic: "G" }, private: true },
      events: {
        analysis: "fit-intensity",
        dataset: large,
        inputs: [small],
        params: { selfTerms: 0, inputTerms: 1, bootstrap: 0 },
      },
    };
    for (const [name, submission] of Object.entries(submissions)) {
      const { id } = await alice.submit(submission);
      cases[name] = { id, result: await alice.result(id) };
    }
    const edits = [[maples, only("oak")], [whole, only("oak")], [outlined, { window: [0, 9, 0, 9], ...only("oak") }], [
      small,
      { filter: [{ column: "time", max: 300 }] },
    ]];
    for (const [id, options] of edits) await alice.expect(200, "PATCH", `/api/datasets/${id}`, { options });
    for (const one of Object.values(cases)) {
      one.job = await alice.job(one.id);
      one.request = await alice.expect(200, "GET", `/api/jobs/${one.id}/request`);
    }
  });
  after(() => Deno.removeSync(folder, { recursive: true }));

  it("read each file under its own options", () => {
    assert.deepEqual(cases.batch.result.tables.groups.points, [40, 60]);
  });

  it("is repeated by its own parameters, and by the job's as the run form takes them", async () => {
    for (const { job, request, result } of Object.values(cases)) {
      for (const params of [result.params, { ...job.params, ...job.usedOptions }]) {
        assert.deepEqual(numbersOf(await rerun({ ...request, params })), numbersOf(result));
      }
      assert.notDeepEqual(
        numbersOf(await rerun({ ...request, params: job.params })),
        numbersOf(result),
        "the edit matters",
      );
    }
  });

  it("is repeated on the bare files by the provenance in its ZIP", async () => {
    const { id, job, result } = cases.batch, { bytes } = await server.alice.get(`/api/jobs/${id}/result.zip`);
    const { analysis, params } = JSON.parse(new TextDecoder().decode(unzipSync(bytes)["provenance.json"]));
    const file = plotFile(job.dataset.name);
    assert.deepEqual(numbersOf(await runAnalysis({ analysis, params, data: file, inputs: [file] })), numbersOf(result));
  });

  it("is repeated by its command line", async () => {
    for (const { job, request, result } of Object.values(cases)) {
      for (const [id, name] of commands.localNames(job)) {
        Deno.writeFileSync(join(folder, name), (await server.alice.get(`/api/datasets/${id}/file`)).bytes);
      }
      Deno.writeTextFileSync(
        join(folder, commands.PARAMS_FILE),
        commands.isTooLong(request) ? JSON.stringify(request.params) : "",
      );
      const command = commands.commandLine(job, request);
      assert.ok(command.length < 2500);
      await runScript(
        "sh",
        `stipple() { "$DENO" run -A --config "$ROOT/deno.json" "$ROOT/main.ts" "$@"; }\n${command}`,
      );
      const again = JSON.parse(Deno.readTextFileSync(join(folder, "results/result.json")));
      // The second of two files with one name has to be given another.
      const withoutNames = (numbers) =>
        JSON.stringify(numbers, (key, value) => ["group", "warnings"].includes(key) ? undefined : value);
      assert.equal(withoutNames(numbersOf(again)), withoutNames(numbersOf(result)));
    }
  });

  const scripts = { curlCall: ["sh", curl], rScript: [rscript.path, rscript], pythonScript: [python.path, python] };
  for (const [writer, [program, { skip }]] of Object.entries(scripts)) {
    it(`is repeated by its ${writer}`, { skip }, async () => {
      for (const { job, request, result } of [cases.batch, cases.outline]) {
        const newest = async () => (await server.alice.get("/api/jobs?limit=1")).body.items[0], before = await newest();
        const text = commands[writer](job, request, server.url),
          printed = await runScript(program, text),
          again = await newest();
        assert.ok(text.length < 3500 && again.id !== before.id);
        assert.deepEqual(numbersOf(await server.alice.result(again.id)), numbersOf(result));
        assert.deepEqual([again.project, again.private], [job.project, job.private]);
        assert.ok(printed.includes(writer === "curlCall" ? again.id : result.headline.slice(0, 15)), printed);
      }
    });
  }
});
