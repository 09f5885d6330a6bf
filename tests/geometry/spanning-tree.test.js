import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { growByBoruvka } from "../../core/geometry/boruvka.ts";
import { delaunayEdges } from "../../core/geometry/delaunay.ts";
import { Forest } from "../../core/geometry/forest.ts";
import { GridKruskal } from "../../core/geometry/grid-kruskal.ts";
import { Interrupted, watchForInterrupt } from "../../core/checkpoint.ts";
import { SpanningTrees } from "../../core/geometry/spanning-tree.ts";
import { assertNear } from "../support/assertions.js";
import { distance, forAll, pointSets, range } from "../support/point-sets.js";

function prim(points, dimension) {
  const reach = new Map(range(points.length / dimension).map((i) => [i, Infinity])), lengths = [];
  for (let last = 0; reach.delete(last) && reach.size > 0;) {
    for (const [i, best] of reach) reach.set(i, Math.min(best, distance(points, dimension, i, last)));
    last = [...reach.keys()].reduce((a, b) => reach.get(b) < reach.get(a) ? b : a);
    lengths.push(reach.get(last));
  }
  return Float64Array.from(lengths).sort();
}

describe("minimum spanning trees", () => {
  it("have Prim's lengths, in order, and join every point", async () => {
    const reused = range(6).map((dimension) => new SpanningTrees(dimension));
    await forAll([pointSets({ most: 200 })], ({ points, dimension, count }) => {
      const edges = reused[dimension].edges(points), forest = new Forest();
      assertNear(edges.lengths(), prim(points, dimension), { rel: 1e-12 });
      assertNear(
        edges.lengths(),
        range(count - 1).map((i) => distance(points, dimension, edges.from[i], edges.to[i])),
        { rel: 1e-12 },
      );
      forest.reset(count);
      forest.joinShortest(edges);
      assert.ok(forest.isOneTree);
    }, 400);
  });

  it("are the same by the grid, by the triangulation and by Borůvka's algorithm", async () => {
    let byGrid = 0;
    await forAll([pointSets({ dimensions: [2], kinds: ["uniform"], most: 3000 })], ({ points, count }) => {
      const [grid, delaunay, boruvka] = range(3).map(() => new Forest());
      delaunay.reset(count);
      delaunay.joinShortest(delaunayEdges(points));
      boruvka.reset(count);
      growByBoruvka(boruvka, points, 2);
      const wanted = boruvka.edges.lengths().sort();
      if (count > 2) assertNear(delaunay.edges.lengths(), wanted, { rel: 1e-14 });
      if (!new GridKruskal().grow(grid, points)) return;
      assertNear(grid.edges.lengths(), wanted, { rel: 1e-14 });
      byGrid++;
    }, 60);
    assert.equal(byGrid, 60, "the grid should serve every uniform pattern");
  });

  it("keep Prim's lengths after a change of unit from 1e-9 to 1e9, and a shift by 1e7", async () => {
    await forAll(
      [pointSets({ dimensions: [2, 3] }), fc.constantFrom(1e-9, 1e-3, 1, 1e9), fc.constantFrom(0, 1e7)],
      (set, unit, shift) => {
        const moved = set.points.map((x) => (x + shift) * unit);
        assertNear(new SpanningTrees(set.dimension).edges(moved).lengths(), prim(moved, set.dimension), { rel: 1e-12 });
      },
      400,
    );
  });
});

describe("the Delaunay triangulation", () => {
  it("stops when its job is cancelled", (test) => {
    const square = Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1);
    assert.equal(delaunayEdges(square).count, 5);
    test.after(() => watchForInterrupt(undefined));
    watchForInterrupt(Int32Array.of(1));
    assert.throws(
      () => delaunayEdges(square),
      (error) => error instanceof Interrupted && /delaunator/.test(error.stack),
    );
  });
});
