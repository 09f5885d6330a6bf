import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { inspectSource } from "../../core/data/inspect.ts";
import { tightOutline } from "../../core/data/space/estimate-window.ts";
import { project } from "../../core/data/space/projection.ts";
import { EdgeIndex } from "../../core/geometry/edge-index.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { Random } from "../../core/numeric/random.ts";
import { assertBetween, assertNear } from "../support/assertions.js";
import { assertAsks, open, readPoints, sourceOf } from "../support/import.js";

function fill(isInside, count, random) {
  const points = [];
  while (points.length < count) {
    const point = [random.uniform(), random.uniform()];
    if (isInside(...point)) points.push(point);
  }
  return points;
}

const outlineOf = (points) => createWindow(tightOutline(Float64Array.from(points.flat())));
const within = (x, y, radius) => Math.hypot(x, y) < radius;
const SHAPES = {
  square: [() => true, 1],
  L: [(x, y) => x < 0.4 || y < 0.4, 0.64],
  ring: [(x, y) => within(x - 0.5, y - 0.5, 0.5) && !within(x - 0.5, y - 0.5, 0.25), Math.PI * 3 / 16],
  islands: [(x, y) => within(x - 0.2, y - 0.2, 0.2) || within(x - 0.8, y - 0.8, 0.2), Math.PI * 0.08],
};

describe("a tight outline", () => {
  it("has about the true area of a shape that the points fill", () => {
    for (const [name, [isInside, area]] of Object.entries(SHAPES)) {
      assertNear(outlineOf(fill(isInside, 600, new Random(1, name))).volume, area, { rel: 0.06 }, name);
    }
  });

  it("is a valid window that holds every point, for few points, lattices, repeats and any scale", () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed),
        [isInside] = Object.values(SHAPES)[seed % 4],
        scale = 10 ** (random.below(13) - 6);
      const place = (value) =>
        scale * (1000 * (seed % 2) + (seed % 3 ? value ** (1 + seed % 5) : Math.round(8 * value)));
      const points = fill(isInside, 3 + random.below(seed + 1), random).map((point) => point.map(place)),
        window = outlineOf(points);
      assert.ok(window.volume > 0 && points.every((point) => window.contains(point, 0)), `seed ${seed}`);
      if (window.shape.rings) assert.equal(new EdgeIndex(window.shape.rings).findFault(), undefined, `seed ${seed}`);
    }
  });

  it("does not shrink on to clusters", () => {
    const random = new Random(2), parents = fill(() => true, 25, random);
    assertBetween(
      outlineOf(
        parents.flatMap((parent) => Array.from({ length: 12 }, () => parent.map((at) => at + 0.015 * random.normal()))),
      ).volume,
      0.3,
      1,
    );
  });

  it("is proposed for an irregular shape alone, and needs the plane", async () => {
    const fileOf = ([isInside]) => ["x,y", ...fill(isInside, 300, new Random(3))].join("\n");
    const suits = async (shape) => (await inspectSource(sourceOf(fileOf(shape)))).pattern.suitsOutline;
    assert.deepEqual([await suits(SHAPES.ring), await suits(SHAPES.square)], [true, undefined]);
    assert.match((await readPoints(fileOf(SHAPES.L), { window: "outline" })).warnings[0], /tight outline/);
    await assertAsks(readPoints("x,y,z\n1,2,3\n2,5,7", { window: "outline" }), /needs points in the plane/, "window");
  });
});

describe("input maps", () => {
  const grid = (x, y, size) => `ncols 2\nnrows 2\nxllcorner ${x}\nyllcorner ${y}\ncellsize ${size}\n3 4\n1 2\n`;
  const line = (...coordinates) => JSON.stringify({ type: "LineString", coordinates }),
    points = "x (m),y (m)\n1,1\n9,9";

  it("get their roles from their files, or as stated", async () => {
    const data = await open("x,y,time\n1,1,1\n9,9,2", {}, [
      grid(0, 0, 5),
      "time\n1",
      line([0, 0], [5, 9]),
      "x,y\n1,2",
      "x,y,time\n1,2,1",
    ]);
    assert.deepEqual(data.roles(), ["map", "series", "map", "map", "series"]);
    assert.deepEqual(data.maps().map(({ kind }) => kind), ["raster", "lines", "points"]);
    const stated = (role) => open("x,y,time\n1,1,1\n9,9,2", { inputOptions: [{ role }] }, ["x,y,time\n1,2,1"]);
    assert.equal((await stated("map")).maps().length, 1);
    await assertAsks(stated("dataset").then((data) => data.maps()), /only be a series or a map/, "inputOptions.0.role");
  });

  it("are put in the points' unit, or projected as they are", async () => {
    assertNear((await open(points, {}, ["x (cm),y (cm)\n100,250"])).maps()[0].coordinates, [1, 2.5], { rel: 1e-12 });
    const data = await open("lon,lat\n10.1,50.1\n10.9,50.9", {}, [grid(10, 50, 0.5), line([10, 50], [11, 51])]);
    const [{ raster: { grid: cells, values } }, { lines }] = data.maps(), { projectionCentre: centre } = data.pattern();
    const valueAt = ([x, y]) =>
      values[
        Math.floor((y - cells.y) / cells.cellHeight) * cells.columns + Math.floor((x - cells.x) / cells.cellWidth)
      ];
    assert.deepEqual([[10.2, 50.2], [10.8, 50.2], [10.2, 50.8]].map((place) => valueAt(project(centre, ...place))), [
      1,
      2,
      3,
    ]);
    assertNear(lines[0].subarray(0, 2), project(centre, 10, 50), { abs: 1e-9 });
  });

  it("are refused where they miss the window or are in other coordinates", async () => {
    const maps = async (map) => (await open(points, {}, [map])).maps();
    await assertAsks(maps(grid(20, 0, 5)), /Input 1.*misses the window.*x 20 to 30/, "inputs");
    await assertAsks(maps(line([5e5, 4e6], [5e5 + 9, 4e6])), /far from the window.*other coordinates/, "inputs");
    await assertAsks(maps(grid(2, 2, 1e-4)), /speck/, "inputs");
  });

  it("can be previewed, alone and under the points", async () => {
    const map = sourceOf(grid(0, 0, 5)), { kinds, rows, map: preview } = await inspectSource(map);
    assert.deepEqual([kinds, rows, preview.values], [["map"], 4, [1, 2, 3, 4]]);
    assert.deepEqual((await inspectSource(sourceOf(points), map)).underlay.preview, preview);
    assert.match(
      (await inspectSource(sourceOf(points), sourceOf(grid(20, 0, 5)))).underlay.fault.message,
      /^The map misses/,
    );
  });
});

describe("points outside a window in degrees", () => {
  it("are all listed, and previewed where they are", async () => {
    const window = { type: "Polygon", coordinates: [[[10, 50], [16, 50], [16, 56], [10, 56], [10, 50]]] };
    const source = { ...sourceOf("lon,lat\n11,51\n16.02,52\n12,55\n13,49.98"), options: { window } };
    const { points, outside, projectionCentre } = (await inspectSource(source)).pattern,
      place = project(projectionCentre, 16.02, 52);
    assert.deepEqual(outside.listed, [{ line: 3, place: [16.02, 52] }, { line: 5, place: [13, 49.98] }]);
    assert.deepEqual([points.map((axis) => axis[1]), outside.points.map((axis) => axis[0])], [place, place]);
  });
});
