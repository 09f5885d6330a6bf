import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { NearestDistances, nearestNeighbours } from "../../core/geometry/nearest.ts";
import { NeighbourSearch } from "../../core/geometry/neighbours.ts";
import { Random } from "../../core/numeric/random.ts";
import { assertNear } from "../support/assertions.js";
import { distance, forAll, pointSets, range, unitBox } from "../support/point-sets.js";

const wrapping = (wraps, dimension) => wraps ? { torus: unitBox(dimension), periods: unitBox(dimension).max } : {};

describe("neighbour search", () => {
  it("finds exactly the pairs that a double loop finds", async () => {
    const reaches = fc.constantFrom(0, 0.0031, 0.051, 0.23, 0.51, 0.77, 3);
    await forAll(
      [pointSets(), reaches, fc.boolean(), fc.boolean()],
      ({ points, dimension, count }, reach, wraps, ordered) => {
        const { torus, periods } = wrapping(wraps, dimension), found = [], wanted = [];
        const search = new NeighbourSearch({ dimension, reach, torus, ordered });
        search.forEachPoint(points, (i, neighbours) => {
          search.neighbours.subarray(0, neighbours).forEach((j, k) => {
            assert.ok(
              Math.abs(Math.sqrt(search.squaredDistances[k]) - distance(points, dimension, i, j, periods)) < 1e-14,
            );
            found.push(ordered || i < j ? i * count + j : j * count + i);
          });
        });
        for (const i of range(count)) {
          for (const j of range(count)) {
            if ((ordered ? i !== j : i < j) && distance(points, dimension, i, j, periods) <= reach) {
              wanted.push(
                i * count + j,
              );
            }
          }
        }
        assert.deepEqual(Int32Array.from(found).sort(), Int32Array.from(wanted));
      },
      400,
    );
  });

  it("finds each point's k-th nearest neighbour", async () => {
    await forAll(
      [pointSets(), fc.integer({ min: 1, max: 4 }), fc.boolean()],
      ({ points, dimension, count }, rank, wraps) => {
        const { torus, periods } = wrapping(wraps, dimension), k = Math.min(rank, count - 1);
        const sortedFrom = (i) =>
          Float64Array.from(range(count), (j) => distance(points, dimension, i, j, periods)).sort();
        const { distances, neighbours } = nearestNeighbours(points, dimension, { k, torus });
        assertNear(distances, range(count).map((i) => sortedFrom(i)[k]), { abs: 1e-14 });
        assertNear(distances, range(count).map((i) => distance(points, dimension, i, neighbours[i], periods)), {
          abs: 1e-14,
        });
        new NearestDistances(dimension, torus).between(points, distances);
        assertNear(distances, range(count).map((i) => sortedFrom(i)[1]), { abs: 1e-14 });
      },
    );
  });

  it("finds the nearest point to each probe", async () => {
    await forAll([pointSets(), fc.boolean()], ({ points, dimension, count, seed }, wraps) => {
      const { torus, periods } = wrapping(wraps, dimension), random = new Random(seed, "probes");
      const probes = new Float64Array(30 * dimension).map(() => random.uniform()), all = [...points, ...probes];
      const distances = new Float64Array(30);
      new NearestDistances(dimension, torus).from(probes, points, distances);
      const nearest = (probe) =>
        Math.min(...range(count).map((j) => distance(all, dimension, count + probe, j, periods)));
      assertNear(distances, range(30).map(nearest), { abs: 1e-14 });
    });
  });
});

describe("nearest distances among tight clusters", () => {
  it("are the tree's, with loners, duplicates and a far outlier among them", async () => {
    await forAll([fc.nat(), fc.constantFrom(1e-2, 1e-4, 1e-7), fc.constantFrom(1, 1e6)], (seed, spread, far) => {
      const random = new Random(seed), centres = range(16).map(() => random.uniform());
      const points = new Float64Array(1600).map((_, i) =>
        i < 60 ? random.uniform() : centres[i % 16] + spread * random.normal()
      );
      points.copyWithin(100, 200, 220).set([far, -far]);
      const distances = new Float64Array(800);
      new NearestDistances(2).between(points, distances);
      assert.deepEqual(distances, nearestNeighbours(points, 2).distances);
    }, 30);
  });
});
