import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { compressPairs } from "../../core/methods/clusters/fit/compress-pairs.ts";
import { fitClustersOnTrend } from "../../core/methods/clusters/fit/on-trend.ts";
import { integrateOver } from "../../core/methods/clusters/fit/palm-likelihood.ts";
import { thinnedClusterSampler } from "../../core/methods/clusters/model/sample-clusters.ts";
import { Random } from "../../core/numeric/random.ts";
import { assertNear } from "../support/assertions.js";
import { square } from "./support.js";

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
