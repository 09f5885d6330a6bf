import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { EARTH_RADIUS, project, RADIANS, unproject } from "../../core/data/space/projection.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { assertAsks, readPoints } from "../support/import.js";

const csv = (header, points) => [header, ...points].join("\n");
const area = ({ window }) => createWindow(window).volume;
const ring = (west, east, south, north) => [[west, south], [east, south], [east, north], [west, north], [west, south]];

function assertAllInside({ window, coordinates, count }) {
  const study = createWindow(window);
  assert.ok(study.volume > 0);
  for (let i = 0; i < count; i++) assert.ok(study.contains(coordinates, i), `point ${i} is outside`);
}

function greatCircle([lon1, lat1], [lon2, lat2]) {
  const half = Math.sin((lat2 - lat1) * RADIANS / 2) ** 2 +
    Math.cos(lat1 * RADIANS) * Math.cos(lat2 * RADIANS) * Math.sin((lon2 - lon1) * RADIANS / 2) ** 2;
  return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(half));
}

function sphericalArea(degreesWide, south, north) {
  return EARTH_RADIUS ** 2 * degreesWide * RADIANS * (Math.sin(north * RADIANS) - Math.sin(south * RADIANS));
}

describe("stated windows", () => {
  const TEXT = "x,y\n0,0\n1.5,0.5\n1,1\n0.5,0.5\n";

  it("refuse or drop the points outside, and keep the boundary", async () => {
    const window = [0, 1, 0, 1];
    await assertAsks(readPoints(TEXT, { window }), /1 of 4 points lies outside.*\(1.5, 0.5\) on line 3/, "outside");
    const read = await readPoints(TEXT, { window, outside: "drop" });
    assert.deepEqual([read.points, read.windowEstimated], [[[0, 0], [1, 1], [0.5, 0.5]], false]);
    assertWarns(read, /Left out 1 point outside/);
    await assertAsks(readPoints(TEXT, { window: [5, 6, 5, 6], outside: "drop" }), /4 of 4/, "window");
  });

  it("must have as many dimensions as the points", () =>
    assertAsks(readPoints(TEXT, { window: [0, 2, 0, 2, 0, 2] }), /3 dimensions, but the points have 2/, "window"));

  it("leave large coordinates exact", async () => {
    const points = [[612280.123456789, 9846020.000000002], [612280.123456788, 9846020.000000004]];
    assert.deepEqual((await readPoints(csv("easting,northing", points))).points, points);
  });

  it("refuse a scale that squares cannot hold", () =>
    assertRefused(readPoints("x,y\n1e300,0\n-1e300,1\n"), /too large/));
});

describe("duplicate points", () => {
  const read = (duplicates) => readPoints("x,y\n0,0\n1,1\n-0,0\n20,20\n1,1\n", { window: [0, 20, 0, 20], duplicates });

  it("are kept and counted, or dropped", async () => {
    assertWarns(await read(), /Kept 2 duplicate points, the first on line 4/);
    assert.deepEqual((await read("drop")).points, [[0, 0], [1, 1], [20, 20]]);
  });

  it("are jittered by half the rounding step, inside the window, by the seed", async () => {
    const jittered = await read("jitter");
    assertNear(jittered.coordinates, [0, 0, 1, 1, 0, 0, 20, 20, 1, 1], { abs: 0.5 });
    assert.equal(new Set(jittered.points.map(String)).size, 5);
    assertAllInside(jittered);
    assert.deepEqual(await read("jitter"), jittered);
  });
});

describe("estimated windows", () => {
  it("are flagged wherever an area is needed", async () => {
    const text = "x,y\n0,0\n10,0\n0,10\n2,2\n";
    const box = await readPoints(text), hull = await readPoints(text, { window: "convex-hull" });
    assertWarns(box, /estimated as the points' bounding box/);
    assertWarns(hull, /estimated as the points' convex hull/);
    assertNear([area(box), area(hull)], [100 * 1.21, 50 * 1.21], { rel: 1e-12 });
    assert.ok(box.windowEstimated && hull.windowEstimated);
    assert.deepEqual((await readPoints(text, {}, { needsArea: false })).warnings, []);
  });

  it("hold every point and have a volume, however flat the points and whatever their scale", () => {
    const clouds = fc.constantFrom(1, 2, 2, 2, 3, 16).chain((dimension) =>
      fc.array(fc.array(fc.integer({ min: 0, max: 2 }), { minLength: dimension, maxLength: dimension }), {
        minLength: 2,
      })
    );
    const property = fc.asyncProperty(
      clouds,
      fc.constantFrom(1e-9, 1, 1e9),
      fc.constantFrom(0, 1e7),
      async (cloud, scale, shift) => {
        const columns = cloud[0].map((_, axis) => `c${axis}`),
          window = columns.length === 2 ? "convex-hull" : "bounding-box";
        const points = cloud.map((point) => point.map((value) => (value + shift) * scale));
        assertAllInside(await readPoints(csv(columns, points), { columns, window }));
      },
    );
    return fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it("say that points on a line give no size", async () => {
    assertWarns(await readPoints("x,y\n0,0\n1,2\n2,4\n", { window: "convex-hull" }), /bounding box.*arbitrary/);
  });
});

describe("longitude and latitude", () => {
  const places = fc.tuple(fc.integer({ min: -1800, max: 1800 }), fc.integer({ min: -800, max: 800 }))
    .map((tenths) => tenths.map((value) => value / 10));
  const offsets = fc.uniqueArray(fc.tuple(fc.nat(90), fc.nat(90)), { minLength: 2, maxLength: 6, selector: String });
  const wrap = (longitude) => longitude > 180 ? longitude - 360 : longitude;

  it("keep distances to within the stated distortion, anywhere", () => {
    const property = fc.asyncProperty(places, offsets, async ([lon, lat], tenths) => {
      const degrees = tenths.map(([east, north]) => [wrap(lon + east / 10), lat + north / 10]);
      const { points: [a, b], warnings, unit } = await readPoints(csv("lon,lat", degrees), { decimalMark: "point" });
      const stated = Number(/at most ([\d.]+)%/.exec(warnings.join())[1]) / 100;
      assert.equal(unit, "km");
      assertNear(Math.hypot(a[0] - b[0], a[1] - b[1]), greatCircle(degrees[0], degrees[1]), { rel: 1.05 * stated });
    });
    return fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("come back from the plane", () => {
    return fc.assert(
      fc.property(places, offsets, (centre, [[east, north]]) => {
        const place = [centre[0] + east / 10, centre[1] - north / 10];
        assertNear(unproject(centre, ...project(centre, ...place)), place, { abs: 1e-9 });
      }),
      { seed: 1 },
    );
  });

  it("keep a box's area, and the points on its boundary, across the antimeridian too", () => {
    const property = fc.asyncProperty(
      fc.oneof(places, fc.constant([177.3, -20])),
      offsets,
      async ([west, south], tenths) => {
        const east = wrap(west + 9), north = south + 9;
        const boundary = tenths.flatMap((
          [i, j],
        ) => [[wrap(west + i / 10), south], [wrap(west + i / 10), north], [west, south + j / 10], [
          east,
          south + j / 10,
        ]]);
        for (
          const window of [[west, east, south, north], {
            type: "Polygon",
            coordinates: [ring(west, east, south, north)],
          }]
        ) {
          const read = await readPoints(csv("lon,lat", boundary), { window });
          assert.equal(read.count, boundary.length);
          assertAllInside(read);
          assertNear(area(read), sphericalArea(9, south, north), { rel: 1e-4 });
        }
      },
    );
    return fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it("join the halves of a polygon that GeoJSON cut at the antimeridian", async () => {
    const window = {
      type: "MultiPolygon",
      coordinates: [[ring(178, 180, -2, 2), ring(178.5, 179, 0, 1)], [ring(-180, -179, -1, 1)]],
    };
    const read = await readPoints("lon,lat\n180,0\n-179.5,0.5\n178.2,-1\n", { window });
    assertAllInside(read);
    assertNear(area(read), sphericalArea(2, -2, 2) + sphericalArea(1, -1, 1) - sphericalArea(0.5, 0, 1), { rel: 1e-4 });
    assertBetween(createWindow(read.window).boundaryDistance(read.coordinates, 0), 110, 112);
  });

  it("take a disc's radius in degrees of arc, and a polar cap as a disc", async () => {
    const disc = await readPoints("lon,lat\n-179,60\n180,61\n180,59\n", { window: { centre: [180, 60], radius: 1 } });
    assertAllInside(disc);
    assertNear(area(disc), sphericalArea(360, 89, 90), { rel: 1e-9 });
    const cap = await readPoints("lon,lat\n0,80\n180,85\n-90,90\n", { window: [-180, 180, 80, 90] });
    assertAllInside(cap);
    assertNear(area(cap), sphericalArea(360, 80, 90), { rel: 1e-9 });
  });

  it("refuse an extent too wide for a plane, unless the window narrows it", async () => {
    const text = "lon,lat\n0,50\n1,51\n140,36\n";
    await assertAsks(readPoints(text), /too wide for a plane/, "coordinates");
    await assertAsks(readPoints(text, { window: [-180, 180, -90, 90] }), /too wide/, "window");
    assert.equal((await readPoints(text, { window: [-1, 2, 49, 52], outside: "drop" })).count, 2);
  });

  it("notice columns that are swapped, or not degrees", async () => {
    await assertAsks(readPoints("lon,lat\n36,138\n37,139\n"), /line 2.*not a latitude/, "coordinates");
    await assertAsks(
      readPoints("lon,lat\n36,38\n37,39\n", { columns: { x: "lat", y: "lon" } }),
      /x must be the longitude/,
      "columns",
    );
    await assertAsks(readPoints("lon,lat\n36,38\n37,39\n", { window: [0, 500, 0, 500] }), /in degrees/, "window");
    assert.deepEqual((await readPoints("lon,lat\n36,138\n37,139\n", { coordinates: "planar" })).points[0], [36, 138]);
  });

  it("may have hemispheres, minutes and seconds, and a depth", async () => {
    const plain = await readPoints("lon,lat\n-70.5,-33.25\n-70.01,-33\n");
    const written = await readPoints("lon,lat\n70°30'W,33.25S\n70°0′36″W,33°S\n");
    assertNear(written.coordinates, plain.coordinates, { abs: 1e-9 });
    const deep = await readPoints("lon,lat,depth (m)\n1,2,500\n1,3,2000\n", { columns: { z: "depth (m)" } });
    assert.deepEqual(deep.points.map((point) => point[2]), [0.5, 2]);
  });
});
