import { plural } from "../text/format.ts";
import { delaunayEdges } from "./delaunay.ts";
import { EdgeList } from "./forest.ts";
import { nearestNeighbours } from "./nearest.ts";
import { canonicalOrder } from "./points.ts";
import { SpanningTrees } from "./spanning-tree.ts";
import type { Bounds } from "./cell-grid.ts";

export const GRAPHS = ["nearest", "reciprocal", "mst", "delaunay"] as const;
export type GraphKind = typeof GRAPHS[number];

export interface GraphOptions {
  /** Which neighbour, for `nearest`. */
  k?: number;
  /** For `nearest` and `reciprocal`. */
  torus?: Bounds;
}

export interface Graph {
  edges: EdgeList;
  warnings: string[];
}

type Builder = (coordinates: Float64Array, dimension: number, options: GraphOptions) => Graph;

const nearestGraph: Builder = (coordinates, dimension, options) => {
  const { distances, neighbours } = nearestNeighbours(coordinates, dimension, options), edges = new EdgeList();
  distances.forEach((distance, point) => edges.add(point, neighbours[point], distance * distance));
  return { edges, warnings: [] };
};

const reciprocalGraph: Builder = (coordinates, dimension, { torus }) => {
  const { distances, neighbours } = nearestNeighbours(coordinates, dimension, { torus }), edges = new EdgeList();
  neighbours.forEach((other, point) => {
    if (point < other && neighbours[other] === point) edges.add(point, other, distances[point] ** 2);
  });
  const second = distances.length > 2 ? nearestNeighbours(coordinates, dimension, { k: 2, torus }).distances : [];
  const tied = distances.filter((distance, point) => second[point] <= distance * (1 + 1e-12)).length;
  const warning = `The nearest neighbour is tied for ${plural(tied, "point")}, so which pairs are reciprocal is ` +
    "partly arbitrary.";
  return { edges, warnings: tied > 0 ? [warning] : [] };
};

const spanningGraph: Builder = (coordinates, dimension) => ({
  edges: new SpanningTrees(dimension).edges(coordinates),
  warnings: [],
});

const delaunayGraph: Builder = (coordinates) => {
  const edges = delaunayEdges(coordinates);
  if (edges.count === 0) {
    return {
      ...spanningGraph(coordinates, 2, {}),
      warnings: ["The points lie on one line, so the graph is a chain with no triangles."],
    };
  }
  const isJoined = new Uint8Array(coordinates.length / 2), triangulated = edges.count;
  for (let edge = 0; edge < triangulated; edge++) isJoined[edges.from[edge]] = isJoined[edges.to[edge]] = 1;
  if (!isJoined.includes(0)) return { edges, warnings: [] };
  const { from, to, squaredLengths, count } = new SpanningTrees(2).edges(coordinates);
  for (let edge = 0; edge < count; edge++) {
    const isTwin = squaredLengths[edge] === 0 && !(isJoined[from[edge]] && isJoined[to[edge]]);
    if (isTwin) edges.add(from[edge], to[edge], 0);
  }
  return {
    edges,
    warnings: [
      `Duplicates have no triangles of their own: ${plural(edges.count - triangulated, "edge")} of length 0 join them.`,
    ],
  };
};

const BUILDERS: Record<GraphKind, Builder> = {
  nearest: nearestGraph,
  reciprocal: reciprocalGraph,
  mst: spanningGraph,
  delaunay: delaunayGraph,
};

/** A graph on the points. Where distances tie, it is the same graph whatever the order of the rows. */
export function buildGraph(
  kind: GraphKind,
  coordinates: Float64Array,
  dimension: number,
  options: GraphOptions = {},
): Graph {
  const order = canonicalOrder(coordinates, dimension);
  const sorted = coordinates.map((_, i) => coordinates[order[Math.floor(i / dimension)] * dimension + i % dimension]);
  const graph = BUILDERS[kind](sorted, dimension, options), { from, to, count } = graph.edges;
  for (let edge = 0; edge < count; edge++) {
    from[edge] = order[from[edge]];
    to[edge] = order[to[edge]];
  }
  return graph;
}
