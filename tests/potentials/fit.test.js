import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runAnalysis } from "../../core/run.ts";
import { intervalOf } from "../../core/methods/potentials/fit/bootstrap.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { dataFile, run } from "../support/analysis.js";
import { assertBetween, assertNear, assertWarns } from "../support/assertions.js";
import { pairDistances, PHI, rowsOf, simulatedFile } from "./support.js";

const cells = dataFile("cells.csv"), UNIT = [0, 1, 0, 1], SOFT_CORE = { potential: "gaussian", fixed: { alpha: 0 } };

describe("simulating and fitting", () => {
  // The tolerances are about three standard deviations of each estimate.
  const cases = [
    ["gaussian", { alpha: 0.2, beta: 1 }, 1200, [0, 55, 0, 55], "monte-carlo", { alpha: 0.13, beta: 0.45 }],
    ["linear-gaussian", { alpha: 0.5, beta: 1 }, 1000, [0, 45, 0, 45], "monte-carlo", { alpha: 0.4, beta: 0.6 }],
    ["lennard-jones", { alpha: 2, sigma: 1 }, 1000, [0, 200, 0, 200], "virial", { alpha: 0.5, sigma: 0.06 }],
    ["lennard-jones", { alpha: 1, sigma: 1 }, 200, [0, 10, 0, 10, 0, 10], "monte-carlo", { alpha: 0.7, sigma: 0.08 }],
    ["gaussian", { alpha: 0.1, beta: 1 }, 1500, [0, 30, 0, 30, 0, 30], "virial", { alpha: 0.3, beta: 0.6 }],
  ];
  for (const [name, truth, n, window, likelihood, tolerances] of cases) {
    it(`recovers ${name} in ${window.length / 2} dimensions by the ${likelihood} likelihood`, async () => {
      const file = await simulatedFile({ name, ...truth, n }, window);
      const { summary } = await run("fit-potential", file, { window, potential: name, bootstrap: 0, effort: 0.05 });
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
    const params = { window: UNIT, ...SOFT_CORE, bootstrap: 39, posteriorDraws: 1000, effort: 0.2, seed: 1 };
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
    assert.deepEqual(result.plots.map(({ name }) => name), ["potential", "fit-l", "fit-g", "profile", "trace"]);
    assert.deepEqual(await runAnalysis(request), result, "being watched changes no number");
  });

  it("gives a family that ends at α = 0 its repulsive form's likelihood, and leaves α unbounded where it is", async () => {
    const result = await run("fit-potential", cells, { window: UNIT, bootstrap: 9, posteriorDraws: 0, effort: 0.2 });
    const rows = Object.fromEntries(rowsOf(result.tables.comparison).map((row) => [row.model, row]));
    assert.equal(rows.Gaussian.aic, rows["repulsive Gaussian"].aic + 2);
    assert.deepEqual([result.summary.alphaLower, result.summary.sigmaLower, result.summary.converged], [
      null,
      0,
      false,
    ]);
    assertWarns(result, /α ran to the end/);
  });
});

describe("uncertainty", () => {
  const pines = dataFile("japanese-pines-204.csv"), base = { window: [0, 10, 0, 10], ...SOFT_CORE };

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
    assertWarns(await fit("gaussian"), /differ from the data/);
  });

  it("says when an AIC is untested, and when α and σ trade off", async () => {
    const weak = await run("fit-potential", pines, { ...base, fixed: {}, bootstrap: 0 });
    assertWarns(weak, /Too few simulations were run to test/);
    const params = { window: base.window, potential: "lennard-jones", bootstrap: 39, posteriorDraws: 0 };
    assertWarns(await run("fit-potential", pines, params), /too narrow/);
  });

  it("keeps the estimate inside its interval, however biased the refits", () => {
    const at = (length) => ({ family: "lennard-jones", shape: 0, length });
    const fit = { potential: at(1), candidate: { fixed: { alpha: 0 } } };
    assertNear(intervalOf(fit, [1.1, 1.2, 1.25].map(at), "sigma"), [0.8, 1.25], { rel: 1e-12 });
  });
});

describe("a random pattern", () => {
  it("is not given the interaction of a potential that only AIC prefers", async () => {
    const seen = [];
    for (let seed = 1; seed <= 3; seed++) {
      const file = await simulatedFile({ name: "uniform", n: 40 }, UNIT, seed);
      const { summary } = await run("fit-potential", file, { window: UNIT, ...SOFT_CORE, bootstrap: 19 });
      if (summary.pValue > 0.05) seen.push(summary.interaction);
    }
    assert.deepEqual(new Set(seen), new Set(["unclear"]));
  });
});
