import { checkpoint } from "../../checkpoint.ts";
import { triangulate } from "../../geometry/delaunay.ts";
import { squaredDistance } from "../../geometry/points.ts";
import { surround } from "../../geometry/surround.ts";
import type { WindowShape } from "../../geometry/window-shape.ts";

/**
 * A side is long at this many times the points' spacing, the square root of the area that each has. Among random
 * points few are; and since the spacing is that of the whole region, the outline does not shrink on to clusters.
 */
const LONG_SIDE = 3;

/** The area, and with it the spacing, is taken again after each round. */
const ROUNDS = 2;

function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

/**
 * Peels long triangles from the outside of the Delaunay triangulation, and widens what is left. Undefined where the
 * points lie on a line.
 */
export function findOutline(coordinates: Float64Array): WindowShape | undefined {
  const { triangles, halfedges } = triangulate(coordinates), isPeeled = new Uint8Array(triangles.length / 3);
  const endsOf = (from: number, to: number): number[] =>
    [2 * from, 2 * from + 1, 2 * to, 2 * to + 1].map((at) => coordinates[at]);
  const lengthOf = (side: number): number =>
    Math.sqrt(squaredDistance(coordinates, 2, triangles[side], triangles[nextSide(side)]));
  const isGone = (side: number): boolean => side < 0 || isPeeled[Math.floor(side / 3)] === 1;
  const outerSides = (): number[] => {
    const sides: number[] = [];
    for (let side = 0; side < halfedges.length; side++) if (!isGone(side) && isGone(halfedges[side])) sides.push(side);
    return sides;
  };
  const areaWithin = (sides: number[]): number => {
    const [x, y] = coordinates;
    return Math.abs(sides.reduce((twice, side) => {
      const [ax, ay, bx, by] = endsOf(triangles[side], triangles[nextSide(side)]);
      return twice + (ax - x) * (by - y) - (bx - x) * (ay - y);
    }, 0)) / 2;
  };

  // 1 for a distinct point, and 2 for one that is a corner of what is left.
  const standing = new Uint8Array(coordinates.length / 2);
  for (const corner of triangles) standing[corner] = 1;
  const count = standing.reduce((total, one) => total + one, 0);
  let sides = outerSides(), spacing = 0;
  for (let round = 0; round < ROUNDS && sides.length > 0; round++) {
    spacing = Math.sqrt(areaWithin(sides) / count);
    for (let side = sides.pop(); side !== undefined; side = sides.pop()) {
      if (isGone(side) || lengthOf(side) <= LONG_SIDE * spacing) continue;
      checkpoint();
      isPeeled[Math.floor(side / 3)] = 1;
      sides.push(halfedges[nextSide(side)], halfedges[nextSide(nextSide(side))]);
    }
    sides = outerSides();
  }
  if (sides.length === 0 || !(spacing > 0)) return undefined;

  triangles.forEach((corner, side) => standing[corner] |= isGone(side) ? 0 : 2);
  const segments = sides.map((side) => endsOf(triangles[side], triangles[nextSide(side)]));
  // Each point of the rim stands for its own share of the area outside it (Ripley and Rasson).
  const rim = new Set(sides.map((side) => triangles[side])).size;
  const perimeter = sides.reduce((total, side) => total + lengthOf(side), 0);
  standing.forEach((state, point) => state === 1 && segments.push(endsOf(point, point)));
  const margin = areaWithin(sides) / Math.max(1, count - rim) * rim / perimeter;
  return { kind: "polygon", rings: surround(segments, Math.max(spacing / 10, Math.min(spacing, margin))) };
}
