import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { Dbscan } from "../../core/geometry/dbscan.ts";
import { dataFile, run, tableFile, textFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused } from "../support/assertions.js";
import { distance, forAll, pointSets, range } from "../support/point-sets.js";

/** The definition: cores take the least label among their neighbours until nothing changes. */
function slowClusters({ points, dimension, count }, reach, minPoints) {
  const apart = (i, j) => distance(points, dimension, i, j),
    near = range(count).map((i) => range(count).filter((j) => apart(i, j) <= reach));
  const cores = near.map((others) => others.filter((j) => near[j].length >= minPoints)), labels = range(count);
  for (let changed = true; changed;) {
    changed = false;
    for (const i of range(count).filter((i) => near[i].length >= minPoints)) {
      const least = Math.min(...cores[i].map((j) => labels[j]));
      if (least < labels[i]) [labels[i], changed] = [least, true];
    }
  }
  // A point that is equally near two cores may join either.
  return cores.map((others, i) => {
    const least = Math.min(...others.map((j) => apart(i, j)));
    return {
      label: labels[i],
      isCore: near[i].length >= minPoints,
      nearest: others.filter((j) => apart(i, j) <= least + 1e-12),
    };
  });
}

describe("DBSCAN", () => {
  it("finds the clusters of its definition", async () => {
    await forAll(
      [pointSets(), fc.constantFrom(0.013, 0.07, 0.16), fc.integer({ min: 2, max: 7 })],
      (set, reach, minPoints) => {
        const roots = new Dbscan(set.dimension, { distance: reach, minPoints }).rootsOf(set.points);
        const slow = slowClusters(set, reach, minPoints), cores = range(set.count).filter((i) => slow[i].isCore);
        const distinct = (key) => new Set(cores.map(key)).size;
        assert.equal(distinct((i) => `${roots[i]} ${slow[i].label}`), distinct((i) => roots[i]));
        assert.equal(distinct((i) => roots[i]), distinct((i) => slow[i].label));
        slow.forEach(({ nearest }, i) =>
          assert.ok(nearest.length === 0 ? roots[i] === -1 : nearest.some((j) => roots[j] === roots[i]))
        );
      },
      80,
    );
  });
});

describe("find-clusters", () => {
  it("settles a tie between two cores alike in any order of the rows", async () => {
    const x = [0, 0.1, 0.2, 0.3, 1.3, 2.3, 2.4, 2.5, 2.6].map((value) => Math.round(10 * value));
    for (const xs of [x, x.toReversed()]) {
      const { tables } = await run("find-clusters", tableFile({ x: xs, y: xs.map(() => 0) }), {
        distance: 10,
        minPoints: 4,
        simulations: 0,
      });
      assert.deepEqual([tables.clusters.points, tables.clusters.area], [[5, 4], [0, 0]]);
      assertNear(tables.clusters.x[0], 3.8, { rel: 1e-12 });
    }
  });

  it("chooses a rule that finds the molecules' clusters, and marks them as beyond chance", async () => {
    const { summary, tables } = await run("find-clusters", dataFile("sim-molecules.csv"));
    assert.equal(summary.beyondChance, 7);
    assertBetween(summary.unclustered, 150, 220);
    assert.deepEqual(tables.points.line.slice(0, 2), [2, 3]);
  });

  it("works in three dimensions", async () => {
    const { tables, summary } = await run("find-clusters", dataFile("sim-uniform-3d.csv"), {
      distance: 0.08,
      minPoints: 3,
    });
    assert.equal(tables.clusters.z.length, summary.clusters);
    assert.ok(summary.clusters > 0 && summary.beyondChance === 0);
  });

  it("gives outlines in the file's own degrees", async () => {
    const text = "lon,lat\n10,50\n10.01,50\n10.01,50.01\n10,50.01\n10.005,50.005\n12,52\n";
    const { tables, labels } = await run("find-clusters", textFile(text), {
      distance: 2,
      minPoints: 3,
      simulations: 0,
    });
    assert.equal(labels.tables.outlines.outlines.x, "longitude");
    assertNear(tables.outlines.longitude.toSorted(), [10, 10, 10.01, 10.01], { abs: 1e-7 });
  });

  it("refuses a distance in the wrong unit", async () => {
    await assertRefused(
      run("find-clusters", dataFile("cells.csv"), { distance: 1e4 }),
      /within 10,000 of all the others/,
    );
  });

  it("says so where there are none", async () => {
    assert.match((await run("find-clusters", dataFile("cells.csv"), { simulations: 19 })).headline, /^No clusters/);
  });
});
