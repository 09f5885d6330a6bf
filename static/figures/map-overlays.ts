import { Delaunay } from "d3-delaunay";
import type { MapModel, MapOverlay } from "../../core/export/drawing/map-model.ts";
import { span } from "../../core/export/drawing/paint-map.ts";
import { delaunayEdges } from "../../core/geometry/delaunay.ts";
import { EdgeList } from "../../core/geometry/forest.ts";
import { nearestNeighbours } from "../../core/geometry/nearest.ts";
import { SpanningTrees } from "../../core/geometry/spanning-tree.ts";

/** The triangulator's tolerances are absolute, so it works on a copy of the points with this width. */
const WORKING_WIDTH = 1e6;

function coordinatesOf({ columns }: MapModel): Float64Array {
  return new Float64Array(2 * columns[0].length).map((_, i) => columns[i % 2][i >> 1]);
}

function graphSegments(model: MapModel, join: (coordinates: Float64Array) => EdgeList): Float64Array {
  const { from, to, count } = join(coordinatesOf(model));
  return new Float64Array(4 * count).map((_, i) => model.columns[i % 2][(i % 4 < 2 ? from : to)[i >> 2]]);
}

function nearestEdges(coordinates: Float64Array): EdgeList {
  const edges = new EdgeList();
  if (coordinates.length < 4) return edges;
  nearestNeighbours(coordinates, 2).neighbours.forEach((other, point) => edges.add(point, other, 0));
  return edges;
}

type Bounds = [left: number, top: number, right: number, bottom: number];

function voronoiSegments(model: MapModel): Float64Array {
  const { extents } = model, scale = WORKING_WIDTH / Math.max(...extents.map(span)), ends: number[] = [];
  const delaunay = new Delaunay(coordinatesOf(model).map((value, i) => (value - extents[i % 2].min) * scale));
  // Every wall is drawn as one move and one line.
  const keep = (x: number, y: number) => void ends.push(x, y);
  delaunay.voronoi([-1, -1, 2, 2].map((side) => side * WORKING_WIDTH) as Bounds).render({
    moveTo: keep,
    lineTo: keep,
  });
  return Float64Array.from(ends, (value, i) => value / scale + extents[i % 2].min);
}

/** What can be laid over a map of two dimensions, from the bottom up. */
export const OVERLAYS: readonly (Omit<MapOverlay, "segments"> & { compute(model: MapModel): Float64Array })[] = [
  { label: "Voronoi cells", colour: "green", dash: [6, 3], clipped: true, compute: voronoiSegments },
  { label: "Delaunay", colour: "sky", dash: [2, 3], compute: (model) => graphSegments(model, delaunayEdges) },
  {
    label: "Spanning tree",
    colour: "departure",
    compute: (model) => graphSegments(model, (coordinates) => new SpanningTrees(2).edges(coordinates)),
  },
  {
    label: "Nearest neighbours",
    colour: "purple",
    dash: [4, 1.5],
    compute: (model) => graphSegments(model, nearestEdges),
  },
];
