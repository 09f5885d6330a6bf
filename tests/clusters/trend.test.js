import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { compressPairs } from "../../core/methods/clusters/fit/compress-pairs.ts";
import { fitClustersOnTrend } from "../../core/methods/clusters/fit/on-trend.ts";
import { integrateOver } from "../../core/methods/clusters/fit/palm-likelihood.ts";
import { thinnedClusterSampler } from "../../core/methods/clusters/model/sample-clusters.ts";
import { Random } from "../../core/numeric/random.ts";
import { run, textFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused } from "../support/assertions.js";
import { pointsFile, simulate, square } from "./support.js";

const slope = { at: (x) => 2 * Math.exp(2 * x) / Math.expm1(2), max: 2 * Math.exp(2) / Math.expm1(2) };
const onSlope = (model, seed = 1) =>
  thinnedClusterSampler({ name: "thomas", ...model }, square, slope)(new Random(seed)).coordinates;
const fitOnSlope = (points) => fitClustersOnTrend(points, square.shape, (x) => points.length / 2 * slope.at(x));

describe("clusters on a trend", () => {
  it("weight the Palm integral as a direct sum over the window does", () => {
    const points = onSlope({ mu: 10, nu: 8, sigma: 0.05 }),
      range = 0.3,
      steps = 300,
      g = (r) => 1 + 4 * Math.exp(-9 * r * r);
    let direct = 0;
    for (let cell = 0; cell < steps * steps; cell++) {
      const x = (cell % steps + 0.5) / steps, y = (Math.floor(cell / steps) + 0.5) / steps, weight = slope.at(x);
      for (let i = 0; i < points.length; i += 2) {
        const r = Math.sqrt((x - points[i]) ** 2 + (y - points[i + 1]) ** 2) / range;
        if (r < 1) direct += weight * g(r) / (steps * range) ** 2;
      }
    }
    const { exposure } = compressPairs(points, { window: square, range, periodic: false, trend: slope.at }).fine;
    assertNear(integrateOver(exposure, g), direct, { rel: 5e-4 });
  });

  it("are recovered, with ν the mean over the window", () => {
    const { spec, isUsable } = fitOnSlope(onSlope({ mu: 400, nu: 8, sigma: 0.005 }));
    assertNear([spec.mu, spec.nu, spec.sigma], [400, 8, 0.005], { rel: 0.12 });
    assert.ok(isUsable);
  });

  it("are not found in the trend alone", () => {
    for (let seed = 1; seed <= 5; seed++) {
      assert.equal(fitOnSlope(onSlope({ mu: 5e8, nu: 1e-6, sigma: 1 }, seed)), undefined);
    }
  });
});

describe("fit-cluster with a trend", () => {
  const truth = { mu: 100, nu: 6, sigma: 0.01 }, points = onSlope(truth);
  const fit = (coordinates, params, inputs) =>
    run(
      "fit-cluster",
      pointsFile(coordinates),
      { window: [0, 1, 0, 1], model: "thomas", bootstrap: 0, ...params },
      inputs,
    );

  it("covers the truth and passes its check", async () => {
    const result = await fit(points, { trend: 1, bootstrap: 39, simulations: 39 });
    for (const [name, value] of Object.entries(truth)) assertBetween(value, ...result.intervals[name], name);
    assert.match(result.headline, /^Beyond the trend, about .* the Thomas model fits/);
    assert.match(result.findings.join(), /denser towards the east/);
  });

  it("gives the same with the slope as a map, and recovers the truth by contrast", async () => {
    const row = Array.from({ length: 50 }, (_, i) => i).join(" ");
    const map = textFile(
      `ncols 50\nnrows 50\nxllcorner 0\nyllcorner 0\ncellsize 0.02\n${`${row}\n`.repeat(50)}`,
      "east.asc",
    );
    const sizes = ({ summary }) => [summary.nu, summary.sigma],
      usual = sizes(await fit(points, { trend: 1, range: 0.1 }));
    assertNear(sizes(await fit(points, { range: 0.1 }, [map])), usual, { rel: 0.05 });
    assertNear(sizes(await fit(points, { trend: 1, range: 0.1, method: "contrast" })), [truth.nu, truth.sigma], {
      rel: 0.2,
    });
  });

  it("chooses a slope for a slope, and none for even clusters", async () => {
    const even = simulate({ name: "thomas", mu: 50, nu: 12, sigma: 0.01 });
    const degrees = [await fit(points, { trend: "auto" }), await fit(even, { trend: "auto" })].map(({ summary }) =>
      summary.trendDegree
    );
    assert.deepEqual(degrees, [1, 0]);
  });

  it("finds the share of two Thomas processes", async () => {
    const both = onSlope({ name: "two-thomas", mu1: 150, nu1: 6, mu2: 100, nu2: 14, sigma1: 0.001, sigma2: 0.008 });
    assertNear((await fit(both, { model: "two-thomas", trend: 1, range: 0.06 })).summary.a, 900 / 2300, { abs: 0.07 });
  });

  it("refuses a torus", () => assertRefused(fit(points, { trend: 1, edge: "torus" }), /trend does not join up/));
});
