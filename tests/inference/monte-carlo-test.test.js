import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { adjustPValues } from "../../core/inference/false-discovery.ts";
import { canReject, monteCarloPValue, monteCarloTest } from "../../core/inference/monte-carlo-test.ts";
import { Context } from "../../core/tasks/context.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { defineTask } from "../../core/tasks/task.ts";
import { assertBetween, assertNear } from "../support/assertions.js";

const task = defineTask("test-uniform-statistic", () => (random) => random.uniform());

function test(observed, settings, seed = 1) {
  const plan = { task, input: null, statistic: (value) => value, observed, stage: "Testing", ...settings };
  return monteCarloTest(plan, new Context(inlineHost(), seed));
}

describe("the Monte Carlo test", () => {
  it("counts ties and failed simulations against the finding", () => {
    assert.equal(monteCarloPValue(2, [1, 2, 2 - 1e-9, NaN, 3, 0, 0, 0, 0]), 0.5);
    assert.equal(monteCarloPValue(-2, [-2 - 1e-9, -3, -3]), 0.5);
    assert.equal(monteCarloPValue(Infinity, [1, Infinity, 3]), 0.5);
    assert.equal(monteCarloPValue(NaN, [1, 2, 3]), 1);
  });

  it("runs every simulation without a level, and stops early with one", async () => {
    const whole = await test(0.5, { simulations: 199 }), short = await test(0.5, { simulations: 199, alpha: 0.05 });
    assert.equal(whole.outputs.length, 199);
    assert.equal(whole.pValue, monteCarloPValue(0.5, whole.outputs));
    assert.ok(short.outputs.length < 70);
    assert.equal(short.pValue, 20 / short.outputs.length);
  });

  it("holds its level, stopping early and going on", async () => {
    const trials = 1000, settings = { simulations: 99, maxSimulations: 999, alpha: 0.05 };
    let rejected = 0;
    for (let i = 0; i < trials; i++) if ((await test((i + 0.5) / trials, settings, i)).pValue <= 0.05) rejected++;
    assertBetween(rejected / trials, 0.04, 0.06);
  });

  it("goes on only near the level, and no further than allowed", async () => {
    const settings = { simulations: 199, maxSimulations: 1500, alpha: 0.05 };
    const near = await test(0.95, settings), far = await test(0.999, settings);
    assert.deepEqual([near.outputs.length, near.isBorderline], [1500, true]);
    assert.deepEqual([far.outputs.length, far.isBorderline], [199, false]);
    assert.equal((await test(0.95, { simulations: 199, alpha: 0.05 })).outputs.length, 199);
  });

  it("knows when it could not reject", () =>
    assert.deepEqual([canReject(18, 0.05), canReject(19, 0.05)], [false, true]));
});

describe("adjusted p-values", () => {
  it("are Benjamini and Hochberg's, over the tests that were made", () => {
    const [missing, ...adjusted] = adjustPValues([NaN, 0.04, 0.01, 0.03, 0.9, 0.005]);
    assert.ok(Number.isNaN(missing));
    assertNear(adjusted, [0.05, 0.025, 0.05, 0.9, 0.025], { abs: 1e-12 });
  });
});
