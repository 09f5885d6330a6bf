import { it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { createWindow } from "../../core/geometry/window.ts";
import { pairMeans } from "../../core/methods/marks/model/pair-means.ts";
import { Random } from "../../core/numeric/random.ts";
import { assertNear } from "../support/assertions.js";
import { distance, forAll, range } from "../support/point-sets.js";

it("takes means over pairs as a double loop does, whether or not it keeps their weights", async () => {
  const window = createWindow({ kind: "box", min: [0, 0], max: [1, 1] }), product = (a, b) => a * b;
  const plan = {
    dimension: 2,
    intensity: 40,
    correction: "none",
    at: Float64Array.of(0.1, 0.15, 0.2),
    bandwidth: 0.09,
  };
  await forAll([fc.nat(), fc.constantFrom(0, 1e6)], (seed, maxKept) => {
    const random = new Random(seed), draw = (length) => Float64Array.from({ length }, () => random.uniform());
    const places = draw(80), marks = draw(40), means = pairMeans(plan, window, places, product, maxKept)(marks);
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
