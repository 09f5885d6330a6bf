import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runAnalysis } from "../../core/run.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { Random } from "../../core/numeric/random.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { dataFile, run } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { pointsFile, simulate, square } from "./support.js";

const window = [0, 1, 0, 1], redwood = dataFile("redwood.csv"), inRedwood = { window: [0, 1, -1, 0] };
const fit = (coordinates, params) => run("fit-cluster", pointsFile(coordinates), { window, bootstrap: 0, ...params });

const keysOf = ({ labels }) => Object.keys(labels.summary).filter((name) => labels.summary[name].key);

const TRUTHS = [
  { name: "thomas", mu: 400, nu: 10, sigma: 0.005 },
  { name: "matern", mu: 400, nu: 10, rho: 0.01 },
  { name: "exponential", mu: 400, nu: 10, beta: 200 },
  { name: "inverse-power", mu: 400, nu: 10, p: 3, c: 0.005 },
  { name: "gaussian-mixture", mu: 400, nu: 10, a: 0.4, sigma1: 0.001, sigma2: 0.006 },
  { name: "two-thomas", mu1: 300, nu1: 6, mu2: 200, nu2: 14, sigma1: 0.001, sigma2: 0.007 },
];

describe("fit-cluster recovers", () => {
  for (const { name, ...truth } of TRUTHS) {
    const coordinates = simulate({ name, ...truth }), keys = Object.keys(truth);
    for (const params of [{ method: "palm" }, { method: "contrast" }]) {
      it(`${name} by ${params.method}`, async () => {
        const { summary } = await fit(coordinates, { model: name, range: 0.05, ...params });
        assertNear(keys.map((key) => summary[key]), Object.values(truth), { rel: 0.25 });
        assert.deepEqual([summary.converged, summary.atLimit], [true, false]);
      });
    }
  }

  it("thomas by contrast on L and on the pair correlation function, on the torus", async () => {
    const coordinates = simulate({ name: "thomas", mu: 100, nu: 15, sigma: 0.015 }, { periodic: true });
    for (const statistic of ["L", "pcf"]) {
      const params = { model: "thomas", method: "contrast", statistic, edge: "torus", range: 0.1 };
      const { summary, tables: { contrast: { observed, fitted } }, params: { power } } = await fit(coordinates, params);
      assertNear([summary.mu, summary.nu, summary.sigma], [100, 15, 0.015], { rel: 0.25 });
      const direct = observed.reduce((total, value, i) => total + (value ** power - fitted[i] ** power) ** 2, 0) / 128;
      assertNear(summary.contrast, direct, { rel: 1e-4 });
    }
  });

  it("thomas in a polygon", async () => {
    const triangle = createWindow({ kind: "polygon", rings: [[0, 0, 1, 0, 0, 1]] });
    const outline = { type: "Polygon", coordinates: [[[0, 0], [1, 0], [0, 1], [0, 0]]] };
    const { summary } = await fit(simulate(TRUTHS[0], { window: triangle }), { model: "thomas", window: outline });
    assertNear([summary.clusters, summary.nu, summary.sigma], [200, 10, 0.005], { rel: 0.2 });
  });
});

describe("fit-cluster", () => {
  it("follows a change of unit and of origin", async () => {
    const coordinates = simulate({
      name: "two-thomas",
      mu1: 30,
      nu1: 8,
      mu2: 20,
      nu2: 20,
      sigma1: 0.005,
      sigma2: 0.03,
    });
    const powers = { lambda: -2, mu: -2, beta: -1, sigma: 1, rho: 1, c: 1, sigma1: 1, sigma2: 1 };
    for (const method of ["palm", "contrast"]) {
      const { summary, tables: { models } } = await fit(coordinates, { method });
      for (const [unit, origin] of [[1e-9, 0], [1000, 4e5], [3e9, 0]]) {
        const moved = await fit(coordinates.map((x) => origin + x * unit), {
          method,
          window: window.map((x) => origin + x * unit),
        });
        for (const key of [...Object.keys(powers), "nu", "p", "a", "c1", "c2"]) {
          const found = moved.tables.models[key].map((value) => value / unit ** (powers[key] ?? 0));
          assertNear(found, models[key].map(Number), { rel: 1e-6 }, `${key} by ${method} in units of ${unit}`);
        }
        assert.equal(moved.summary.model, summary.model);
        if (method !== "palm") continue;
        assertNear(moved.summary.logLikelihood, summary.logLikelihood - 2 * summary.pairs * Math.log(unit), {
          abs: 1e-4,
        });
      }
    }
  });

  it("does the whole job with no parameters, shows it live, and repeats it from its own parameters", async () => {
    const previews = new Set();
    const host = inlineHost(({ preview }) => preview?.().plots.forEach(({ name }) => previews.add(name)));
    const result = await run("fit-cluster", redwood, { ...inRedwood, bootstrap: 39, simulations: 39 });
    assert.deepEqual(
      await runAnalysis({ analysis: "fit-cluster", data: redwood, params: result.params }, host),
      result,
    );
    assert.deepEqual([...previews], ["palm", "trace", "bootstrap", "fit-l", "fit-g"]);

    const { headline, summary, tables, params } = await run("fit-cluster", redwood, inRedwood);
    assert.match(headline, /^About 24 clusters \(95% interval .* of 2.6 points, .*; the Thomas model fits/);
    assert.deepEqual([params.range, params.bootstrap, tables.models.model.length], [0.25, 199, 6]);
    const { estimate, lower, upper } = tables.parameters;
    assert.ok(estimate.every((value, i) => lower[i] < value && value < upper[i]));
    assertBetween(upper[0], 15, 2 * summary.points, "the most clusters");
    assert.match(result.labels.tables.models.note, /AIC is only a guide/);
  });

  it("keeps the smaller model where AIC prefers a larger one by chance", async () => {
    const params = { window, edge: "torus", bootstrap: 19, simulations: 0 };
    const result = await run("fit-cluster", dataFile("sim-thomas.csv"), params),
      { summary, tables: { models } } = result;
    assertWarns(result, /has the least AIC, but was not chosen/);
    assert.equal(summary.model, "thomas");
    assert.ok(models.deltaAic[0] > 40);
  });

  it("keeps the Thomas model where another shape has the higher likelihood by chance", async () => {
    let misled = 0;
    for (let seed = 1; seed <= 12; seed++) {
      const { summary, tables } = await fit(simulate({ name: "thomas", mu: 40, nu: 15, sigma: 0.025 }, { seed }));
      const [thomas, matern, exponential] = tables.models.logLikelihood;
      if (thomas < Math.max(exponential, matern)) misled++;
      assert.ok(!["exponential", "matern"].includes(summary.model));
    }
    assert.ok(misled > 0);
  });

  it("takes the larger model where the data need it", async () => {
    const spec = { name: "gaussian-mixture", mu: 60, nu: 10, a: 0.5, sigma1: 0.002, sigma2: 0.03 };
    const { summary, tables: { models } } = await fit(simulate(spec), { bootstrap: 19, simulations: 0, range: 0.15 });
    assert.equal(summary.model, "gaussian-mixture");
    assert.ok(models.pValueOfLarger.includes(0.05));
  });

  it("says when the model does not fit", async () => {
    const params = { window, model: "matern", bootstrap: 0, simulations: 99 };
    const result = await run("fit-cluster", dataFile("sim-two-thomas.csv"), params);
    assert.match(result.headline, /^Clustered: .* times as many neighbours .* but the Matérn model does not fit/);
    assert.deepEqual([result.summary.usable, keysOf(result)], [false, ["fitPValue", "excessRatio", "excessDistance"]]);
    assertWarns(result, /does not fit/);
  });

  it("says that there is no clustering, and gives no parameters", async () => {
    const uniform = new Float64Array(4000), far = [0, 0, 1, 0, 0, 1, 1, 1, 0.5, 0.5];
    square.fillUniform(uniform, new Random(1));
    for (const file of [dataFile("cells.csv"), dataFile("japanese-pines.csv"), pointsFile(uniform), pointsFile(far)]) {
      for (const params of [{}, { model: "thomas", method: "contrast" }]) {
        const result = await run("fit-cluster", file, { window, ...params });
        assert.match(result.headline, /^No clustering/);
        assert.deepEqual([result.summary.clustered, result.summary.mu], [false, undefined]);
        assertWarns(result, /No clustering/);
      }
    }
  });

  it("gives no size by contrast for clusters that end before its curve begins", async () => {
    const coordinates = simulate({ name: "thomas", mu: 30, nu: 10, sigma: 0.0003 });
    const params = { model: "thomas", method: "contrast" };
    for (const statistic of ["K", "L", "pcf"]) {
      const { headline, findings } = await fit(coordinates, { ...params, statistic });
      assert.match(`${headline} ${findings[0]}`, /no usable estimate.*a cluster size is below/);
    }
    const { summary } = await fit(coordinates, { ...params, range: 0.01 });
    assertNear(summary.sigma, 0.0003, { rel: 0.15 });
    assert.equal(summary.atLimit, false);
  });

  it("warns of coarsely rounded coordinates, which can pass for clusters", async () => {
    const random = new Random(1), pixels = new Float64Array(1000).map(() => (random.below(100) + 0.5) / 100);
    assertWarns(await fit(pixels, { model: "thomas" }), /rounded to steps of 0.01,.*clustered/);
  });

  it("says when a fit runs to a limit, and withholds its intervals", async () => {
    const oneClump = simulate({ name: "thomas", mu: 50, nu: 4, sigma: 0.3 }).map((x) => 0.5 + x / 50);
    for (const [file, model] of [[dataFile("sim-matern.csv"), "inverse-power"], [pointsFile(oneClump)]]) {
      const result = await run("fit-cluster", file, { window, model, fixIntensity: false });
      assertWarns(result, /ran to a limit/);
      assert.match(result.headline, /no usable estimate/);
      assert.deepEqual([result.summary.atLimit, result.tables.parameters.lower[0]], [true, null]);
    }
  });

  it("fits nothing to a hint of clustering, such as one close pair", async () => {
    const random = new Random(1), uniform = new Float64Array(200);
    square.fillUniform(uniform, random);
    const { headline, summary } = await fit([...uniform, uniform[0] + 1e-7, uniform[1]], { edge: "torus" });
    assert.match(headline, /^No clustering that can be measured/);
    assertBetween(summary.evidence, 6, 10);
    assert.match((await fit(Array(20).fill(0.5))).headline, /apart from 45 pairs of points in the same place/);
  });

  it("makes the clusters add up to the points, and says when the paper's estimator does not", async () => {
    const { summary, params } = await run("fit-cluster", redwood, { ...inRedwood, bootstrap: 0 });
    assertNear(summary.clusters * summary.nu, 62, { rel: 1e-12 });
    assert.equal(params.fixIntensity, true);
    const free = await run("fit-cluster", redwood, { ...inRedwood, bootstrap: 0, fixIntensity: false });
    assertWarns(free, /about 43 points, but .* holds 62/);
  });

  it("gives the excess of neighbours, and no count, for clusters of well under one point", async () => {
    const coordinates = simulate({ name: "thomas", mu: 2000, nu: 0.3, sigma: 0.002 }), result = await fit(coordinates);
    const { summary: { model, nu, usable, excessDistance, excessRatio }, headline, findings } = result;
    assert.deepEqual([model, nu < 0.5, usable, keysOf(result).includes("clusters")], ["thomas", true, false, false]);
    assert.match(`${headline} ${findings[0]}`, /^Clustered: .* no usable estimate.* well under one point/);
    const count = coordinates.length / 2;
    let pairs = 0;
    for (let i = 0; i < 2 * count; i += 2) {
      for (let j = 0; j < i; j += 2) {
        pairs += Math.hypot(coordinates[i] - coordinates[j], coordinates[i + 1] - coordinates[j + 1]) <=
          excessDistance * 1.001;
      }
    }
    assertNear(excessRatio, pairs / (count * (count - 1) / 2 * Math.PI * excessDistance ** 2), { rel: 0.03 });
  });

  it("leaves the Thomas model for another shape that beats it by simulation", async () => {
    const ways = { bootstrap: 19, simulations: 0, range: 0.12 };
    const { summary } = await fit(simulate({ name: "exponential", mu: 30, nu: 12, beta: 50 }), ways);
    assert.equal(summary.model, "exponential");
  });

  it("withholds intervals that too few refits would make too narrow, and runs no more than were asked for", async () => {
    const result = await run("fit-cluster", redwood, { ...inRedwood, bootstrap: 9, simulations: 9 });
    assert.deepEqual(result.intervals, {});
    assertWarns(result, /No intervals are given.* 19 sound refits/);
    assertWarns(result, /rule of thumb/);
    assert.match(result.headline, /model is unchecked/);
  });

  it("checks a model with so few clusters that some of its patterns are empty", async () => {
    const coordinates = simulate({ name: "thomas", mu: 2, nu: 40, sigma: 0.02 }, { periodic: true, seed: 2 });
    const { summary } = await fit(coordinates, { model: "thomas", edge: "torus", fixIntensity: true, simulations: 99 });
    assertBetween(summary.clusters, 1, 3.5);
    assertBetween(summary.fitPValue, 0.05, 1);
  });

  it("gives intervals that cover the truth about 95 times in 100", async () => {
    const truth = { mu: 25, nu: 4, sigma: 0.03 }, hits = [];
    for (let seed = 1; seed <= 40; seed++) {
      const params = { model: "thomas", bootstrap: 39, simulations: 0, seed };
      const { parameter, lower, upper } = (await fit(simulate({ name: "thomas", ...truth }, { seed }), params)).tables
        .parameters;
      for (const [name, value] of Object.entries(truth)) {
        const row = parameter.indexOf(name);
        if (lower[row] !== null) hits.push(lower[row] <= value && value <= upper[row]);
      }
    }
    assertBetween(hits.length, 110, 120);
    assertBetween(hits.filter(Boolean).length / hits.length, 0.87, 0.995);
  });

  it("leaves out pairs in one place, and says so", async () => {
    const coordinates = simulate({ name: "thomas", mu: 30, nu: 10, sigma: 0.02 });
    const result = await fit([...coordinates, ...coordinates.slice(0, 6)], { model: "exponential" });
    assertWarns(result, /leaves out 3 pairs/);
    assert.ok(Number.isFinite(result.summary.logLikelihood));
  });

  it("refuses what it cannot fit", async () => {
    const refused = (params, message) =>
      assertRefused(run("fit-cluster", redwood, { ...inRedwood, ...params }), message);
    await refused({ edge: "torus", range: 0.6 }, /cannot exceed half the short side/);
    await refused({ range: 250 }, /cannot exceed the window's diagonal/);
    await refused({ edge: "torus", window: { centre: [0.5, -0.5], radius: 1 } }, /Only a rectangle/);
    await refused({ method: "contrast", statistic: "pcf", range: 0.01 }, /needs a range of at least/);
    await refused({ window: [-1e30, 1e30, -1e30, 1e30] }, /too large or too small for a cluster model/);
    const cube = { window: [0, 0.5, 0, 0.5, 0, 0.5] };
    await assertRefused(run("fit-cluster", dataFile("sim-uniform-3d.csv"), cube), /fitted in the plane/);
  });
});
