// @ts-types="@types/d3-delaunay"
import { Delaunay } from "d3-delaunay";
import type { MapModel, MapOverlay } from "../../core/export/drawing/map-model.ts";
import { span } from "../../core/export/drawing/paint-map.ts";

/** The triangulator's tolerances are absolute, so it works on a copy of the points with this width. */
const WORKING_WIDTH = 1e6;

interface Plane {
  delaunay: Delaunay<Delaunay.Point>;
  /** Turns x, y, x, y, … back into the map's own coordinates. */
  restore(places: number[]): Float64Array;
}

function triangulate({ columns, extents }: MapModel): Plane {
  const scale = WORKING_WIDTH / Math.max(...extents.map(span));
  const places = new Float64Array(2 * columns[0].length).map((_, i) =>
    (columns[i % 2][i >> 1] - extents[i % 2].min) * scale
  );
  return {
    delaunay: new Delaunay(places),
    restore: (working) => Float64Array.from(working, (value, i) => value / scale + extents[i % 2].min),
  };
}

/** Gathers what d3 would draw as segments. */
function traced(
  render: (context: Delaunay.MoveContext & Delaunay.LineContext & Delaunay.ClosableContext) => void,
): number[] {
  const segments: number[] = [];
  let start = [0, 0], pen = start;
  const lineTo = (x: number, y: number) => {
    segments.push(pen[0], pen[1], x, y);
    pen = [x, y];
  };
  render({ moveTo: (x, y) => start = pen = [x, y], lineTo, closePath: () => lineTo(start[0], start[1]) });
  return segments;
}

function delaunayEdges(model: MapModel): Float64Array {
  const { delaunay, restore } = triangulate(model);
  return restore(traced((context) => delaunay.render(context)));
}

function voronoiEdges(model: MapModel): Float64Array {
  const { delaunay, restore } = triangulate(model);
  const voronoi = delaunay.voronoi([-WORKING_WIDTH, -WORKING_WIDTH, 2 * WORKING_WIDTH, 2 * WORKING_WIDTH]);
  return restore(traced((context) => voronoi.render(context)));
}

/** What can be laid over a map of two dimensions, from the bottom up. */
export const OVERLAYS: readonly (Omit<MapOverlay, "segments"> & { compute(model: MapModel): Float64Array })[] = [
  { label: "Voronoi cells", colour: "green", clipped: true, compute: voronoiEdges },
  { label: "Delaunay", colour: "sky", compute: delaunayEdges },
];
