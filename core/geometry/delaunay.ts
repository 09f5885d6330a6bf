import Delaunator from "delaunator";
import { checkpoint } from "../checkpoint.ts";
import { boundsOf } from "./cell-grid.ts";
import { EdgeList } from "./forest.ts";
import { squaredDistance } from "./points.ts";

/** Points this near one line, as a share of their extent, give triangles that rounding decides. */
const THINNEST = 1e-7;

/**
 * The triangulator inside d3-delaunay, made so that a job can be cancelled in the seconds that a million points take.
 * It offers no hook, but calls this method of its own for every point; a test fails if that ever changes.
 */
class Triangulation extends Delaunator<Float64Array> {}
const hashKey: (x: number, y: number) => number = Reflect.get(Delaunator.prototype, "_hashKey");
Reflect.set(Triangulation.prototype, "_hashKey", function (this: Triangulation, x: number, y: number): number {
  checkpoint();
  return hashKey.call(this, x, y);
});

function isCollinear(points: Float64Array): boolean {
  let far = 0;
  for (let i = 1; i < points.length / 2; i++) {
    if (squaredDistance(points, 2, 0, i) > squaredDistance(points, 2, 0, far)) far = i;
  }
  const dx = points[2 * far] - points[0], dy = points[2 * far + 1] - points[1], limit = THINNEST * (dx * dx + dy * dy);
  for (let i = 2; i < points.length; i += 2) {
    if (Math.abs(dx * (points[i + 1] - points[1]) - dy * (points[i] - points[0])) > limit) return false;
  }
  return true;
}

/**
 * The Delaunay triangles as three corners each, clockwise, and for each of their sides its twin in the next triangle,
 * or −1. It passes over duplicates, and has none for points on one line.
 */
export function triangulate(coordinates: Float64Array): { triangles: Uint32Array; halfedges: Int32Array } {
  if (isCollinear(coordinates)) return { triangles: new Uint32Array(0), halfedges: new Int32Array(0) };
  // The triangulator's tolerances are absolute, so bring every input to one large size. Powers of two are exact.
  const { min, max } = boundsOf(coordinates, 2);
  const scale = 2 ** (20 - Math.ceil(Math.log2(Math.max(max[0] - min[0], max[1] - min[1]))));
  return new Triangulation(coordinates.map((value) => value * scale));
}

export function delaunayEdges(coordinates: Float64Array): EdgeList {
  const edges = new EdgeList(), { triangles, halfedges } = triangulate(coordinates);
  edges.reserve(1.5 * coordinates.length);
  for (let half = 0; half < halfedges.length; half++) {
    if (halfedges[half] > half) continue;
    const from = triangles[half], to = triangles[half % 3 === 2 ? half - 2 : half + 1];
    edges.add(from, to, squaredDistance(coordinates, 2, from, to));
  }
  return edges;
}
