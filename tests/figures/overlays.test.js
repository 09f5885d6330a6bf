import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { mapModel } from "../../core/export/drawing/map-model.ts";
import { OVERLAYS } from "../../static/figures/map-overlays.ts";
import { assertNear } from "../support/assertions.js";
import { cloud, column } from "./gallery.js";

function overlaysOf(points) {
  const model = mapModel({ table: "points", coordinates: ["x", "y"] }, { points });
  return OVERLAYS.map(({ compute }) => compute(model)).map((ends) =>
    column(ends.length / 4, (i) => ends.subarray(4 * i, 4 * i + 4))
  );
}

describe("a map's overlays", () => {
  it("put every Voronoi wall midway between its two nearest points, at any scale", () => {
    for (const scale of [1e-9, 1, 1e9]) {
      const [x, y] = Object.values(cloud(60)).map((values) => values.map((value) => (value + 100) * scale));
      const [walls, , tree] = overlaysOf({ x, y });
      assert.ok(walls.length > 100);
      assert.equal(tree.length, 59);
      for (const [x1, y1, x2, y2] of walls) {
        const distances = x.map((_, i) => Math.hypot(x[i] - (x1 + x2) / 2, y[i] - (y1 + y2) / 2)).sort((a, b) => a - b);
        assertNear(distances[0], distances[1], { rel: 1e-6 });
      }
    }
  });

  it("join each point to its nearest neighbour", () => {
    const { x, y } = cloud(60), edges = overlaysOf({ x, y })[3];
    const nearest = x.map((_, i) => x.map((_, j) => Math.hypot(x[i] - x[j], y[i] - y[j])).sort((a, b) => a - b)[1]);
    assertNear(edges.map(([x1, y1, x2, y2]) => Math.hypot(x2 - x1, y2 - y1)), nearest, { rel: 1e-12 });
  });

  it("cope with no points, one, duplicates and a straight line", () => {
    for (const x of [[], [1], [1, 1, 1], [1, 2, 3, 4]]) {
      const overlays = overlaysOf({ x, y: x });
      assert.ok(overlays.flat().every((ends) => ends.every(Number.isFinite)));
      assert.equal(overlays[2].length, Math.max(0, x.length - 1));
    }
  });
});
