import { checkpoint } from "../../checkpoint.ts";
import { triangulate } from "../../geometry/delaunay.ts";
import { Forest } from "../../geometry/forest.ts";
import { squaredDistance } from "../../geometry/points.ts";
import { surround } from "../../geometry/surround.ts";
import type { WindowShape } from "../../geometry/window-shape.ts";

/** A side is long at this many spacings, the square root of the area that each point has. Among random points few are. */
const LONG_SIDE = 3;

/** No random pattern has a side of this many spacings inside it, so it spans a hole. */
const HOLE_SIDE = 5;

/** An outline in more pieces, or that much longer than the convex hull, has shrunk on to clusters. */
const MAX_PIECES = 3, MAX_LENGTHENING = 2;

/** So has one in several pieces that fill less than this share of the hull. */
const MIN_FILL = 0.35;

/** What is left after peeling. */
interface Remains {
  /** Each is ax, ay, bx, by, with the remains on one hand. */
  sides: number[][];
  /** The points that are left with no triangle. */
  strays: number[];
  pieces: number;
  area: number;
  perimeter: number;
}

function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

/** Peels triangles that have a side over `long` on the outside, and round any side over `hole` on the inside. */
function peeler(coordinates: Float64Array, { triangles, halfedges }: ReturnType<typeof triangulate>) {
  const lengthOf = (side: number): number =>
    Math.sqrt(squaredDistance(coordinates, 2, triangles[side], triangles[nextSide(side)]));
  return (long: number, hole: number): Remains => {
    const isPeeled = new Uint8Array(triangles.length / 3), exposed: number[] = [];
    const isGone = (side: number): boolean => side < 0 || isPeeled[Math.floor(side / 3)] === 1;
    halfedges.forEach((twin, side) => (twin < 0 || lengthOf(side) > hole) && exposed.push(side));
    for (let side = exposed.pop(); side !== undefined; side = exposed.pop()) {
      if (isGone(side) || lengthOf(side) <= long) continue;
      isPeeled[Math.floor(side / 3)] = 1;
      exposed.push(halfedges[side], halfedges[nextSide(side)], halfedges[nextSide(nextSide(side))]);
    }
    checkpoint();
    const forest = new Forest(), sides: number[][] = [], [x, y] = coordinates;
    let twiceArea = 0, perimeter = 0;
    forest.reset(coordinates.length / 2);
    triangles.forEach((from, side) => {
      if (isGone(side)) return;
      const to = triangles[nextSide(side)];
      forest.join(from, to, 0);
      if (!isGone(halfedges[side])) return;
      const [ax, ay, bx, by] = [2 * from, 2 * from + 1, 2 * to, 2 * to + 1].map((at) => coordinates[at]);
      sides.push([ax, ay, bx, by]);
      twiceArea += (ax - x) * (by - y) - (bx - x) * (ay - y);
      perimeter += lengthOf(side);
    });
    const roots = new Set<number>();
    for (const corner of triangles) roots.add(forest.rootOf(corner));
    const strays = [...roots].filter((root) => forest.sizeOf(root) === 1);
    return { sides, strays, pieces: roots.size - strays.length, area: Math.abs(twiceArea) / 2, perimeter };
  };
}

/**
 * Peels long triangles from the Delaunay triangulation, as far as leaves a simple shape, and widens what is left.
 * Undefined where the points lie on a line.
 */
export function findOutline(coordinates: Float64Array): WindowShape | undefined {
  const triangulation = triangulate(coordinates),
    peel = peeler(coordinates, triangulation),
    hull = peel(Infinity, Infinity);
  if (!(hull.area > 0)) return undefined;
  const isDistinct = new Uint8Array(coordinates.length / 2);
  for (const corner of triangulation.triangles) isDistinct[corner] = 1;
  const count = isDistinct.reduce((total, one) => total + one, 0),
    spacingIn = ({ area }: Remains) => Math.sqrt(area / count);
  const simpleAt = (long: number, hole = Infinity): Remains | undefined => {
    const remains = peel(long, hole), { pieces, strays, area, perimeter } = remains;
    const isSimple = (pieces === 1 || pieces <= MAX_PIECES && area >= MIN_FILL * hull.area) &&
      strays.length <= 2 + Math.sqrt(count) / 5;
    return isSimple && perimeter <= MAX_LENGTHENING * hull.perimeter ? remains : undefined;
  };
  const tightest = (spacing: number) =>
    simpleAt(LONG_SIDE * spacing, HOLE_SIDE * spacing) ?? simpleAt(LONG_SIDE * spacing);
  const spacing = spacingIn(hull);
  let remains = tightest(spacing);
  // A shape that fills little of its hull has a finer spacing than the hull's.
  if (remains) remains = tightest(spacingIn(remains)) ?? remains;
  for (let long = 1.5 * LONG_SIDE * spacing; !remains; long *= 1.5) remains = simpleAt(long);

  const { sides, strays, area, perimeter } = remains, rim = Math.min(sides.length, count - 1);
  // Each point of the rim stands for one point's share of area outside it (Ripley and Rasson).
  const margin = Math.max(spacing / 10, Math.min(spacing / 2, area / (count - rim) * rim / perimeter));
  const dots = strays.map((point) => [0, 1, 0, 1].map((axis) => coordinates[2 * point + axis]));
  return { kind: "polygon", rings: surround([...sides, ...dots], margin) };
}
