import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runAnalysis } from "../../core/run.ts";
import { openData } from "../../core/data/open-data.ts";
import { resultFiles } from "../../core/export/files.ts";
import { Random } from "../../core/numeric/random.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { placesTopic } from "../../core/workflows/explore/explore-pattern.ts";
import { exampleFile } from "../common/example.js";
import { dataFile, run, textFile } from "../support/analysis.js";
import { assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { clustered, pointsFile, repeat, studyFile, uniform, UNIT_SQUARE } from "./patterns.js";

const examples = new Proxy({}, { get: (_, id) => exampleFile(id) });
const QUICK = { simulations: 199, bootstrap: 0 };
const fileOf = (header, rows) => textFile([header, ...rows].join("\n"));

async function explore(data, params, inputs) {
  const result = await run("explore", data, { ...QUICK, ...params }, inputs);
  assert.ok(result.headline.split(" ").length <= 30, result.headline);
  assert.equal(result.plots.filter(({ rank }) => rank === "lead").length, 1);
  return result;
}

/** The steps that each example calls for, the one that leads first. */
const ROUTES = {
  "redwood": ["classify", "fit-cluster", "density"],
  "cells": ["classify", "fit-potential", "density"],
  "japanese-pines": ["classify", "density"],
  "matsushiro-large": ["fit-intensity"],
};

describe("explore", () => {
  for (const [id, route] of Object.entries(ROUTES)) {
    it(`takes the right steps on the example ${id}, and draws them`, async () => {
      const result = await explore(examples[id]);
      assert.deepEqual(result.tables.steps.analysis, route);
      assert.doesNotMatch(result.warnings.join(), /could (not )?be/);
      assert.doesNotMatch(resultFiles(result)["report.html"], /NaN|Infinity/);
    });
  }

  it("says which maps matter", async () => {
    const points = uniform(600, new Random(1)).filter(([x], i) => i % 10 < 1 + 9 * x);
    const grid = (name, rows) =>
      textFile(`ncols 4\nnrows 4\nxllcorner 0\nyllcorner 0\ncellsize 0.25\n${rows.join("\n")}`, name);
    const maps = [
      grid("wetness.asc", repeat(4, () => "1 2 3 4")),
      grid("shade.asc", repeat(4, (_, i) => `${i} ${i} ${i} ${i}`)),
    ];
    const { headline, tables } = await explore(pointsFile(points), {
      window: UNIT_SQUARE,
      simulations: 39,
      bootstrap: 39,
    }, maps);
    assert.match(headline, /wetness/);
    assert.deepEqual([tables.steps.analysis[0], ...tables["maps-effects"].evidence], ["fit-trend", "clear", "unclear"]);
  });

  it("says that many types keep to their own districts, though shifts show no avoidance", async () => {
    const random = new Random(3), kinds = ["a", "b", "c"];
    const rows = kinds.flatMap((kind) => clustered(70, random).map((xy) => [...xy, kind]));
    const { headline } = await explore(fileOf("x,y,type", rows), { window: UNIT_SQUARE, explain: false });
    assert.match(headline, /^The types have patterns of their own: [23] of 3 pairs are not mixed at random/);
  });

  it("does not call Lansing Woods clustered overall for a few paired stems", async () => {
    const { headline, findings } = await explore(examples.lansing, { simulations: 99, explain: false });
    assert.match(findings.join(), /Clustered .*, but regular/);
    assert.doesNotMatch(headline, /Overall/);
  });

  it("does not report of cases and controls that people live in towns", async () => {
    const homes = clustered(160, new Random(2)), settings = { window: UNIT_SQUARE, simulations: 99 };
    const withTypes = (names) => fileOf("x,y,type", homes.map((xy, i) => [...xy, names[Number(i % 7 < 2)]]));
    const named = await explore(withTypes(["control", "case"]), settings);
    assert.match(named.headline, /^No sign that “case” and “control” .* dealt at random/);
    assert.deepEqual([named.summary.labelVerdict, named.summary.typeVerdict], ["unrelated", undefined]);
    const { headline } = await explore(withTypes(["lung", "larynx"]), {
      ...settings,
      simulations: 199,
      explain: false,
    });
    assert.match(headline, /^“larynx” and “lung” occur in the same places .* dealt at random/);
  });

  it("answers first about a size that is plainly there", async () => {
    const file = fileOf("x,y,dbh", uniform(80, new Random(1)).map(([x, y]) => [x, y, 10 + 20 * x]));
    assert.match((await explore(file, { window: UNIT_SQUARE })).headline, /^“dbh” grows towards the east/);
  });

  it("leads with place and time where there is an excess, and else only offers the times", async () => {
    const { headline, summary } = await explore(examples.outbreak, { simulations: 99, explain: false });
    assert.match(headline, /^Pairs within/);
    assert.equal(summary.spaceTimeVerdict, "together");
    const random = new Random(3),
      nests = fileOf("x,y,time", uniform(60, random).map((xy) => [...xy, 99 * random.uniform() ** 4]));
    const survey = await explore(nests, { window: UNIT_SQUARE });
    assert.match(survey.headline, /^Random/);
    assert.ok(survey.nextSteps.some(({ analysis }) => analysis === "fit-intensity"));
  });

  it("gives the estimates of the fit run alone, and checks them by simulation", async () => {
    const { summary, tables, headline, methods } = await explore(examples.redwood, { bootstrap: 19 });
    const alone = await run("fit-cluster", examples.redwood, { model: summary.model, bootstrap: 0 });
    assertNear(summary.medianRadius, alone.summary.medianRadius, { rel: 1e-6 });
    assert.match(headline, /^Clustered \(p = [\d.]+\)\. About .* clusters .* model fits/);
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
    assert.match(result.headline, /^Clustered /);
    assertWarns(result, /fitted in the plane/);
    assert.deepEqual(result.plots[0].coordinates, ["x", "y", "z"]);
  });

  it("fits no cluster model to what a trend explains", async () => {
    const slope = pointsFile(uniform(700, new Random(1)).filter(([x], i) => i % 10 < 1 + 9 * x * x));
    const { headline, summary, tables, plots } = await explore(slope, { window: UNIT_SQUARE });
    assert.match(headline, /^Denser towards the east/);
    assert.deepEqual([summary.verdict, summary.explainedBy, tables.steps.analysis], ["clustered", "trend", [
      "classify",
      "density",
    ]]);
    assert.ok(plots.some(({ name }) => name === "density-density"));
  });

  it("keeps a second scale in the headline", async () => {
    const { headline } = await explore(examples["japanese-pines-204"], { simulations: 499, explain: false });
    assert.match(headline, /^Regular .* but clustered at /);
  });

  it("lightens the steps for a large pattern, but keeps the checks", async () => {
    const file = pointsFile(uniform(60_000, new Random(1)));
    const { steps } = placesTopic(await openData({ data: file }, { window: UNIT_SQUARE }, 1), { alpha: 0.05 });
    const [test, , clusters, potential] = steps.map(({ params }) => params);
    assert.deepEqual([test.simulations, clusters.simulations, potential.bootstrap], [99, 39, 39]);
  });

  it("tests an input series", async () => {
    const { summary, headline } = await explore(examples["matsushiro-small"], { bootstrap: 19 }, [
      examples["matsushiro-large"],
    ]);
    assert.ok(summary.inputPValue > 0 && summary.selfPValue <= 0.05);
    assert.match(headline, /large/);
  });

  it("explores a catalogue in space and in time, or in one of them", async () => {
    const catalogue = dataFile("formats/comcat.csv"),
      { summary, tables } = await explore(catalogue, { simulations: 19 });
    for (const step of ["classify", "space-time", "fit-intensity"]) {
      assert.ok(tables.steps.analysis.includes(step), step);
    }
    assert.deepEqual([summary.points, summary.events, summary.inputMass], [322, 322, undefined]);
    const { analysis } = (await explore(examples.ridgecrest, { kind: "events" })).tables.steps;
    assert.deepEqual(analysis, ["fit-etas", "fit-intensity"]);
  });

  it("reports the part of a file that it cannot analyse", async () => {
    const result = await explore(
      textFile(["x,y,time", ...uniform(30, new Random(1)).map((xy, i) => [...xy, i % 2])].join("\n")),
    );
    assert.match(result.headline, /^Random/);
    assertWarns(result, /The times could not be analysed.*too short to fit/);
  });

  it("names each step in its progress", async () => {
    const steps = new Set(), host = inlineHost(({ stage }) => steps.add(stage.split(":")[0]));
    await runAnalysis({ analysis: "explore", data: examples.redwood, params: { ...QUICK, seed: 1 } }, host);
    assert.deepEqual([...steps], [
      "Mapping the density",
      "Testing against chance",
      "Clustered (p = 0.005). Cluster model",
    ]);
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
