import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { mean } from "../../core/numeric/summaries.ts";
import { run, tableFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";

const simulate = (model, params) => run("simulate", undefined, { model, ...params });

describe("simulate", () => {
  it("fills a disc evenly, and repeats with its seed", async () => {
    const draw = async (seed) =>
      (await simulate({ name: "uniform", n: 5000 }, { window: { centre: [3, 0], radius: 2 }, seed })).tables.points;
    const { x, y } = await draw(5), squares = x.map((value, i) => (value - 3) ** 2 + y[i] ** 2);
    assertBetween(Math.max(...squares), 3.99, 4);
    assertNear(mean(squares), 2, { abs: 0.05 });
    assert.deepEqual(await draw(5), { x, y });
    assert.notDeepEqual(await draw(6), { x, y });
  });

  it("chooses and records a seed where none is given", async () => {
    const first = await simulate({ name: "poisson", intensity: 50 }, { seed: undefined });
    assert.deepEqual(await run("simulate", undefined, first.params), first);
  });

  it("follows a polynomial intensity", async () => {
    const polynomial = [{ coefficient: 3000, powers: [2] }, { coefficient: 1000, powers: [0, 1] }];
    const { summary, tables } = await simulate({ name: "inhomogeneous", polynomial }, { window: [-1, 2, 0, 1] });
    assertNear(summary.points, 10500, { abs: 310 });
    assertNear(mean(tables.points.x), 12000 / 10500, { abs: 0.03 });
    assertWarns(
      await simulate({ name: "inhomogeneous", polynomial: [{ coefficient: 99, powers: [1] }] }, { window: [-1, 1] }),
      /negative/,
    );
  });

  it("follows a gridded intensity, whose rows go up from the least y", async () => {
    const { tables: { points: { x, y } } } = await simulate({ name: "inhomogeneous", grid: [[0, 4000], [0, 0]] });
    assertNear(x.length, 1000, { abs: 95 });
    assert.ok(x.every((value, i) => value >= 0.5 && y[i] <= 0.5));
  });

  it("keeps inhibited points apart, in the plane and in space", async () => {
    for (const window of [[0, 1, 0, 1], [0, 1, 0, 1, 0, 0.2]]) {
      const { tables } = await simulate({ name: "inhibition", n: 100, radius: 0.075 }, { window });
      const { edges } = (await run("graph", tableFile(tables.points), { graph: "nearest" })).tables;
      assert.equal(edges.length.length, 100);
      assertBetween(Math.min(...edges.length), 0.075, 0.08);
    }
  });

  it("says when inhibited points cannot fit", async () => {
    await assertRefused(simulate({ name: "inhibition", n: 1000, radius: 0.1 }), /cannot fit.*more room/);
    await assertRefused(simulate({ name: "inhibition", n: 110, radius: 0.1 }), /cannot fit.*full after \d+/);
  });

  it("refuses, as power and the laws do, a scale at which distances overflow or vanish", async () => {
    for (const size of [1e-300, 1e300]) {
      for (const analysis of ["simulate", "power"]) {
        const params = { model: { name: "uniform" }, window: [0, size, 0, size] };
        await assertRefused(run(analysis, undefined, params), /window is too large or too small/);
      }
      for (const analysis of ["edge-theory", "ag-theory"]) {
        const params = { intensity: size, dimension: 1 };
        await assertRefused(run(analysis, undefined, params), /intensity is too large or too small/);
      }
    }
  });

  it("refuses an unknown model, text for an intensity, and too many points", async () => {
    await assertRefused(simulate({ name: "gas" }), /one of uniform, poisson/);
    await assertRefused(simulate({ name: "inhomogeneous", polynomial: "x + 1" }), /model.polynomial/);
    await assertRefused(simulate({ name: "poisson", intensity: 1e12 }), /limit is 5,000,000/);
  });
});

describe("power", () => {
  it("detects strong clustering nearly always, with its direction", async () => {
    const model = { name: "matern", mu: 10, nu: 6, rho: 0.06 };
    const { summary, tables } = await run("power", undefined, {
      model,
      statistics: ["ag", "K"],
      trials: 20,
      simulations: 39,
    });
    assert.deepEqual(tables.power.statistic, ["ag", "K", "combined"]);
    assertBetween(summary.clustered, 19, 20);
    assertBetween(summary.lower, 0.7, summary.rate);
  });
});
