import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { run } from "../support/analysis.js";
import { assertNear, assertRefused } from "../support/assertions.js";

const theory = (model, params) => run("palm-theory", undefined, { model, ...params });
const thomas = { name: "thomas", mu: 50, nu: 30, sigma: 0.03 }, matern = { name: "matern", mu: 10, nu: 20, rho: 0.1 };
const exact = { rel: 1e-6 };

describe("palm-theory", () => {
  it("gives Thomas's closed forms", async () => {
    const { summary, tables } = await theory(thomas, { r: [0.06, 0] }), peak = 30 / (4 * Math.PI * 0.03 ** 2);
    assertNear(tables.curve.palmIntensity, [1500 + peak, 1500 + peak / Math.E], exact);
    assertNear(tables.curve.K, [0, Math.PI * 0.06 ** 2 + (1 - 1 / Math.E) / 50], exact);
    assertNear(summary.practicalRange, 0.06 * Math.sqrt(Math.log(peak / 15)), exact);
    assert.deepEqual([summary.pole, summary.correlationRange, tables.bounds.value[0]], [false, null, 1500]);
    // q is greatest at σ, where it is 1/(σ√e).
    assertNear(tables.bounds.value[1], 0.03 * Math.sqrt(Math.E) / 2, exact);
  });

  it("ends Matérn's correlation at a cluster's diameter", async () => {
    const { summary, tables } = await theory(matern, { r: [0.1999, 0.2, 5] });
    assertNear([summary.palmAtZero, summary.correlationRange], [200 + 20 / (Math.PI * 0.01), 0.2], exact);
    assertNear(tables.curve.siblings, [20, 20, 20], { rel: 1e-5 });
    const [atZero, shortest, longest] = tables.bounds.value;
    assert.deepEqual([atZero, longest], [null, null]);
    assertNear(shortest, 0.025, exact);
  });

  it("finds the poles of the exponential and inverse-power kernels", async () => {
    for (const kernel of [{ name: "exponential", beta: 20 }, { name: "inverse-power", p: 1.01, c: 0.01 }]) {
      const { summary, tables, headline } = await theory({ ...kernel, mu: 50, nu: 30 });
      assert.deepEqual([summary.pole, summary.palmAtZero, tables.bounds.value[0]], [true, null, null]);
      assert.match(headline, /has a pole/);
      assert.ok(tables.curve.pcf.every((value, i, all) => value > 1 && (i === 0 || value < all[i - 1])));
    }
  });

  it("superposes by (3.5)", async () => {
    const parts = [thomas, matern, { name: "exponential", mu: 3, nu: 100, beta: 9 }], r = [0.01, 0.15];
    const each = await Promise.all(parts.map((part) => theory(part, { r })));
    const whole = await theory({ name: "superposition", components: parts }, { r });
    const expected = r.map((_, i) =>
      each.reduce(
        (total, { summary: { lambda }, tables }) => total + lambda * (tables.curve.palmIntensity[i] + 2000 - lambda),
        0,
      ) / 2000
    );
    assertNear(whole.tables.curve.palmIntensity, expected, exact);
    const bounded = await theory({ name: "superposition", components: [matern, { ...matern, rho: 0.3 }] });
    assert.equal(bounded.summary.correlationRange, 0.6);
  });

  it("gives a practical range of 0 to clustering too faint to see", async () => {
    assert.equal((await theory({ ...thomas, mu: 1e7 })).summary.practicalRange, 0);
  });

  it("refuses parameters that make no model", async () => {
    await assertRefused(theory({ name: "inverse-power", mu: 1, nu: 1, p: 1, c: 1 }), /model\.p/);
    await assertRefused(theory({ ...thomas, sigma: 1e-200 }), /between 1e-50 and 1e50/);
    await assertRefused(theory({ ...thomas, rho: 1 }), /Unknown parameter "model\.rho"/);
  });
});
