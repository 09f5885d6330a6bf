import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { flagName, readArguments } from "../../cli/run/arguments.ts";
import { analysisHelp } from "../../cli/run/help.ts";
import { workersThatFit } from "../../cli/run/memory.ts";
import { progressBar } from "../../cli/run/progress-display.ts";
import { kebabCase } from "../../cli/run/schema.ts";
import { summarise } from "../../cli/run/summary.ts";
import { describeAnalysis } from "../../core/analysis/describe.ts";
import { analyses, findAnalysis } from "../../core/registry.ts";

const POLYGON = fileURLToPath(new URL("../data/polygon-pattern.geojson", import.meta.url));

const analysis = {
  name: "sample",
  needs: { data: "pattern" },
  params: z.object({
    selfTerms: z.int().optional(),
    shift: z.number().optional(),
    statistics: z.array(z.enum(["G", "L"])).optional(),
    checkFit: z.boolean().default(true),
    fixed: z.record(z.string(), z.number()).optional(),
    rows: z.array(z.array(z.number())).optional(),
    label: z.string().optional(),
    model: z.discriminatedUnion("name", [
      z.object({ name: z.literal("uniform"), n: z.int() }),
      z.object({ name: z.literal("thomas"), meanSize: z.number(), sigmas: z.array(z.number()) }),
    ]).optional(),
  }),
};

const read = (...args) => readArguments(analysis, ["points.csv", ...args]);

describe("the flags of stipple run", () => {
  const understood = [
    ["--seed 1 --shift -2.5e-3", { seed: 1, shift: -0.0025 }],
    ["--selfTerms 2", { selfTerms: 2 }],
    ["--self-terms=2", { selfTerms: 2 }],
    ["--window -1,0,-.5,+1", { window: [-1, 0, -0.5, 1] }],
    ["--window [0,1,0,1] --window 0,2,0,2", { window: [0, 2, 0, 2] }],
    ["--window centre=0,-1,radius=2", { window: { centre: [0, -1], radius: 2 } }],
    ["--window convex-hull", { window: "convex-hull" }],
    ["--statistics G", { statistics: ["G"] }],
    ["--statistics G --statistics L,G", { statistics: ["G", "L", "G"] }],
    ["--period 2020-01-01,2020-06-30T12:00:00Z", { period: ["2020-01-01", "2020-06-30T12:00:00Z"] }],
    ["--period 0,1 --period -5,0.50", { period: [-5, 0.5] }],
    ["--columns x=1,y=north", { columns: { x: "1", y: "north" } }],
    ["--columns a,2,c", { columns: ["a", "2", "c"] }],
    ['--filter column=plot,equals=007 --filter {"column":"size","min":3}', {
      filter: [{ column: "plot", equals: "007" }, { column: "size", min: 3 }],
    }],
    ["--no-check-fit", { checkFit: false }],
    ["--check-fit false", { checkFit: false }],
    ["--check-fit --seed 1", { checkFit: true, seed: 1 }],
    ["--fixed sigma=1,depth=-2", { fixed: { sigma: 1, depth: -2 } }],
    ["--rows 1,2 --rows 3,4", { rows: [[1, 2], [3, 4]] }],
    ["--rows [[1],[2,3]]", { rows: [[1], [2, 3]] }],
    ["--label [1].json", { label: "[1].json" }],
    ["--model thomas,mean-size=4,sigmas=1,2", { model: { name: "thomas", meanSize: 4, sigmas: [1, 2] } }],
    ['--seed 2 --params {"seed":1,"shift":3}', { seed: 2, shift: 3 }],
    // Each of these would be a number to `Number`, and is left for the analysis to refuse.
    ["--shift= --seed 0x10 --window 0,,0,1", { shift: "", seed: "0x10", window: [0, "", 0, 1] }],
  ];
  for (const [line, params] of understood) it(line, () => assert.deepEqual(read(...line.split(" ")).params, params));

  it("reads a window from a GeoJSON file", () => {
    const window = JSON.parse(Deno.readTextFileSync(POLYGON));
    for (const value of [POLYGON, `@${POLYGON}`]) assert.deepEqual(read("--window", value).params, { window });
  });

  it("keeps the command's own options apart from the parameters", () => {
    const args = ["--json", "--input", "a", "--input", "-", "--out", "here", "--workers", "3", "--", "--odd.csv"];
    assert.deepEqual(readArguments(analysis, args), {
      file: "--odd.csv",
      inputs: ["a", "-"],
      params: {},
      json: true,
      out: "here",
      workers: 3,
    });
  });

  it("takes a batch's files as the shell lists them, and its inner parameters apart from --params", () => {
    const args = ["a", "b", "--input", "d", "c", "--batch-params", "simulations=99", "--params", '{"seed":1}'];
    const { file, inputs, params } = readArguments(findAnalysis("batch"), args);
    assert.deepEqual([file, inputs, params], ["a", ["b", "c", "d"], { seed: 1, params: { simulations: 99 } }]);
  });

  const refused = [
    ["--sead 1", /Unknown option --sead\. Did you mean "--seed"\?/],
    ["--no-seed", /Unknown option --no-seed/],
    ["--constructor 1", /Unknown option/],
    ["--seed", /--seed needs a value/],
    ["--seed --json", /--seed needs a value/],
    ["--json=perhaps", /--json is "perhaps"/],
    ["--out=", /--out needs a value/],
    ["--workers 0", /--workers is "0"/],
    ["--window 0 1 0 1", /Expected one file/],
    ["--window [0,1", /--window is not valid JSON/],
    ["--window absent.geojson", /Cannot read "absent\.geojson": there is no such file/],
    ["--params [1]", /must be a JSON object/],
    ["--input - --input -", /Only one file/],
  ];
  for (const [line, message] of refused) {
    it(`refuses ${line}`, () => assert.throws(() => read(...line.split(" ")), { name: "InputError", message }));
  }

  it("reach, and are explained for, every parameter of every analysis", () => {
    for (const real of analyses) {
      const help = analysisHelp(real);
      assert.doesNotMatch(help, /\[object|Default: undefined/);
      for (const key of Object.keys(describeAnalysis(real).params.properties)) {
        const flag = kebabCase(flagName(real.name, key));
        assert.match(help, new RegExp(`^  --(\\[no-\\])?${flag}\\b`, "m"));
        assert.ok(
          key in readArguments(real, ["file", "--input", "other", `--${flag}=1`]).params,
          `${real.name} --${key}`,
        );
      }
    }
  });
});

describe("the memory of stipple run", () => {
  const GB = 2 ** 30, cost = { bytes: 2 * GB, bytesPerWorker: GB, reduce: "fewer points" };

  it("takes as many workers as fit", () => {
    assert.deepEqual([16, 4.5, 3].map((room) => workersThatFit(cost, 8, room * GB)), [8, 2, 1]);
  });

  it("refuses a job that fits with none", () => {
    assert.throws(() => workersThatFit(cost, 8, 2.5 * GB), {
      name: "InputError",
      message: "This job needs about 3 GB of memory, and this machine has 2.5 GB. Try fewer points.",
    });
  });
});

describe("the summary for people", () => {
  const summaryOf = (tables) =>
    summarise({ headline: "Done.", summary: {}, tables, labels: { summary: {}, tables: {} }, params: { seed: 1 } });

  it("shows a small table without its empty columns, and says where it cut a wide one", () => {
    const groups = { group: ["a", "b"], lower: [null, null], n: [5, 10], p: [0.5, 1], note: ["x".repeat(200), ""] };
    assert.match(summaryOf({ groups }), /groups \(the first 3 of 4 columns\):\n +group +n +p\n +a +5 +0\.5\n/);
  });

  it("shows more rows of the first table than of the others", () => {
    const table = { n: Array.from({ length: 30 }, (_, i) => i + 1) };
    assert.match(summaryOf({ first: table, second: table }), /first:\n[^]+ 30\n\nOther tables[^]+second \(30 rows\)$/);
  });

  it("only names a long table", () => {
    assert.match(summaryOf({ curve: { r: Array(128).fill(1) } }), /--out DIR saves[^]+curve \(128 rows\)$/);
  });
});

describe("the progress bar", () => {
  const progress = { stage: "Simulating", done: 900, total: 1000, secondsLeft: 3, jobShare: 0.25, jobSecondsLeft: 130 };

  it("shows the whole job's share done and time left", () => {
    assert.equal(progressBar(progress, 80), "Simulating █████░░░░░░░░░░░░░░░ 900/1,000, 2 min left");
    assert.equal(progressBar({ ...progress, done: 0, total: 0 }, 80), "Simulating █████░░░░░░░░░░░░░░░ 2 min left");
  });

  it("stays on one line, whatever the stage is called", () => {
    const bar = progressBar({ ...progress, stage: "plot\n\x1b[2J".repeat(20) }, 60);
    assert.ok(bar.length < 60);
    assert.doesNotMatch(bar, /\p{Cc}/u);
  });
});
