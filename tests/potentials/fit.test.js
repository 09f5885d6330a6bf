import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runAnalysis } from "../../core/run.ts";
import { bootstrapEnds } from "../../core/methods/potentials/fit/intervals.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { Random } from "../../core/numeric/random.ts";
import { dataFile, run, textFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertWarns } from "../support/assertions.js";
import { pairDistances, PHI, rowsOf, simulatedFile } from "./support.js";

const cells = dataFile("cells.csv"), UNIT = [0, 1, 0, 1], REPULSIVE = { potential: "gaussian", fixed: { alpha: 0 } };

describe("simulating and fitting", () => {
  // The tolerances are about three standard deviations of each estimate.
  const cases = [
    ["gaussian", { alpha: 0.2, beta: 1 }, 1200, [0, 55, 0, 55], "monte-carlo", { alpha: 0.13, beta: 0.45 }],
    ["linear-gaussian", { alpha: 0.5, beta: 1 }, 1000, [0, 45, 0, 45], "monte-carlo", { alpha: 0.4, beta: 0.6 }],
    ["lennard-jones", { alpha: 2, sigma: 1 }, 1000, [0, 200, 0, 200], "virial", { alpha: 0.5, sigma: 0.06 }],
    ["lennard-jones", { alpha: 1, sigma: 1 }, 200, [0, 10, 0, 10, 0, 10], "monte-carlo", { alpha: 0.7, sigma: 0.08 }],
    ["soft-core", { exponent: 7, sigma: 1 }, 500, [0, 40, 0, 40], "monte-carlo", { exponent: 4.5, sigma: 0.14 }],
    ["gaussian", { alpha: 0.1, beta: 1 }, 1500, [0, 30, 0, 30, 0, 30], "virial", { alpha: 0.3, beta: 0.6 }],
  ];
  for (const [name, truth, n, window, likelihood, tolerances] of cases) {
    it(`recovers ${name} in ${window.length / 2} dimensions by the ${likelihood} likelihood`, async () => {
      const file = await simulatedFile({ name, ...truth, n }, window);
      const { summary } = await run("fit-potential", file, {
        window,
        edge: "torus",
        potential: name,
        bootstrap: 0,
        effort: 0.05,
      });
      for (const [key, abs] of Object.entries(tolerances)) assertNear(summary[key], truth[key], { abs }, key);
      assert.deepEqual([summary.likelihood, summary.converged, summary.collapses], [likelihood, true, false]);
    });
  }

  it("recovers a core in a disc, by the full likelihood with free edges", async () => {
    const window = { centre: [3, 3], radius: 10 }, potential = "lennard-jones";
    const file = await simulatedFile({ name: potential, sigma: 1, n: 100 }, window);
    const result = await run("fit-potential", file, {
      window,
      potential,
      fixed: { alpha: 0 },
      bootstrap: 0,
      effort: 0.05,
    });
    assertNear(result.summary.sigma, 1, { abs: 0.08 });
    assert.deepEqual([result.summary.likelihood, result.params.edge], ["monte-carlo", "window"]);
  });
});

describe("the full likelihood", () => {
  it("takes over for the crowded cells, streams its profile, and reports on its chains", async () => {
    const profiles = new Set(),
      host = inlineHost(({ preview }) => {
        const profile = preview?.().tables.profile;
        if (profile) profiles.add(JSON.stringify(profile));
      });
    const params = {
      window: UNIT,
      edge: "torus",
      ...REPULSIVE,
      bootstrap: 39,
      posteriorDraws: 1000,
      effort: 0.2,
      seed: 1,
    };
    const request = { analysis: "fit-potential", data: cells, params }, result = await runAnalysis(request, host);
    const { summary, tables } = result;
    assert.equal(summary.likelihood, "monte-carlo");
    assert.ok(profiles.size >= 3);
    assertBetween(summary.logLikelihoodError, 0.01, 0.1);
    assertNear(summary.logLikelihood, 19.01, { abs: 4 * summary.logLikelihoodError });
    assertBetween(summary.acceptance, 0.2, 0.6);
    assertBetween(summary.effectiveSampleSize, 300, 4 * tables.trace.sweep.length);
    assertBetween(summary.rHat, 0.98, 1.05);
    assertBetween(summary.beta, summary.betaLower, summary.betaUpper);
    assert.deepEqual(result.plots.map(({ name }) => name), [
      "potential",
      "fit-l",
      "fit-g",
      "random-l",
      "random-g",
      "profile",
      "trace",
      "points",
    ]);
    assert.deepEqual(await runAnalysis(request), result, "being watched changes no number");
  });

  it("leaves the edges free, and gives a family that ends at α = 0 its repulsive form's likelihood", async () => {
    const { params, tables } = await run("fit-potential", cells, { window: UNIT, bootstrap: 0, effort: 0.2 });
    const rows = Object.fromEntries(rowsOf(tables.comparison).map((row) => [row.model, row]));
    assert.equal(rows.Gaussian.aic, rows["repulsive Gaussian"].aic + 2);
    assert.ok(rows["soft-core"].aic < rows["repulsive Lennard-Jones"].aic);
    assert.equal(params.edge, "window");
  });

  it("leaves α unbounded where it is", async () => {
    const params = { window: UNIT, potential: "lennard-jones", bootstrap: 9, posteriorDraws: 0, effort: 0.1 };
    const result = await run("fit-potential", cells, params), { alphaLower, sigmaLower, converged } = result.summary;
    assert.deepEqual([alphaLower, sigmaLower, converged], [null, 0, false]);
    assertWarns(result, /α ran to the end/);
  });

  it("calls a hard core one, and bounds its exponent from below only", async () => {
    const file = await simulatedFile({ name: "soft-core", exponent: 100, sigma: 0.07, n: 60, edge: "window" }, UNIT);
    const result = await run("fit-potential", file, {
      window: UNIT,
      potential: "soft-core",
      bootstrap: 19,
      posteriorDraws: 0,
      effort: 0.1,
    });
    assert.match(result.findings.join(), /as good as hard/);
    assertNear(result.summary.sigma, 0.07, { rel: 0.05 });
    assert.deepEqual([result.intervals.exponent[1], result.summary.usable], [null, true]);
  });

  it("gives the range that the curves show, and no key parameter, where no potential fits", async () => {
    const random = new Random(1), at = (cell) => (cell + 0.4 + 0.2 * random.uniform()) / 7;
    const rows = Array.from({ length: 49 }, (_, i) => `${at(i % 7)},${at(Math.floor(i / 7))}`);
    const params = { window: UNIT, fixed: { alpha: 0 }, bootstrap: 39, posteriorDraws: 0, effort: 0.05 };
    const { headline, summary, labels, plots } = await run(
      "fit-potential",
      textFile(`x,y\n${rows.join("\n")}`),
      params,
    );
    assert.match(headline, /^The points are regular from 0.0\d+ to 0.\d+.*, but no potential fits/);
    assert.deepEqual([summary.usable, labels.summary.reach.key, summary.reach > 0], [false, undefined, true]);
    assert.equal(plots.find(({ rank }) => rank === "lead").name, "random-l");
  });
});

describe("uncertainty", () => {
  const pines = dataFile("japanese-pines-204.csv"), base = { window: [0, 10, 0, 10], edge: "torus", ...REPULSIVE };

  it("gives the posterior mean and band that quadrature over β gives", async () => {
    const result = await run("fit-potential", pines, { ...base, bootstrap: 0, posteriorDraws: 8000 });
    const [, ...rows] = new TextDecoder().decode(pines.bytes).trim().split("\n");
    const distances = pairDistances(rows.flatMap((row) => row.split(",").slice(0, 2).map(Number)), [10, 10]);
    const close = distances.filter((distance) => distance < 1.2);
    const betas = Array.from({ length: 400 }, (_, i) => 13 * Math.exp(i * 0.008));
    const weights = betas.map((beta) => {
      const energy = close.map(PHI.gaussian({ alpha: 0, beta })).reduce((a, b) => a + b);
      return Math.exp(-energy - distances.length * Math.log(1 - Math.PI / beta / 100));
    });
    const { r, posteriorMean, lower, upper } = rowsOf(result.tables.potential).find((row) => row.r > 0.12);
    const average = (f) =>
      betas.reduce((total, beta, i) => total + weights[i] * f(PHI.gaussian({ alpha: 0, beta })(r)), 0) /
      weights.reduce((a, b) => a + b);
    assertNear(posteriorMean, average((phi) => phi), { rel: 0.03 });
    assertNear(average((phi) => phi > lower && phi < upper), 0.95, { abs: 0.02 });
    assertBetween(result.summary.posteriorEffectiveSampleSize, 500, 8000);
    assert.match(result.methods.text, /prior uniform in the logarithm of 1\/√β/);
  });

  it("covers the true potential, and accepts its model but not a wrong one", async () => {
    const window = [0, 60, 0, 60], file = await simulatedFile({ name: "lennard-jones", sigma: 1.1, n: 300 }, window, 2);
    const fit = (potential) =>
      run("fit-potential", file, {
        window,
        potential,
        fixed: { alpha: 0 },
        likelihood: "virial",
        bootstrap: 99,
        posteriorDraws: 0,
      });
    const { summary } = await fit("lennard-jones");
    assertBetween(1.1, summary.sigmaLower, summary.sigmaUpper);
    assertBetween(summary.sigmaUpper / summary.sigmaLower, 1, 1.25, "width");
    assertBetween(summary.fitPValue, 0.06, 1, "p-value of the fit");
    assertBetween((await fit("gaussian")).summary.fitPValue, 0, 0.05, "p-value of the wrong fit");
  });

  it("says when an AIC is untested", async () => {
    const weak = await run("fit-potential", pines, { ...base, fixed: {}, bootstrap: 0 });
    assertWarns(weak, /Too few simulations were run to test/);
    assert.match(weak.headline, /may repel .*untested/);
  });

  it("follows the ridge along which a negative α trades off against σ", async () => {
    const window = [0, 36, 0, 36],
      params = { window, potential: "lennard-jones", likelihood: "virial", bootstrap: 19, posteriorDraws: 0 };
    for (let seed = 1; seed <= 4; seed++) {
      const file = await simulatedFile({ name: "lennard-jones", alpha: -2, sigma: 1, n: 100 }, window, seed);
      const { alpha, sigma } = (await run("fit-potential", file, params)).intervals;
      assertBetween(-2, alpha[0] ?? -Infinity, alpha[1]);
      assertBetween(1, ...sigma);
    }
  });

  it("passes over the wide attraction that an uneven density makes of the pines", async () => {
    const { summary } = await run("fit-potential", pines, { window: base.window, bootstrap: 0, effort: 0.1 });
    assert.deepEqual([summary.collapses, summary.reach < 0.6], [false, true]);
  });

  it("keeps the estimate inside its interval, however biased the refits", () => {
    const at = (length) => ({ family: "lennard-jones", shape: 0, length });
    const ends = bootstrapEnds(at(1), [1.1, 1.2, 1.25].map(at), "sigma");
    assertNear([Math.min(...ends), Math.max(...ends)], [0.8, 1.25], { rel: 1e-12 });
  });
});

describe("a random pattern", () => {
  it("is not given the interaction of a potential that only AIC prefers", async () => {
    const seen = [];
    for (let seed = 1; seed <= 3; seed++) {
      const file = await simulatedFile({ name: "uniform", n: 40 }, UNIT, seed);
      const { summary } = await run("fit-potential", file, { window: UNIT, ...REPULSIVE, bootstrap: 19 });
      if (summary.pValue > 0.05) seen.push(summary.interaction);
    }
    assert.deepEqual(new Set(seen), new Set(["unclear"]));
  });
});
