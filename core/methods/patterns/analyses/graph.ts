import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { neighbourRank } from "../../../curves/params.ts";
import { InputError } from "../../../errors.ts";
import { buildGraph, GRAPHS } from "../../../geometry/graphs.ts";
import { plural } from "../../../text/format.ts";
import { GRAPH_TITLES, graphReport } from "../report/graph.ts";

export const graph = defineAnalysis({
  name: "graph",
  title: "Neighbour graph",
  description: "Joins the points into a graph, and sets the edges' lengths beside those of a random pattern.",
  needs: { data: "pattern" },
  params: z.strictObject({
    graph: z.enum(GRAPHS).default("mst").meta({
      title: "Graph",
      description: "Which points to join.",
      labels: GRAPH_TITLES,
      basic: true,
    }),
    k: neighbourRank,
  }),
  example: { dataset: "japanese-pines-204.csv", params: { window: [0, 10, 0, 10] } },

  prepare(data, { graph, k }) {
    if (k > 1 && graph !== "nearest") throw new InputError(`k is ${k}, but only the graph "nearest" has a k.`, "k");
    const pattern = data.pattern({ needsArea: false, minimum: k + 1 });
    if (graph !== "delaunay" || pattern.dimension === 2) return pattern;
    throw new InputError(
      `The Delaunay graph needs points in the plane, and these have ${plural(pattern.dimension, "dimension")}.`,
      "graph",
    );
  },

  cost: ({ count, dimension }, { graph }) => ({
    bytes: count * (50 * dimension + (graph === "delaunay" ? 700 : 550)),
    resultBytes: 15_000 + count * (12 * dimension + (graph === "delaunay" ? 110 : 40)),
    bytesPerWorker: 0,
    simulations: 0,
    reduce: "fewer points",
  }),

  run(pattern, { graph, k }, context) {
    context.progress({ stage: "Joining the points" });
    return graphReport(pattern, graph, k, buildGraph(graph, pattern.coordinates, pattern.dimension, { k }));
  },
});
