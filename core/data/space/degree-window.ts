import { InputError } from "../../errors.ts";
import { EdgeIndex } from "../../geometry/edge-index.ts";
import { MAX_POLYGON_VERTICES, polygonShape } from "../../geometry/polygon-shape.ts";
import { polygonsOfGeoJson, shapeOfOption, type WindowOption } from "../../geometry/window-option.ts";
import type { WindowShape } from "../../geometry/window-shape.ts";
import { createWindow } from "../../geometry/window.ts";
import { checkpoint } from "../../checkpoint.ts";
import { joinAtAntimeridian } from "./join-at-antimeridian.ts";
import { EARTH_RADIUS, type LonLat, project, RADIANS, unwrapLongitude } from "./projection.ts";

/** A window given in degrees, and what it becomes in kilometres. */
export interface DegreeWindow {
  centre: LonLat;
  contains(point: number[]): boolean;
  shape: WindowShape;
  /** Moves the projected points that fall in the sliver between a curved side and its chords on to those chords. */
  gatherIn(coordinates: Float64Array): void;
}

/** How far a side's chords may lie from it, as a share of the window's size. */
const SAG = 1e-5;

function checkDegrees(longitudes: number[], latitudes: number[]): void {
  if (longitudes.every((x) => Math.abs(x) <= 360) && latitudes.every((y) => Math.abs(y) <= 90)) return;
  throw new InputError(
    "The points are in degrees, so the window must be too: longitude first, then latitude between −90 and 90.",
    "window",
  );
}

/** Everything within an angle of the centre, which the projection turns into a true disc. */
function capWindow(centre: LonLat, degrees: number): DegreeWindow {
  checkDegrees([centre[0]], [centre[1]]);
  // A point written down on the circle can miss it by rounding.
  const radius = 2 * EARTH_RADIUS * Math.sin(Math.min(180, degrees) * RADIANS / 2) * (1 + 1e-12) + 1e-9;
  const shape: WindowShape = { kind: "disc", centre: [0, 0], radius }, disc = createWindow(shape);
  return { centre, shape, contains: ([x, y]) => disc.contains(project(centre, x, y), 0), gatherIn() {} };
}

/** Projects a ring whose sides are straight in degrees, halving each until its chords follow it to within `sag`. */
function projectRing(ring: number[], centre: LonLat, sag: number, budget: { vertices: number }): number[] {
  const projected: number[] = [];
  const follow = (from: number[], to: number[], depth: number): void => {
    if (--budget.vertices < 0) {
      throw new InputError("The window has too many long sides to project. Simplify it.", "window");
    }
    const middle = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const [start, half, end] = [from, middle, to].map(([x, y]) => project(centre, x, y));
    const miss = Math.hypot((start[0] + end[0]) / 2 - half[0], (start[1] + end[1]) / 2 - half[1]);
    if (miss > sag && depth < 12) {
      follow(from, middle, depth + 1);
      follow(middle, to, depth + 1);
    } else if (Math.hypot(end[0] - start[0], end[1] - start[1]) > sag / 1000) projected.push(...start);
  };
  for (let i = 0; i < ring.length; i += 2) {
    follow([ring[i], ring[i + 1]], [ring[(i + 2) % ring.length], ring[(i + 3) % ring.length]], 0);
  }
  return projected;
}

function gatherInto(rings: number[][], reach: number, coordinates: Float64Array): void {
  const window = createWindow({ kind: "polygon", rings }), index = new EdgeIndex(rings), { edges } = index;
  for (let i = 0; 2 * i < coordinates.length; i++) {
    if (i % 16_384 === 0) checkpoint();
    if (window.contains(coordinates, i)) continue;
    const x = coordinates[2 * i], y = coordinates[2 * i + 1];
    let least = Infinity;
    index.search(x - reach, y - reach, x + reach, y + reach, (at) => {
      const distance = index.squaredDistanceToEdge(at, x, y);
      if (distance >= least) return;
      least = distance;
      const dx = edges[at + 2] - edges[at], dy = edges[at + 3] - edges[at + 1];
      const along = Math.max(0, Math.min(1, ((x - edges[at]) * dx + (y - edges[at + 1]) * dy) / (dx * dx + dy * dy)));
      coordinates.set([edges[at] + along * dx, edges[at + 1] + along * dy], 2 * i);
    });
  }
}

function outlineWindow(outline: WindowShape): DegreeWindow {
  const inDegrees = createWindow(outline), { min: [west, south], max: [east, north] } = inDegrees;
  checkDegrees([west - 360 * Math.sign(west), east - 360 * Math.sign(east)], [south, north]);
  if (outline.kind === "box" && east - west >= 360 && (north === 90 || south === -90)) {
    return capWindow([0, north === 90 ? 90 : -90], north - south);
  }
  const middle = (west + east) / 2, centre: LonLat = [unwrapLongitude(middle, 0), (south + north) / 2];
  const sag = SAG * Math.max(Math.hypot(...project(centre, west, south)), Math.hypot(...project(centre, west, north)));
  const corners = outline.kind === "polygon" ? outline.rings : [[west, south, east, south, east, north, west, north]];
  const budget = { vertices: 5 * MAX_POLYGON_VERTICES },
    rings = corners.map((ring) => projectRing(ring, centre, sag, budget));
  const contains = ([x, y]: number[]): boolean => {
    const point = [unwrapLongitude(x, middle), y];
    // Adding 360 rounds, which can take a point on the boundary just over it.
    return inDegrees.contains(point, 0) || Math.abs(inDegrees.boundaryDistance(point, 0)) < 1e-12;
  };
  return {
    centre,
    contains,
    shape: { kind: "polygon", rings },
    gatherIn: (points) => gatherInto(rings, 100 * sag, points),
  };
}

/** A box whose west lies beyond its east crosses the antimeridian. A disc's radius is in degrees of arc. */
export function degreeWindow(option: WindowOption): DegreeWindow {
  if (Array.isArray(option)) {
    const [west, east, south, north] = option;
    checkDegrees([west, east], [south, north]);
    return outlineWindow(shapeOfOption([west, west > east && west - east > 180 ? east + 360 : east, south, north]));
  }
  if (!("type" in option)) return capWindow(option.centre as LonLat, option.radius);
  const polygons = polygonsOfGeoJson(option), vertices = polygons.flat(2), near = vertices[0]?.[0] ?? 0;
  checkDegrees(vertices.map(([x]) => x), vertices.map(([, y]) => y));
  const unwrapped = polygons.map((rings) => rings.map((ring) => ring.map(([x, y]) => [unwrapLongitude(x, near), y])));
  return outlineWindow(polygonShape(joinAtAntimeridian(unwrapped, unwrapLongitude(180, near))));
}
