import assert from "node:assert/strict";
import { describe, it } from "node:test";
import "../../core/registry.ts";
import { Random } from "../../core/numeric/random.ts";
import { simulateCurves } from "../../core/curves/envelope-test.ts";
import { fittedNull } from "../../core/simulation/null-model.ts";
import { planCurves } from "../../core/curves/curve-set.ts";

describe("a model's simulated curves", () => {
  it("are defined even where the model often draws no points", () => {
    const set = planCurves({ window: { kind: "box", min: [0, 0], max: [1, 1] }, count: 50 }, ["G"]);
    const draw = simulateCurves.prepare({
      set,
      nullModel: fittedNull({ model: { name: "thomas", mu: 0.5, nu: 50, sigma: 0.02 } }),
    });
    for (let seed = 0; seed < 30; seed++) assert.ok(draw(new Random(seed), 0).every(Number.isFinite));
  });
});
