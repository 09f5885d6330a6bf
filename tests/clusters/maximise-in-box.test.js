import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { maximiseInBox } from "../../core/numeric/maximise-in-box.ts";
import { assertNear } from "../support/assertions.js";

const ridge = ([x, y]) => 1 - (1 - x) ** 2 - 10 * (y - x * x) ** 2;

describe("maximiseInBox", () => {
  it("follows a curved ridge to its top", () => {
    const { x, converged } = maximiseInBox(ridge, [-1.5, 2], { min: [-3, -3], max: [3, 3] });
    assertNear(x, [1, 1], { abs: 1e-4 });
    assert.ok(converged);
  });

  it("stops on a side of the box, at the best place along it", () => {
    assertNear(maximiseInBox(ridge, [0, 0], { min: [-3, -3], max: [0.5, 3] }).x, [0.5, 0.25], { abs: 1e-6 });
  });

  it("says when it has not converged", () => {
    assert.equal(maximiseInBox(([x]) => x, [0], { min: [0], max: [1e6] }).converged, false);
    assert.equal(maximiseInBox(() => NaN, [0], { min: [-1], max: [1] }).converged, false);
  });
});
