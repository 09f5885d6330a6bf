import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { integrate } from "../../core/numeric/quadrature.ts";
import { countTo, sum } from "../../core/numeric/summaries.ts";
import { AgLaw } from "../../core/curves/ag-law.ts";
import { EdgeLaw, reciprocalShare } from "../../core/curves/edge-laws.ts";
import { run } from "../support/analysis.js";
import { assertBetween, assertNear } from "../support/assertions.js";

describe("edge laws", () => {
  it("have densities that agree with their quantiles and moments", () => {
    for (
      const [name, dimension, k] of [["nearest", 1, 1], ["nearest", 3, 40], ["reciprocal", 2, 1], ["watanabe", 10, 1]]
    ) {
      const law = new EdgeLaw(name, dimension, 7, k), end = 2 * law.quantile(1 - 1e-12);
      assertNear(integrate((r) => law.density(r), 0, law.quantile(0.3)), 0.3, { rel: 1e-9 });
      assertNear(integrate((r) => r * law.density(r), 0, end), law.mean, { rel: 1e-9 });
    }
    assertNear(reciprocalShare(2), 0.6215, { abs: 5e-5 });
  });

  it("agree with simulation on the torus", async () => {
    for (const params of [{ law: "nearest", k: 3, dimension: 3 }, { law: "reciprocal", intensity: 50 }]) {
      const { summary } = await run("edge-theory", undefined, params);
      assertNear(summary.simulatedMean, summary.mean, { rel: 0.03 });
    }
  });
});

describe("the AG-curve's laws", () => {
  it("give harmonic sums in one dimension, up to a million points", () => {
    const { means, sds } = new AgLaw(1e6, 1).moments();
    for (const k of [1, 50, 5000, 500_000, 999_000, 999_999]) {
      const rates = Float64Array.from(countTo(1e6 - k), (i) => 1e6 - i);
      assertNear([means[k - 1], sds[k - 1] ** 2], [sum(rates.map((i) => 1 / i)), sum(rates.map((i) => 1 / i ** 2))], {
        rel: 1e-8,
      });
    }
  });

  it("have densities that agree with their quantiles and moments, on both sides of the switch to a series", () => {
    const law = new AgLaw(200_000, 3), { means, sds } = law.moments();
    for (const k of [1, 100, 400, 100_000, 189_900, 190_100, 199_999]) {
      const mean = means[k - 1], from = Math.max(0, mean - 12 * sds[k - 1]), to = mean + 30 * sds[k - 1];
      const expect = (f, end = to) => integrate((h) => f(h) * law.density(k, h), from, end, 1e-9);
      assertNear([expect((h) => h), expect(() => 1, law.quantile(k, 0.9))], [mean, 0.9], { rel: 1e-8 }, `k = ${k}`);
      assertNear(Math.sqrt(expect((h) => (h - mean) ** 2)), sds[k - 1], { rel: 1e-6 }, `k = ${k}`);
    }
  });

  it("bracket the simulated curve at 100 points", async () => {
    const { summary } = await run("ag-theory", undefined, { points: 100, k: 30 });
    assertBetween(summary.simulated, summary.lower, summary.upper);
  });

  it("are passed by the simulated mean edge in a small window only", async () => {
    const { summary, tables } = await run("ag-sweep", undefined, { over: "side", values: [1, 4], simulations: 300 });
    assert.deepEqual(tables.sweep.points, [10, 160]);
    assert.equal(summary.meanAboveUpTo, 10);
  });
});
