import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { integrate } from "../../core/numeric/quadrature.ts";
import { delaunayDensity } from "../../core/curves/edge-laws.ts";
import { buildGraph } from "../../core/geometry/graphs.ts";
import { LINKAGES } from "../../core/geometry/linkage.ts";
import { dataFile, run, tableFile, textFile } from "../support/analysis.js";
import { assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { forAll, pointSets, range } from "../support/point-sets.js";

const pairsOf = ({ from, to, count }) => range(count).map((i) => [from[i], to[i]].sort().join()).sort();

/** The sides of every triangle whose circumcircle holds no point. */
function slowDelaunay(points) {
  const all = range(points.length / 2), edges = new Set();
  const lift = (i, o) => [points[2 * i] - points[2 * o], points[2 * i + 1] - points[2 * o + 1]];
  const cross = (a, b) => a[0] * b[1] - a[1] * b[0], norm = ([x, y]) => x * x + y * y;
  for (const [i, j, k] of all.flatMap((i) => all.flatMap((j) => all.map((k) => [i, j, k])))) {
    if (i >= j || i >= k || cross(lift(j, i), lift(k, i)) <= 0) continue;
    const isInside = ([a, b, c]) => norm(a) * cross(b, c) + norm(b) * cross(c, a) + norm(c) * cross(a, b) > 0;
    if (all.some((other) => ![i, j, k].includes(other) && isInside([i, j, k].map((corner) => lift(corner, other))))) {
      continue;
    }
    for (const side of [[i, j], [j, k], [k, i]]) edges.add(side.sort().join());
  }
  return [...edges].sort();
}

describe("graphs", () => {
  it("triangulate as the empty-circle rule does", async () => {
    await forAll(
      [pointSets({ dimensions: [2], kinds: ["uniform"], most: 16 }).filter(({ count }) => count > 2)],
      ({ points }) => {
        assert.deepEqual(pairsOf(buildGraph("delaunay", points, 2).edges), slowDelaunay(points));
      },
      60,
    );
  });

  it("leave no point out of the Delaunay graph", async () => {
    await forAll([pointSets({ dimensions: [2] })], ({ points, count }) => {
      const { from, to, count: edges } = buildGraph("delaunay", points, 2).edges;
      assert.equal(new Set([...from.subarray(0, edges), ...to.subarray(0, edges)]).size, count);
    });
  });

  it("have the same lengths whatever the order of the rows", async () => {
    await forAll([pointSets({ dimensions: [2] })], ({ points, count }) => {
      const reversed = points.map((_, i) => points[2 * (count - 1 - (i >> 1)) + i % 2]);
      for (const kind of ["nearest", "reciprocal", "mst", "delaunay"]) {
        assert.deepEqual(...[points, reversed].map((rows) => buildGraph(kind, rows, 2).edges.lengths().sort()));
      }
    }, 60);
  });

  it("list edges by the rows of the file, and draw them over the points", async () => {
    const { tables, plots } = await run("graph", tableFile({ x: [5, 0, 5.5, 1], y: [0, 0, 0, 0] }), {
      graph: "nearest",
    });
    assert.deepEqual(tables.edges, { from: [2, 4, 1, 3], to: [4, 2, 3, 1], length: [1, 1, 0.5, 0.5] });
    assert.equal(plots[0].edges.table, "edges");
  });

  it("give Delaunay edges a law with Miles's mean, 32 / (9π√λ)", () => {
    const moment = (power) => integrate((r) => r ** power * delaunayDensity(4, r), 0, 10);
    assertNear([moment(0), moment(1)], [1, 32 / (18 * Math.PI)], { rel: 1e-9 });
  });

  it("say what they cannot do", async () => {
    assertWarns(await run("graph", dataFile("formats/lattice.csv"), { graph: "reciprocal" }), /tied for 36 points/);
    await assertRefused(run("graph", dataFile("sim-uniform-3d.csv"), { graph: "delaunay" }), /in the plane/);
    await assertRefused(run("graph", dataFile("cells.csv"), { graph: "mst", k: 2 }), /only the graph "nearest"/);
  });
});

describe("dendrograms", () => {
  const file = tableFile({ x: [0, 10, 1, 11, 30, 0.4], y: [0, 0, 0, 0.1, 0, 0] });

  for (const linkage of LINKAGES) {
    it(`label the clusters at a cut, by the ${linkage} linkage`, async () => {
      for (const cut of [{ clusters: 3 }, { height: 5 }]) {
        const { tables } = await run("dendrogram", file, { linkage, ...cut });
        assert.deepEqual(tables.points.cluster, [1, 2, 1, 2, 3, 1]);
        assert.deepEqual(tables.merges.size, [2, 3, 2, 5, 6]);
        assert.equal(tables.branches.x.length, 15);
      }
    });
  }

  it("cut in the widest gap unless told", async () => {
    const { summary } = await run("dendrogram", file);
    assert.equal(summary.clusters, 2);
    assertNear(summary.height, 14, { abs: 1e-3 });
  });
});

describe("a graph's points", () => {
  it("each have their nearest neighbour, by the file's own lines and ids, after a filter too", async () => {
    const file = textFile("tag,x,y,kept\na,0,0,1\nb,1,0,0\nc,3,4,1\nd,3,6,1\n");
    const params = { columns: { id: "tag" }, filter: [{ column: "kept", equals: "1" }] };
    const { line, id, nearestDistance, nearestId } = (await run("graph", file, params)).tables.points;
    assert.deepEqual([line, id, nearestDistance, nearestId], [[2, 4, 5], ["a", "c", "d"], [5, 2, 2], ["c", "d", "c"]]);
  });
});
