import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { tabulateOverlap } from "../../core/geometry/overlap-table.ts";
import { createWindow, shortSide } from "../../core/geometry/window.ts";
import { Random } from "../../core/numeric/random.ts";
import { assertNear } from "../support/assertions.js";
import { forAll, range } from "../support/point-sets.js";

function star(corners, random) {
  return range(corners).flatMap((i) => {
    const radius = 0.5 + 0.5 * random.uniform(), angle = 2 * Math.PI * i / corners;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

const HOLE = [-0.1, -0.1, -0.1, 0.1, 0.1, 0.1, 0.1, -0.1], ISLAND = [1.2, 0, 1.5, 0, 1.5, 0.3];
const COMB = [0, 0, 8, 0, 8, 8, 6, 8, 6, 2, 4, 2, 4, 8, 2, 8, 2, 4, 0, 4];

describe("a polygon's edge weights", () => {
  function assertShares(window, points) {
    for (let i = 0; i < points.length; i += 2) {
      const [x, y] = [points[i], points[i + 1]];
      const radii = Float64Array.from(
        range(points.length / 2),
        (j) => Math.hypot(points[2 * j] - x, points[2 * j + 1] - y),
      ).filter(Boolean);
      const fast = window.circleShares(x, y, radii, radii.length).slice(0, radii.length);
      assertNear(fast, radii.map(window.circleShare(x, y, 99)), { abs: 1e-6 });
    }
  }

  it("are the same from crossings as from triangles, with holes and islands", async () => {
    await forAll([fc.integer({ min: 5, max: 60 }), fc.nat()], (corners, seed) => {
      const random = new Random(seed), points = new Float64Array(30);
      const window = createWindow({ kind: "polygon", rings: [star(corners, random), HOLE, ISLAND] });
      window.fillUniform(points, random);
      assertShares(window, points);
    }, 30);
  });

  it("are too where points lie on the boundary, and circles pass through corners", () => {
    const window = createWindow({ kind: "polygon", rings: [COMB] });
    assertShares(
      window,
      range(81).map((i) => [i % 9, Math.floor(i / 9)]).filter((place) => window.contains(place, 0)).flat(),
    );
  });

  it("come from a table of overlaps to within 0.5% of the area", () => {
    const random = new Random(1);
    for (const rings of [[COMB], [star(9, random), HOLE], [star(80, random)]]) {
      const shape = { kind: "polygon", rings }, window = createWindow(shape), reach = shortSide(window) / 2;
      const overlap = tabulateOverlap(window, shape, reach);
      for (const i of range(150)) {
        const length = reach * random.uniform() ** 2, angle = i < 8 ? i * Math.PI / 4 : 7 * random.uniform();
        const offset = [length * Math.cos(angle), length * Math.sin(angle)];
        assertNear(overlap(offset), window.overlap(offset), { abs: 0.005 * window.volume });
      }
    }
  });
});
