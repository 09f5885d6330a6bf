import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { Random } from "../../core/numeric/random.ts";
import { logGamma } from "../../core/numeric/special.ts";
import { clusterIntegral, crowdingOf } from "../../core/methods/potentials/model/cluster-integral.ts";
import { parametersOf, potentialOf, reachOf } from "../../core/methods/potentials/model/potential.ts";
import { pairTabulator, totalEnergy } from "../../core/methods/potentials/fit/pair-table.ts";
import { createFitSetting } from "../../core/methods/potentials/fit/fit-setting.ts";
import { fineGrid, tabulatePairs, virialLikelihood } from "../../core/methods/potentials/fit/virial.ts";
import { dataFile, run, tableFile } from "../support/analysis.js";
import { assertNear, assertWarns } from "../support/assertions.js";
import { boxSetting, directEnergy, overBall, PHI, rowsOf, simulatedFile } from "./support.js";

const a = (family, parameters, dimension = 2) => clusterIntegral(potentialOf(family, parameters), dimension);

/** For x > −1. */
const gamma = (x) => Math.exp(logGamma(x + 1)) / x;

/** The series of the paper's Appendix II, for β(σ/r)²ᵐ − α(σ/r)ᵐ. In space its 2s become 3s. */
function lennardJonesSeries(alpha, beta, sigma, dimension, m = 6) {
  let total = 0;
  for (let k = 0, term = 1; k < 150; term *= alpha / Math.sqrt(beta) / ++k) {
    total += term * gamma((m * k - dimension) / (2 * m));
  }
  return -(dimension - 1) * Math.PI / m * beta ** (dimension / (2 * m)) * sigma ** dimension * total;
}

describe("the integral a", () => {
  const grid = [0, 0.3, 2, 5, 300].flatMap((alpha) => [0.01, 2, 5e4].map((beta) => ({ alpha, beta })));

  it("is the paper's closed form for PF I and PF II", () => {
    for (const { alpha, beta } of grid) {
      const first = Math.PI / beta * (1 - alpha * Math.sqrt(Math.PI / beta) / 2);
      assertNear(a("linear-gaussian", { alpha, beta }), first, { rel: 1e-9 });
      assertNear(a("gaussian", { alpha, beta }), Math.PI * (1 - alpha) / beta, { rel: 1e-9 });
    }
  });

  it("is their Gaussian moments in space", () => {
    for (const { alpha, beta } of grid) {
      const bell = (Math.PI / beta) ** 1.5;
      assertNear(a("linear-gaussian", { alpha, beta }, 3), bell - 2 * Math.PI * alpha / beta ** 2, { rel: 1e-9 });
      assertNear(a("gaussian", { alpha, beta }, 3), (1 - alpha) * bell, { rel: 1e-9 });
    }
  });

  it("is the paper's series for PF III, whose third parameter is redundant", () => {
    for (const [alpha, beta, sigma] of [[0, 10, 1], [4, 2, 0.2], [0.24, 3.42, 1.22], [-3, 1, 5], [6, 1, 1]]) {
      const ours = { alpha: alpha / Math.sqrt(beta), sigma: sigma * beta ** (1 / 12) };
      for (const dimension of [2, 3]) {
        assertNear(a("lennard-jones", ours, dimension), lennardJonesSeries(alpha, beta, sigma, dimension), {
          rel: 1e-7,
        });
      }
    }
  });

  it("is that series at other powers, a gamma function for the soft core, and a direct sum where n is not 2m", () => {
    for (const dimension of [2, 3]) {
      for (const m of [3.2, 4, 5, 9, 25]) {
        for (const alpha of [-2, 0, 1.5]) {
          const ours = clusterIntegral(potentialOf("lennard-jones", { alpha, sigma: 2 }, [2 * m, m]), dimension);
          assertNear(ours, lennardJonesSeries(alpha, 1, 2, dimension, m), { rel: 1e-4 }, `m = ${m}`);
        }
      }
      for (const exponent of [dimension + 0.3, 4, 7.5, 12, 40, 100]) {
        const ball = dimension === 2 ? Math.PI : 4 * Math.PI / 3;
        assertNear(a("soft-core", { exponent, sigma: 1 }, dimension), ball * gamma(1 - dimension / exponent), {
          rel: 1e-4,
        }, `n = ${exponent}`);
      }
    }
    const given = { alpha: 2, sigma: 0.5, powers: [9, 6] },
      potential = potentialOf("lennard-jones", given, given.powers);
    const mayer = (r) => -Math.expm1(-PHI["lennard-jones"](given)(r));
    assertNear(clusterIntegral(potential, 2), overBall(mayer, 25, 2, 1e5), { rel: 1e-5 });
    assertNear(mayer(reachOf(potential)), -0.01, { rel: 1e-8 });
  });

  it("gives the crowding and the reach of a potential that changes sign", () => {
    for (
      const [family, given] of [["linear-gaussian", { alpha: 5, beta: 2 }], ["lennard-jones", { alpha: 2, sigma: 0.5 }]]
    ) {
      const potential = potentialOf(family, given), felt = (r) => Math.abs(Math.expm1(-PHI[family](given)(r)));
      assertNear(crowdingOf(potential, boxSetting([50, 50], 500)), overBall(felt, 25, 2, 1e5) / 5, { rel: 1e-5 });
      assertNear(felt(reachOf(potential)), 0.01, { rel: 1e-8 });
      assert.ok(felt(1.01 * reachOf(potential)) < 0.01);
    }
  });
});

describe("the virial likelihood", () => {
  const pines = dataFile("japanese-pines-204.csv"), quick = { likelihood: "virial", bootstrap: 0 };
  const fitPines = (params) => run("fit-potential", pines, { window: [0, 10, 0, 10], ...quick, ...params });

  it("is the direct sum of (11)", async () => {
    const cases = fc.record({
      family: fc.constantFrom(...Object.keys(PHI)),
      shape: fc.double({ min: 0, max: 3, noNaN: true }),
      length: fc.double({ min: 0.01, max: 0.1, noNaN: true }),
    });
    await fc.assert(
      fc.property(cases, fc.constantFrom([1, 2], [1, 1, 1.5]), fc.nat(), (given, sides, seed) => {
        const potential = given.family === "soft-core" ? { ...given, shape: 4 + 5 * given.shape } : given;
        const study = createFitSetting(boxSetting(sides, 60), [{ family: potential.family, fixed: {} }]),
          random = new Random(seed);
        const points = Float64Array.from(
          { length: 60 * sides.length },
          (_, i) => random.uniform() * sides[i % sides.length],
        );
        const direct = -directEnergy(PHI[potential.family](parametersOf(potential)), points, sides) -
          30 * 59 * Math.log(1 - clusterIntegral(potential, sides.length) / study.volume);
        const likelihood = virialLikelihood(tabulatePairs(study, points).fine, fineGrid(study), study);
        assertNear(likelihood(potential), direct, { rel: 1e-5, abs: 1e-4 });
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it("sums pairs that were pooled in bins as it sums them one by one", () => {
    const setting = boxSetting([1, 1], 300), random = new Random(1), grid = { range: setting.diameter, step: 0.02 };
    const points = Float64Array.from({ length: 600 }, () => random.uniform()),
      table = pairTabulator(setting, grid)(points);
    for (
      const [family, given] of [["gaussian", { alpha: 0.2, beta: 90 }], ["soft-core", { exponent: 5, sigma: 0.01 }]]
    ) {
      assertNear(
        totalEnergy(table, potentialOf(family, given), grid),
        directEnergy(PHI[family](given), points, [1, 1]),
        { rel: 1e-5 },
      );
    }
  });

  it("finds with other Lennard-Jones powers at α = 0 the soft core of that exponent", async () => {
    const { summary, methods } = await fitPines({
      potential: "lennard-jones",
      fixed: { alpha: 0 },
      repulsivePower: 8,
      attractivePower: 4,
    });
    const soft = (await fitPines({ potential: "soft-core", fixed: { exponent: 8 } })).summary;
    assertNear([summary.sigma, summary.logLikelihood], [soft.sigma, soft.logLikelihood], { rel: 1e-5 });
    assert.match(methods.text, /\(σ\/r\)⁸ − α\(σ\/r\)⁴/);
  });

  it("lists the pines' higher, crowded maximum and reports the valid one", async () => {
    const result = await fitPines({ potential: "linear-gaussian" }), [highest, valid] = rowsOf(result.tables.maxima);
    assertNear([highest.alpha, highest.beta, highest.logLikelihood], [4.46, 4.43, 24.4], { rel: 0.002 });
    assert.ok(highest.crowding > 1 && !highest.chosen && valid.chosen);
    assert.equal(result.summary.alpha, 0);
    assertWarns(result, /higher maximum/);
  });

  it("compares the families as the paper's Table 7 does, with PF III's AICs 2 lower", async () => {
    const { summary, tables } = await fitPines({});
    const aics = Object.fromEntries(rowsOf(tables.comparison).map(({ model, aic }) => [model, aic]));
    const soft = ["Gaussian", "linear-Gaussian", "repulsive Gaussian", "repulsive linear-Gaussian", "Poisson"];
    assertNear(soft.map((model) => aics[model]), [-11.9, -11.9, -13.9, -13.9, 0], { abs: 0.05 });
    assertNear([aics["Lennard-Jones"], aics["repulsive Lennard-Jones"]], [-17.9, -19.9], { abs: 0.7 });
    assert.deepEqual([summary.potential, summary.alpha], ["lennard-jones", 0]);
    assert.equal(tables.tests.model.length, 10);
  });

  it("finds the free maximum again when either parameter is fixed at it", async () => {
    const redwood = (params) =>
      run("fit-potential", dataFile("redwood.csv"), { window: [0, 1, -1, 0], ...quick, ...params });
    for (const [potential, scale] of [["linear-gaussian", "beta"], ["gaussian", "beta"], ["lennard-jones", "sigma"]]) {
      const { summary: free } = await redwood({ potential });
      for (const names of [["alpha"], [scale], ["alpha", scale]]) {
        const { summary } = await redwood({
          potential,
          fixed: Object.fromEntries(names.map((name) => [name, free[name]])),
        });
        assertNear([summary.alpha, summary[scale]], [free.alpha, free[scale]], { rel: 1e-4 });
        assertNear(summary.aic, free.aic - 2 * names.length, { abs: 1e-5 });
      }
    }
  });

  it("does not depend on the unit or the origin, in the plane or in space", async () => {
    for (const window of [[0, 30, 0, 20], [0, 10, 0, 10, 0, 10]]) {
      const model = { name: "lennard-jones", alpha: 2, sigma: 0.7, n: 80 };
      const { points } = (await run("simulate", undefined, { model, window })).tables;
      const fit = async (unit) => {
        const move = (value) => (value - 500) * unit;
        const file = tableFile(Object.fromEntries(Object.entries(points).map(([axis, at]) => [axis, at.map(move)])));
        const { comparison } = (await run("fit-potential", file, { window: window.map(move), ...quick })).tables;
        return [...comparison.aic, ...comparison.reach.map((reach) => reach / unit)];
      };
      const plain = await fit(1);
      for (const unit of [1e-9, 1e9]) assertNear(await fit(unit), plain, { rel: 1e-4, abs: 1e-5 });
    }
  });

  it("is not drawn to faint, wide potentials when it tests against Poisson", async () => {
    const { summary } = await fitPines({ potential: "gaussian", bootstrap: 39, posteriorDraws: 0 });
    assert.equal(summary.pValue, 1 / 40);
  });

  it("gives random patterns evenly spread p-values", async () => {
    const window = [0, 1, 0, 1],
      params = { window, potential: "gaussian", fixed: { alpha: 0 }, ...quick, bootstrap: 9 };
    let mean = 0;
    for (let seed = 1; seed <= 20; seed++) {
      const file = await simulatedFile({ name: "gaussian", alpha: 1, beta: 1e4, n: 30 }, window, seed);
      mean += (await run("fit-potential", file, { ...params, posteriorDraws: 0, seed })).summary.pValue / 20;
    }
    assertNear(mean, 0.55, { abs: 0.2 });
  });
});
