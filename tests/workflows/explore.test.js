import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runAnalysis } from "../../core/run.ts";
import { openData } from "../../core/data/open-data.ts";
import { resultFiles } from "../../core/export/files.ts";
import { Random } from "../../core/numeric/random.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { planPattern } from "../../core/workflows/explore/explore-pattern.ts";
import { dataFile, run, textFile } from "../support/analysis.js";
import { assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { clustered, pointsFile, repeat, studyFile, uniform, UNIT_SQUARE } from "./patterns.js";

const EXAMPLES = new URL("../../examples/", import.meta.url);
const examples = Object.fromEntries(
  JSON.parse(Deno.readTextFileSync(new URL("examples.json", EXAMPLES))).filter(({ id }) => !id.startsWith("bei")).map((
    { id, name, options },
  ) => [
    id,
    { name, options, bytes: Deno.readFileSync(new URL(`${id}.csv`, EXAMPLES)) },
  ]),
);
const QUICK = { simulations: 199, bootstrap: 0 };
const explore = (data, params, inputs) => run("explore", data, { ...QUICK, ...params }, inputs);

/** The steps that each example calls for. */
const ROUTES = {
  "redwood": ["classify", "fit-cluster"],
  "cells": ["classify", "fit-potential"],
  "japanese-pines": ["classify"],
  "japanese-pines-204": ["classify", "fit-potential"],
  "thomas": ["classify", "fit-cluster"],
  "matsushiro-large": ["fit-intensity"],
  "matsushiro-small": ["fit-intensity"],
  "ridgecrest": ["classify", "fit-cluster", "fit-etas", "fit-intensity"],
  "network": ["fit-intensity"],
};

describe("explore", () => {
  for (const [id, example] of Object.entries(examples)) {
    it(`takes the right steps on the example ${id}, and draws them`, async () => {
      const result = await explore(example);
      assert.deepEqual(result.tables.steps.analysis, ROUTES[id]);
      assert.doesNotMatch(result.headline, /could (not )?be/);
      assert.doesNotMatch(resultFiles(result)["report.html"], /NaN|Infinity/);
    });
  }

  it("gives the estimates of the fit run alone, and checks them by simulation", async () => {
    const { summary, tables, headline, methods } = await explore(examples.redwood, { bootstrap: 19 });
    const alone = await run("fit-cluster", examples.redwood, { model: summary.model, bootstrap: 0 });
    assertNear(summary.medianRadius, alone.summary.medianRadius, { rel: 1e-6 });
    assert.match(headline, /^The pattern is clustered \(p = 0.005\)\. About .* clusters .* model fits/);
    assert.ok(summary.fitPValue > 0.05 && tables["clusters-fit-L"]);
    assert.match(methods.text, /complete spatial randomness.*Palm likelihood.*fit was checked/);
    assert.equal(JSON.parse(tables.steps.params[1]).bootstrap, 19);
  });

  it("works in a polygon, and maps it", async () => {
    const window = { type: "Polygon", coordinates: [[[0, 0], [1, 0], [0, 1], [0, 0]]] };
    const points = clustered(300, new Random(4), { parents: 30, spread: 0.01 }).filter(([x, y]) => x + y < 1);
    const { summary, plots: [map] } = await explore(pointsFile(points), { window });
    assertNear(summary.medianRadius, 0.01 * Math.sqrt(2 * Math.LN2), { rel: 0.3 });
    assert.deepEqual([map.kind, map.window.kind], ["map", "polygon"]);
  });

  it("keeps the verdict in three dimensions, where it has no cluster model", async () => {
    const random = new Random(1), points = clustered(80, random).map((point) => [...point, random.uniform()]);
    const result = await explore(textFile(["x,y,z", ...points].join("\n")), { window: [...UNIT_SQUARE, 0, 1] });
    assert.match(result.headline, /^Clustered .* No cluster model could be fitted\.$/);
    assertWarns(result, /fitted in the plane/);
    assert.deepEqual(result.plots[0].coordinates, ["x", "y", "z"]);
  });

  it("gives one verdict where the test finds clustering and no model does", async () => {
    const window = JSON.parse(new TextDecoder().decode(dataFile("polygon-pattern.geojson").bytes));
    const { headline, warnings } = await explore(dataFile("polygon-pattern.csv"), { window, simulations: 999 });
    assert.match(headline, /^Clustered .* No cluster model accounts for this\.$/);
    assert.doesNotMatch(warnings.join(), /No clustering|classify/);
  });

  it("keeps a second scale in the headline", async () => {
    const { headline } = await explore(examples["japanese-pines-204"], { simulations: 999 });
    assert.match(headline, /^Regular .* but clustered at .* repel/);
  });

  it("lightens the steps for a large pattern, but keeps the checks", async () => {
    const file = pointsFile(uniform(60_000, new Random(1)));
    const { test, fits } = planPattern(await openData({ data: file }, { window: UNIT_SQUARE }, 1), { alpha: 0.05 });
    const { bootstrap, simulations } = fits.clustered.value.params;
    assert.deepEqual([test.params.simulations, bootstrap, simulations], [99, 0, 39]);
    const { fixed, bootstrap: checks } = fits.regular.value.params;
    assert.deepEqual([fixed, checks], [{ alpha: 0 }, 39]);
  });

  it("tests an input series", async () => {
    const { summary, headline } = await explore(examples["matsushiro-small"], { bootstrap: 19 }, [
      examples["matsushiro-large"],
    ]);
    assert.ok(summary.inputPValue > 0 && summary.selfPValue <= 0.05);
    assert.match(headline, /large shocks.* The model fits/);
  });

  it("explores a catalogue in space and in time, or in one of them", async () => {
    const catalogue = dataFile("formats/comcat.csv"), { headline, summary } = await explore(catalogue);
    assert.match(headline, /^In space: .* In time: /);
    assert.deepEqual([summary.points, summary.events, summary.inputMass], [322, 322, undefined]);
    assert.deepEqual((await explore(catalogue, { kind: "events" })).tables.steps.analysis, ["fit-intensity"]);
  });

  it("reports the part of a file that it cannot analyse", async () => {
    const result = await explore(
      textFile(["x,y,time", ...uniform(30, new Random(1)).map((xy, i) => [...xy, i % 2])].join("\n")),
    );
    assert.match(result.headline, /^In space: random.* The times could not be analysed\.$/);
    assertWarns(result, /too short to fit/);
  });

  it("names each step in its progress", async () => {
    const steps = new Set(), host = inlineHost(({ stage }) => steps.add(stage.split(":")[0]));
    await runAnalysis({ analysis: "explore", data: examples.redwood, params: { ...QUICK, seed: 1 } }, host);
    assert.deepEqual([...steps], ["Testing against chance", "Cluster model"]);
  });

  it("runs in a batch", async () => {
    const random = new Random(1), file = studyFile({ oak: [clustered(80, random)], ash: [uniform(50, random)] });
    const params = { analysis: "explore", groupBy: "treatment", params: QUICK, window: UNIT_SQUARE };
    const { tables: { groups } } = await run("batch", file, params);
    assert.deepEqual([groups.verdict, groups.model.map(Boolean)], [["clustered", "random"], [true, false]]);
  });

  it("refuses what it cannot begin on", async () => {
    await assertRefused(explore(pointsFile(repeat(2, (_, i) => [i, i]))), /Too few points/);
    await assertRefused(explore(examples.redwood, { window: [0, 0.5, -1, 0] }), /outside/);
    await assertRefused(explore(examples.redwood, { kind: "pattern" }, [examples["matsushiro-large"]]), /Input series/);
  });
});
