import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runAnalysis } from "../../core/run.ts";
import { Random } from "../../core/numeric/random.ts";
import { Interrupted } from "../../core/checkpoint.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { run, textFile } from "../support/analysis.js";
import { assertRefused, assertWarns } from "../support/assertions.js";
import { clustered, pointsFile, repeat, studyFile, uniform, UNIT_SQUARE } from "./patterns.js";

const random = new Random(1), oak = clustered(60, random), ash = uniform(50, random), elm = [[0.5, 0.5]];
const file = studyFile({ oak: [oak], elm: [elm], ash: [ash] });
const params = {
  seed: 1,
  analysis: "classify",
  groupBy: "treatment",
  params: { simulations: 39 },
  window: UNIT_SQUARE,
};

/** A host on which the first stage of tasks fails. */
function failingOnce(error) {
  const host = inlineHost();
  let stages = 0;
  return {
    ...host,
    execute: (stage, deliver) => stages++ === 0 ? Promise.reject(error) : host.execute(stage, deliver),
  };
}

describe("batch", () => {
  it("gives a row for each group, and reports a bad one without stopping", async () => {
    const result = await run("batch", file, params), { group, verdict, points, problem } = result.tables.groups;
    assert.deepEqual({ group, verdict, points }, {
      group: ["oak", "elm", "ash"],
      verdict: ["clustered", null, "random"],
      points: [60, null, 50],
    });
    assert.match(problem[1], /Too few points/);
    assert.equal(result.headline, "Analysed 2 groups: 1 clustered and 1 random; elm could not be analysed.");
    assertWarns(result, /^elm: Not analysed/);
    assert.equal(result.params.params.alpha, 0.05);
  });

  it("changes no group's numbers when another is mended", async () => {
    const mended = studyFile({ oak: [oak], elm: [ash], ash: [ash] });
    const [before, after] = await Promise.all([file, mended].map((data) => run("batch", data, params)));
    assert.deepEqual(after.tables["all-curve-L"].upper.slice(-128), before.tables["all-curve-L"].upper.slice(-128));
  });

  it("adjusts the p-values over its groups, beside their own", async () => {
    const { tables: { groups }, summary } = await run("batch", file, { ...params, params: { simulations: 99 } });
    const [oak, , ash] = groups.pValue;
    assert.deepEqual(groups.adjustedPValue, [Math.min(2 * oak, ash), null, ash]);
    assert.equal(summary.significant, 1);
  });

  it("groups by several columns, and warns where one alone pools the conditions", async () => {
    const graphs = (groupBy) => run("batch", studyFile({ a: [oak, ash], b: [ash] }), { analysis: "graph", groupBy });
    for (const groupBy of [["treatment", "image"], "treatment, image"]) {
      const { tables, warnings } = await graphs(groupBy);
      assert.deepEqual(tables.groups.group, ["a, image 1", "a, image 2", "b, image 1"]);
      assert.doesNotMatch(warnings.join(), /different values/);
    }
    assertWarns(await graphs("image"), /^image 1: Rows with different values of "treatment".* Group by both/);
  });

  it("names a group that the filter empties, and a file that is blank", async () => {
    const filter = [{ column: "x", max: 0.49 }], settings = { analysis: "graph", window: UNIT_SQUARE };
    assertWarns(await run("batch", file, { ...settings, groupBy: "treatment", filter }), /leaves no rows.*"elm"/);
    const { headline } = await run("batch", pointsFile(oak), settings, [textFile("x,y\n", "blank.csv")]);
    assert.match(headline, /blank\.csv could not be analysed/);
  });

  it("takes further files that have the grouping column for datasets, unless they are given as series", async () => {
    const times = (name) =>
      textFile(["time,site", ...repeat(40, (_, i) => [100 * random.uniform(), "ab"[i % 2]])].join("\n"), name);
    const settings = {
      analysis: "fit-intensity",
      groupBy: "site",
      period: [0, 100],
      params: { selfTerms: 0, bootstrap: 0 },
    };
    const groupsOf = async (inputOptions) =>
      (await run("batch", times("one"), { ...settings, inputOptions }, [times("two")])).tables.groups.group;
    assert.deepEqual(await groupsOf(), ["one: a", "one: b", "two: a", "two: b"]);
    assert.deepEqual(await groupsOf([{ role: "series" }]), ["a", "b"]);
  });

  it("runs over files, with the numbers that each has alone", async () => {
    const files = [oak, ash].map((points) => pointsFile(points, "plot.csv")), own = { statistic: "ag" };
    const { tables, plots } = await run("batch", files[0], { analysis: "curve", params: own, window: UNIT_SQUARE }, [
      files[1],
    ]);
    const alone = await Promise.all(files.map((data) => run("curve", data, { ...own, window: UNIT_SQUARE })));
    assert.deepEqual(tables["all-curve"].observed, alone.flatMap((result) => result.tables.curve.observed));
    assert.deepEqual(tables["all-curve"].group, [...Array(59).fill("plot.csv"), ...Array(49).fill("plot.csv (2)")]);
    assert.deepEqual(plots.find(({ name }) => name.startsWith("overlay")).layers.map(({ label }) => label), [
      "plot.csv",
      "plot.csv (2)",
    ]);
  });

  it("gives each group of events the same input series", async () => {
    const times = () => repeat(40, () => 100 * random.uniform());
    const events = textFile(
      ["time,cell", ...["a", "b"].flatMap((cell) => times().map((time) => `${time},${cell}`))].join("\n"),
    );
    const fit = {
      analysis: "fit-intensity",
      groupBy: "cell",
      period: [0, 100],
      params: { selfTerms: 0, inputTerms: 1, bootstrap: 0 },
    };
    const { tables } = await run("batch", events, fit, [textFile(["time", ...times()].join("\n"), "stimulus.csv")]);
    assert.deepEqual([tables.groups.group, tables.groups.inputTerms], [["a", "b"], [1, 1]]);
  });

  it("keeps the fixed ends of an axis on which it overlays curves", async () => {
    const own = { potential: "lennard-jones", likelihood: "virial", bootstrap: 0 };
    const { plots } = await run("batch", studyFile({ a: [ash], b: [ash.slice(10)] }), {
      ...params,
      analysis: "fit-potential",
      params: own,
    });
    const { y, layers } = plots.find(({ name }) => name === "overlay-potential");
    assert.ok(layers.length === 2 && y.max < 100);
  });

  it("says a warning once for all groups, and warns of mixed units", async () => {
    const inMetres = textFile(["x (m),y (m)", ...ash].join("\n"), "metres.csv");
    const result = await run("batch", pointsFile(oak), { analysis: "curve" }, [inMetres]);
    assertWarns(result, /not all in the same unit/);
    assertWarns(result, /window/);
    assert.deepEqual(result.plots.map(({ name }) => name), ["groups-points"]);
  });

  it("names each group in its progress", async () => {
    const stages = new Set();
    await runAnalysis(
      { analysis: "batch", data: file, params },
      inlineHost(({ stage, preview }) => stages.add(stage) && stage === "Groups" && preview()),
    );
    assert.ok(stages.has("ash (3 of 3): Simulating random patterns"), [...stages].join());
  });

  it("goes on after a group fails midway, but never after an interruption", async () => {
    const request = { analysis: "batch", data: file, params };
    const { tables: { groups } } = await runAnalysis(request, failingOnce(new Error("It went wrong.")));
    assert.deepEqual([groups.problem[0], groups.verdict[2]], ["It went wrong.", "random"]);
    await assert.rejects(runAnalysis(request, failingOnce(new Interrupted("Stop."))), Interrupted);
  });

  it("refuses what no group could do, at its field", async () => {
    const refusal = (changes, field) =>
      assert.rejects(run("batch", file, { ...params, ...changes }), { name: "InputError", field });
    await refusal({ params: { simulations: -1 } }, "params.simulations");
    await refusal({ params: { window: UNIT_SQUARE } }, "params.window");
    await refusal({ params: { statistics: ["G"], correction: "isotropic" } }, "params.correction");
    await refusal({ groupBy: "species" }, "groupBy");
    await refusal({ groupBy: undefined }, "groupBy");
    await refusal({ analysis: "batch" }, "analysis");
    await assertRefused(run("batch", file, { ...params, window: [5, 6, 5, 6] }), /^No group could be analysed\. oak: /);
  });
});
