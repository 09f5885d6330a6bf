// What every registered curve must do.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { curveSetEstimator, planCurves } from "../../core/curves/curve-set.ts";
import { registeredCurves } from "../../core/curves/summary-function.ts";
import { Random } from "../../core/numeric/random.ts";
import "../../core/registry.ts";
import { assertNear } from "../support/assertions.js";
import { range } from "../support/point-sets.js";

const COUNT = 60, random = new Random(1);
const rows = range(COUNT).map(() => ({ place: [random.uniform(), random.uniform()], mark: random.exponential() }));

function measure(name, given, scale = 1, shift = 0) {
  const window = { kind: "box", min: [shift, shift], max: [shift + scale, shift + scale] };
  const set = planCurves({ window, count: COUNT }, [name]);
  const coordinates = Float64Array.from(given.flatMap(({ place }) => place), (value) => shift + scale * value);
  const values = curveSetEstimator(set)({ coordinates, marks: Float64Array.from(given, ({ mark }) => mark) });
  assert.equal(values.length, set.curves[0].at.length);
  return values;
}

for (const { name, title, axis, reading, lengthPower } of registeredCurves()) {
  describe(`every curve: ${name}`, () => {
    it("says what it is and how to read it", () => assert.ok(title && axis && reading.endsWith(".")));

    it("does not depend on the order of the rows", () => {
      assert.ok(measure(name, rows).some((value) => value > 0));
      assertNear(measure(name, rows.toReversed()), measure(name, rows), { rel: 1e-9 });
    });

    it("changes with the unit as its axis says, and not with the origin", () => {
      const factor = 1000 ** (lengthPower?.(2) ?? 0);
      assertNear(measure(name, rows, 1000, 5e4), measure(name, rows).map((value) => factor * value), { rel: 1e-7 });
    });

    it("is undefined for a single point", () => assert.ok(measure(name, rows.slice(0, 1)).every(Number.isNaN)));
  });
}
