import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { PolygonWindow } from "../../core/geometry/polygon.ts";
import { createWindow, shortSide } from "../../core/geometry/window.ts";
import { shapeOfOption } from "../../core/geometry/window-option.ts";
import { Random } from "../../core/numeric/random.ts";
import { mean } from "../../core/numeric/summaries.ts";
import { assertNear } from "../support/assertions.js";
import { forAll, range } from "../support/point-sets.js";

const square = (x, y, side) => [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]];
const polygons = (...coordinates) => ({ type: "MultiPolygon", coordinates });
const windowOf = (option) => createWindow(shapeOfOption(option));
const triangle = [[5, 0], [8, 1], [6, 3]];
const HOLED = polygons([square(0, 0, 4), square(1, 1, 2)], [triangle]);
const WINDOWS = {
  box: [0, 3, -1, 1],
  disc: { centre: [2, 1], radius: 1.5 },
  "polygon with a hole and an island": HOLED,
};

function uniformPoints(window, count, seed) {
  const points = new Float64Array(2 * count);
  window.fillUniform(points, new Random(seed));
  return points;
}

function shareByCounting(window, x, y, radius) {
  const angles = range(4000).map((i) => 2 * Math.PI * (i + 0.5) / 4000);
  return mean(
    angles.map((angle) => Number(window.contains([x + radius * Math.cos(angle), y + radius * Math.sin(angle)], 0))),
  );
}

describe("windows", () => {
  for (const [name, option] of Object.entries(WINDOWS)) {
    const window = windowOf(option);

    it(`${name}: a circle's share and the distance to the boundary agree with counting`, async () => {
      await forAll([fc.nat(), fc.constantFrom(0.1, 0.7, 1.9, 4.3)], (seed, radius) => {
        const [x, y] = uniformPoints(window, 1, seed), margin = window.boundaryDistance([x, y], 0);
        assertNear(window.circleShare(x, y, radius)(radius), shareByCounting(window, x, y, radius), { abs: 1.5e-3 });
        assert.equal(shareByCounting(window, x, y, 0.999 * margin), 1);
        assert.ok(shareByCounting(window, x, y, 1.01 * margin) < 1);
      }, 25);
    });

    it(`${name}: its overlap with a shifted copy agrees with counting`, () => {
      const points = uniformPoints(window, 20000, 1);
      for (const [dx, dy] of [[0, 0], [1, 0], [0.3, -0.8], [-2.5, 1], [30, 0]]) {
        const stays = range(20000).map((i) => Number(window.contains([points[2 * i] + dx, points[2 * i + 1] + dy], 0)));
        assertNear(window.overlap([dx, dy]) / window.volume, mean(stays), { abs: 0.012 });
      }
    });
  }

  it("are exact in a polygon, on its edges and corners too", () => {
    const box = windowOf([0, 3, 0, 2]),
      polygon = new PolygonWindow({ kind: "polygon", rings: [[0, 0, 3, 0, 3, 2, 0, 2]] });
    for (const [x, y] of [[0, 0], [3, 1], [1, 2], [0.2, 0.3], [1.5, 1]]) {
      const radii = [0.1, 0.5, 1.2, 1.7, 2.9];
      assertNear(radii.map(polygon.circleShare(x, y, 3)), radii.map(box.circleShare(x, y, 3)), { abs: 1e-14 });
      assertNear(polygon.overlap([x, -y]), box.overlap([x, -y]), { abs: 1e-14 });
    }
    assertNear(windowOf(HOLED).circleShare(1, 1, 1)(0.5), 0.75, { abs: 1e-14 });
  });

  it("that fill little of their bounding box are sampled evenly in few tries, and have a short side to match", () => {
    const plots = windowOf(polygons([square(0, 0, 1)], [square(7000, 3000, 2)], [triangle]));
    const corridor = windowOf(polygons([[[0, 0], [1, 0], [1001, 1000], [1000, 1000]]]));
    const meanOf = (window, value) => {
      const random = new Random(1), points = new Float64Array(40_000);
      let draws = 0;
      window.fillUniform(points, {
        below: (count) => random.below(count),
        uniform: () => (assert.ok(++draws < 20 * points.length, "too many tries"), random.uniform()),
      });
      return mean(range(20_000).map((i) => Number(value(points[2 * i], points[2 * i + 1]))));
    };
    assertNear([meanOf(plots, (x) => x < 0.5), meanOf(plots, (x) => x > 7001)], [0.5 / 9, 2 / 9], { abs: 0.01 });
    assertNear([meanOf(corridor, (x, y) => x - y < 0.1), meanOf(corridor, (_, y) => y / 1000)], [0.1, 0.5], {
      abs: 0.01,
    });
    assert.deepEqual([plots, windowOf(HOLED), windowOf(WINDOWS.disc)].map(shortSide), [6, 4, 3]);
  });

  it("count the boundary as inside", () => {
    const inside = (option, point) => windowOf(option).contains(point, 0);
    for (const point of [[0, 0], [4, 2], [1, 2], [3, 3], [5.3, 0.1], [5.1, 0.3]]) {
      assert.ok(inside(HOLED, point), `${point}`);
    }
    for (const point of [[2, 2], [4.000001, 2], [5.3, 0.09999]]) assert.ok(!inside(HOLED, point), `${point}`);
    assert.ok(inside({ centre: [0.1, 0.1], radius: 0.5 }, [0.4, 0.5]));
  });

  it("have one area in either winding, and far from the origin", () => {
    const change = (ring) => ring.map(([x, y]) => [x + 1e7, y + 1e7]).reverse();
    assert.equal(windowOf(HOLED).volume, 16);
    assert.equal(windowOf(polygons(...HOLED.coordinates.map((rings) => rings.map(change)))).volume, 16);
  });

  it("take an upright rectangle as a box, from inside a feature collection", () => {
    const features = [{ type: "Feature", geometry: { type: "Polygon", coordinates: [square(1, 2, 3)] } }];
    assert.deepEqual(shapeOfOption({ type: "FeatureCollection", features }), { kind: "box", min: [1, 2], max: [4, 5] });
  });

  it("refuse what has no meaning, and say why", () => {
    for (
      const [option, message] of [
        [[0, 1, 0], /3 numbers/],
        [[0, 1, 2, 2], /axis 2/],
        [{ type: "Point", coordinates: [0, 0] }, /holds Point/],
        [{ type: "Polygon", coordinates: [["a"]] }, /rings of/],
        [polygons([[[0, 0], [1, 1], [2, 2]]]), /no area/],
        [polygons([[[0, 0], [3, 2], [3, 0], [0, 1]]]), /not valid near/],
        [polygons([square(0, 0, 2)], [square(1, 1, 2)]), /not valid near/],
        [polygons([square(0, 0, 2)], [square(2, 0, 1)]), /share an edge/],
        [polygons([square(0, 0, 4)], [square(1, 1, 2)]), /not valid near/],
        [polygons([square(0, 0, 2), square(5, 5, 1)]), /not valid near/],
      ]
    ) assert.throws(() => shapeOfOption(option), { name: "InputError", message });
  });
});
