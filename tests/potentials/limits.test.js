import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { collapses } from "../../core/methods/potentials/model/collapse.ts";
import { potentialOf } from "../../core/methods/potentials/model/potential.ts";
import { dataFile, run, textFile } from "../support/analysis.js";
import { assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { boxSetting, coordinatesOf, pairDistances } from "./support.js";

const UNIT = [0, 1, 0, 1], cells = dataFile("cells.csv");
const simulate = (model, window = UNIT) => run("simulate", undefined, { model, window });

describe("a collapsing potential", () => {
  const redwoodFit = { name: "gaussian", alpha: 3.85, beta: 200, n: 62 };

  it("is told from a stable one", () => {
    const verdict = (family, parameters) => collapses(potentialOf(family, parameters), boxSetting([50, 50], 500));
    assert.ok(verdict("gaussian", { alpha: 3, beta: 1 }) && verdict("gaussian", { alpha: 1.8, beta: 1 }));
    assert.ok(verdict("linear-gaussian", { alpha: 5, beta: 2 }));
    assert.ok(!verdict("gaussian", { alpha: 0.5, beta: 1 }) && !verdict("linear-gaussian", { alpha: 0.7, beta: 1 }));
    assert.ok(!verdict("lennard-jones", { alpha: 2.8, sigma: 0.2 }));
  });

  it("is fitted as a description only, with nothing that rests on simulating it", async () => {
    for (const likelihood of ["auto", "monte-carlo"]) {
      const params = { window: [0, 1, -1, 0], potential: "gaussian", likelihood, bootstrap: 19 };
      const result = await run("fit-potential", dataFile("redwood.csv"), params), { summary, tables } = result;
      assert.deepEqual([summary.collapses, summary.likelihood], [true, "virial"]);
      for (const withheld of [summary.alphaLower, summary.fitPValue, tables.bootstrap, tables.potential.lower]) {
        assert.equal(withheld, undefined);
      }
      assert.match(result.headline, /description only/);
      assertWarns(result, /collapse.*cluster models/);
    }
  });

  it("is simulated only for a stated number of sweeps, and does end in one clump", async () => {
    await assertRefused(simulate(redwoodFit), /collapse.*sweeps/);
    const result = await simulate({ ...redwoodFit, sweeps: 400 });
    assertWarns(result, /400 sweeps from a uniform start/);
    const distances = pairDistances(coordinatesOf(result.tables.points), [1, 1]);
    assert.ok(distances.filter((distance) => distance < 0.1).length > 0.9 * distances.length);
  });
});

describe("a point recorded twice, a hair apart", () => {
  it("keeps the virial likelihood, which is that of one bound pair, and is warned of", async () => {
    for (const [gap, asked] of [[1e-4, { likelihood: "monte-carlo" }], [1e-3, { edge: "window" }]]) {
      const file = textFile(`${new TextDecoder().decode(cells.bytes).trim()}\n${0.35 + gap},0.962`);
      const params = { window: UNIT, potential: "lennard-jones", bootstrap: 0, ...asked };
      const result = await run("fit-potential", file, params), { summary } = result;
      assert.equal(summary.likelihood, "virial");
      // The pair gains the well's depth, and the one pair that is expected in the well costs 1.
      assertNear(summary.logLikelihood, summary.wellDepth - 1, { abs: 0.2 });
      assertNear(summary.wellDistance, gap, { rel: 0.05 });
      assertWarns(result, /recorded twice/);
    }
  });
});

describe("wrapping a field plot into a torus", () => {
  const fit = (file, window) =>
    run("fit-potential", file, { window, potential: "lennard-jones", likelihood: "virial", bootstrap: 0 });

  it("is warned of where it makes much the closest pair, and not otherwise", async () => {
    // The cells at (0.35, 0.025) and (0.35, 0.962) meet across the join; the closest true pair is 0.0836 apart.
    assertWarns(await fit(cells, UNIT), /opposite sides within 0\.063 .* closer than 0\.0836 .*free edges/);
    const { warnings } = await fit(cells, [-0.05, 1.05, -0.05, 1.05]);
    assert.deepEqual(warnings.filter((text) => /Wrapping/.test(text)), []);
  });
});

describe("the virial likelihood on a crowded pattern", () => {
  it("gives no intervals, and says why", async () => {
    const params = {
      window: UNIT,
      potential: "gaussian",
      fixed: { alpha: 0 },
      likelihood: "virial",
      bootstrap: 19,
      posteriorDraws: 0,
    };
    const result = await run("fit-potential", cells, params);
    assert.deepEqual([result.intervals, result.summary.betaLower, result.summary.alphaLower], [{}, null, undefined]);
    assertWarns(result, /too crowded .* no intervals are given/);
  });
});

describe("what a potential cannot be fitted to", () => {
  const fit = (file, params) => run("fit-potential", file, { window: UNIT, bootstrap: 0, ...params });
  const square = "x,y\n0.1,0.2\n0.5,0.5\n0.8,0.3\n0.3,0.9\n";

  it("duplicates, until they are dropped", async () => {
    const file = textFile(`${square}0.5,0.5`);
    await assertRefused(fit(file), /1 duplicate point.*repulsive fit impossible.*unbounded.*"drop"/);
    assert.equal((await fit(file, { duplicates: "drop", likelihood: "virial" })).summary.points, 4);
  });

  it("points that meet across the torus's join", async () => {
    await assertRefused(fit(textFile(`${square}0,0.6\n1,0.6`), { edge: "torus" }), /opposite sides.*duplicates/);
  });

  it("a polygon, by the virial form or as a torus", async () => {
    const window = JSON.parse(new TextDecoder().decode(dataFile("polygon-pattern.geojson").bytes));
    const polygon = (params) => fit(dataFile("polygon-pattern.csv"), { window, ...params });
    await assertRefused(polygon({ likelihood: "virial" }), /only on a torus.*polygon cannot be wrapped.*monte-carlo/);
    await assertRefused(polygon({ edge: "torus" }), /cannot be wrapped/);
    const { summary } = await polygon({ potential: "gaussian", fixed: { alpha: 0 }, effort: 0.05 });
    assert.equal(summary.likelihood, "monte-carlo");
  });

  it("fixed values that make no sense", async () => {
    await assertRefused(fit(cells, { potential: "gaussian", fixed: { sigma: 1 } }), /has no sigma/);
    await assertRefused(fit(cells, { potential: "gaussian", fixed: { alpha: -1 } }), /0 or more/);
    await assertRefused(fit(cells, { potential: "gaussian", fixed: { alpha: 1 } }), /zero everywhere/);
    await assertRefused(fit(cells, { potential: "gaussian", fixed: { beta: 1 } }), /half the window's short side/);
    await assertRefused(fit(cells, { fixed: { beta: 50 } }), /Choose a potential/);
    await assertRefused(fit(cells, { potential: "soft-core", fixed: { alpha: 0 } }), /has no alpha/);
    await assertRefused(fit(cells, { potential: "gaussian", repulsivePower: 9 }), /belong to the Lennard-Jones/);
    await assertRefused(fit(cells, { repulsivePower: 6 }), /at least 1 above the attractive power/);
    await assertRefused(
      simulate({ name: "soft-core", sigma: 0.01, exponent: 3 }, [...UNIT, 0, 1]),
      /above the dimension, 3/,
    );
  });
});

describe("what cannot be simulated", () => {
  it("a potential that reaches round the torus, four dimensions, or too many points", async () => {
    await assertRefused(simulate({ name: "gaussian", beta: 1 }), /less than half the short side/);
    await assertRefused(simulate({ name: "gaussian", beta: 500 }, [...UNIT, ...UNIT]), /2 or 3 dimensions/);
    await assertRefused(simulate({ name: "gaussian", beta: 1e8, n: 2e6 }), /at most 1,000,000 points/);
  });
});
