import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { findRoot, minimise, nelderMead } from "../../core/numeric/optimise.ts";
import { OrderSorter } from "../../core/numeric/order-sorter.ts";
import { integrate, integrateSmooth } from "../../core/numeric/quadrature.ts";
import { Random } from "../../core/numeric/random.ts";
import { betaCdf, gammaCdf, gammaSurvival, logGamma, logGammaRatio, normalCdf } from "../../core/numeric/special.ts";
import { mean, quantile, standardDeviation, sum, wilsonInterval } from "../../core/numeric/summaries.ts";
import { assertNear } from "../support/assertions.js";
import { forAll, range } from "../support/point-sets.js";

const poissonChance = (rate, k) => Math.exp(k * Math.log(rate) - rate - logGamma(k + 1));

describe("special functions", () => {
  it("give factorials and Γ(½)", () => {
    assertNear([0.5, 5, 21].map((x) => Math.exp(logGamma(x))), [Math.sqrt(Math.PI), 24, 2432902008176640000], {
      rel: 1e-13,
    });
    assertNear(logGammaRatio(1e9, 2), Math.log(1e9 * (1e9 + 1)), { rel: 1e-15 });
  });

  it("tie the gamma law to Poisson sums, far into the tail", () => {
    for (const [shape, x] of [[1, 0.3], [4, 2], [4, 80], [60, 55]]) {
      const tail = sum(range(shape).map((k) => poissonChance(x, k)));
      assertNear([gammaSurvival(shape, x), gammaCdf(shape, x)], [tail, 1 - tail], { rel: 1e-12 });
    }
    assertNear(normalCdf(-1.959963984540054), 0.025, { rel: 1e-12 });
  });

  it("tie the beta law to its closed forms", () => {
    for (const x of [0.01, 0.4, 0.97]) {
      assertNear(betaCdf(0.5, 0.5, x), 2 * Math.asin(Math.sqrt(x)) / Math.PI, { rel: 1e-13 });
      assertNear(betaCdf(2, 3, x), 6 * x ** 2 - 8 * x ** 3 + 3 * x ** 4, { rel: 1e-13 });
    }
    assertNear(betaCdf(5e5, 5e5, 0.5), 0.5, { abs: 1e-9 });
  });
});

describe("quadrature and optimisers", () => {
  it("integrate polynomials, kinks and end poles", () => {
    assertNear(integrateSmooth((x) => x ** 31, 0, 2), 2 ** 27, { rel: 1e-13 });
    assertNear(integrate((x) => Math.abs(x - 0.3), 0, 1), 0.29, { rel: 1e-10 });
    assertNear(integrate(Math.log, 0, 1), -1, { rel: 1e-10 });
  });

  it("find roots and minima", () => {
    assertNear(findRoot((x) => x ** 9 - 2, 0, 100), 2 ** (1 / 9), { rel: 1e-14 });
    let calls = 0;
    assertNear(minimise((x) => (calls++, Math.exp(x) - 3 * x), -4, 6).x, Math.log(3), { abs: 1e-6 });
    assert.ok(calls < 25, `parabolic steps should beat golden sections, but it took ${calls} calls`);
    assertNear(minimise((x) => x, 2, 3).x, 2, { abs: 1e-7 });
    const valley = nelderMead(([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2, [-1.2, 1]);
    assert.ok(valley.converged);
    assertNear(valley.x, [1, 1], { abs: 1e-6 });
    assert.equal(nelderMead(([x]) => x, [0], { maxEvaluations: 50 }).converged, false);
  });
});

describe("random streams", () => {
  it("depend on the seed, the purpose and the index, and on nothing else", () => {
    const first = (...name) => new Random(...name).uniform();
    assert.equal(first(1, "a", 2), first(1, "a", 2));
    const names = [[1, "a", 2], [2, "a", 1], [1, "b", 2], [1, "a", 3], [2 ** 32 + 1, "a", 2]];
    assert.equal(new Set(names.map((name) => first(...name))).size, names.length);
    const firsts = range(20000).map((index) => first(7, "a", index));
    assertNear([mean(firsts), standardDeviation(firsts)], [0.5, Math.sqrt(1 / 12)], { abs: 0.006 });
  });

  it("draw normal and Poisson numbers by their laws", () => {
    const random = new Random(3), draws = 50000;
    assertNear(quantile(range(draws).map(() => random.normal()), 0.975), 1.96, { abs: 0.04 });
    for (const rate of [0.7, 9, 12, 300]) {
      const counts = range(draws).map(() => random.poisson(rate)), mode = Math.floor(rate);
      assertNear([mean(counts), standardDeviation(counts) ** 2], [rate, rate], { rel: 0.025 });
      assertNear(counts.filter((count) => count === mode).length / draws, poissonChance(rate, mode), { rel: 0.1 });
    }
  });
});

describe("summaries", () => {
  it("order numbers as a stable sort does", async () => {
    const sorter = new OrderSorter();
    const keys = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ min: -1e300, max: 1e300, noNaN: true }));
    await forAll([fc.array(keys, { maxLength: 400, size: "max" })], (values) => {
      assert.deepEqual(
        [...sorter.sort(Float64Array.from(values))],
        range(values.length).sort((a, b) => values[a] - values[b]),
      );
    });
  });

  it("give Wilson's interval as R's prop.test does without continuity correction", () => {
    assertNear(wilsonInterval(5, 100), [0.02154368, 0.11175047], { abs: 1e-8 });
  });
});
