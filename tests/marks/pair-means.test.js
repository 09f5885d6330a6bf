import assert from "node:assert/strict";
import { it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { createWindow } from "../../core/geometry/window.ts";
import { PairMeans } from "../../core/methods/marks/model/pair-means.ts";
import { Random } from "../../core/numeric/random.ts";
import { assertNear } from "../support/assertions.js";
import { distance, forAll, range } from "../support/point-sets.js";

it("takes means over pairs as a double loop does, and to the same bits from its kept weights", async () => {
  const window = createWindow({ kind: "box", min: [0, 0], max: [1, 1] }), product = (a, b) => a * b;
  const plan = { dimension: 2, correction: "none", at: Float64Array.of(0.1, 0.15, 0.2), bandwidth: 0.09 };
  await forAll([fc.nat()], (seed) => {
    const random = new Random(seed), draw = (length) => Float64Array.from({ length }, () => random.uniform());
    const places = draw(80), marks = draw(40), kept = new PairMeans(plan, window, product);
    kept.of(places, draw(40));
    const means = kept.of(places, marks);
    assert.deepEqual(means, new PairMeans(plan, window, product).of(places, marks));
    plan.at.forEach((r, bin) => {
      let total = 0, weights = 0;
      for (const [i, j] of range(40).flatMap((i) => range(i).map((j) => [i, j]))) {
        const weight = Math.max(0, 1 - ((r - distance(places, 2, i, j)) / plan.bandwidth) ** 2);
        total += weight * marks[i] * marks[j], weights += weight;
      }
      assertNear(means[bin], total / weights, { abs: 1e-10 });
    });
  });
});
