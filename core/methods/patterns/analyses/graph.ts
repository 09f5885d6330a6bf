import { z } from "zod";
import type { Pattern } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { formatQuantity, plural } from "../../../text/format.ts";
import { createWindow } from "../../../geometry/window.ts";
import { histogram } from "../../../numeric/histogram.ts";
import { evenSteps, mean, quantile, sum } from "../../../numeric/summaries.ts";
import { delaunayDensity, EdgeLaw, type Law, LAW_TITLES, reciprocalShare } from "../../../curves/edge-laws.ts";
import { buildGraph, type GraphKind, GRAPHS } from "../../../geometry/graphs.ts";
import { patternMap } from "../../../data/pattern-map.ts";
import type { Layer } from "../../../results/plot.ts";
import { pointTable } from "../../../results/point-table.ts";
import { unitPower } from "../../../text/units.ts";
import { REFERENCES } from "../../../results/references.ts";
import type { DraftTable, Preview } from "../../../results/result.ts";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { neighbourRank } from "../../../curves/params.ts";

const TITLES: Record<GraphKind, string> = {
  nearest: "Nearest neighbours",
  reciprocal: "Reciprocal pairs",
  mst: "Minimum spanning tree",
  delaunay: "Delaunay triangulation",
};

const LAWS_OF: Record<GraphKind, Law[]> = {
  nearest: ["nearest"],
  reciprocal: ["reciprocal"],
  mst: ["roberts", "watanabe"],
  delaunay: [],
};

/** The edges' lengths against the laws that they would follow in a random pattern. */
function lengthFigure(kind: GraphKind, k: number, lengths: Float64Array, pattern: Pattern): Preview<DraftTable> {
  const { dimension, count, unit } = pattern, intensity = count / createWindow(pattern.window).volume;
  const laws = LAWS_OF[kind].map((name) => ({ name, law: new EdgeLaw(name, dimension, intensity, k) }));
  const longest = lengths.reduce((most, length) => Math.max(most, length), laws[0]?.law.quantile(0.99) ?? 0) || 1;
  // A few long edges, such as those of the hull, must not leave the rest with a handful of bars.
  const fineness = Math.max(1, longest / (quantile(lengths, 0.95) || longest) / 1.5);
  const { centres, density } = histogram(lengths, 0, longest, fineness), r = evenSteps(0, longest, 256);
  const curves = kind === "delaunay"
    ? [{ name: "delaunay", label: "Random pattern", values: r.map((length) => delaunayDensity(intensity, length)) }]
    : laws.map(({ name, law }) => ({
      name,
      label: `Random: ${LAW_TITLES[name]}`,
      values: r.map((length) => law.density(length)),
    }));
  const basis = pattern.windowEstimated ? "a window estimated from the points" : "the window";
  return {
    tables: {
      lengths: { length: centres, density },
      laws: { length: r, ...Object.fromEntries(curves.map(({ name, values }) => [name, values])) },
    },
    plots: [{
      kind: "chart",
      name: "lengths",
      title: "Edge lengths",
      caption: `The laws are for a random pattern without boundary, at the intensity that the points have in ${basis}.`,
      x: { label: "Length", unit },
      y: { label: "Density", unit: unitPower(unit, -1) },
      layers: [
        { mark: "bars", table: "lengths", x: "length", y: "density", label: "Observed", role: "simulated" },
        ...curves.map(({ name, label }): Layer => ({ mark: "line", table: "laws", x: "length", y: name, label })),
      ],
    }],
  };
}

export const graph = defineAnalysis({
  name: "graph",
  title: "Neighbour graph",
  description: "Joins the points into a graph, and sets the edges' lengths beside those of a random pattern.",
  needs: { data: "pattern" },
  params: z.strictObject({
    graph: z.enum(GRAPHS).default("mst").meta({
      title: "Graph",
      description: "Which points to join.",
      labels: TITLES,
      basic: true,
    }),
    k: neighbourRank,
  }),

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
    bytes: count * (50 * dimension + (graph === "delaunay" ? 1000 : 600)),
    bytesPerWorker: 0,
    simulations: 0,
    reduce: "fewer points",
  }),

  run(pattern, { graph: kind, k }, context) {
    const { coordinates, dimension, count, unit } = pattern, title = TITLES[kind] + (k > 1 ? ` (k = ${k})` : "");
    context.progress({ stage: "Joining the points" });
    const { edges, warnings } = buildGraph(kind, coordinates, dimension, { k }), lengths = edges.lengths();
    const [from, to] = [edges.from, edges.to].map((ends) => ends.subarray(0, edges.count).map((point) => point + 1));
    const figure = lengthFigure(kind, k, lengths, pattern);
    const shares = kind === "reciprocal" &&
      { pairedShare: 2 * edges.count / count, randomPairedShare: reciprocalShare(dimension) };
    return {
      headline: `${title} of ${plural(count, "point")}: ${plural(edges.count, "edge")}, of mean length ${
        formatQuantity(mean(lengths), unit)
      }.`,
      summary: { edges: edges.count, meanLength: mean(lengths), totalLength: sum(lengths), points: count, ...shares },
      tables: { edges: { from, to, length: lengths }, points: pointTable(coordinates, dimension), ...figure.tables },
      plots: [{ ...patternMap(pattern, title), edges: { table: "edges", from: "from", to: "to" } }, ...figure.plots],
      warnings,
      labels: {
        summary: {
          edges: { title: "Edges" },
          meanLength: { title: "Mean length", unit },
          totalLength: { title: "Total length", unit },
          points: { title: "Points" },
          ...shares && {
            pairedShare: { title: "Share of points in a pair" },
            randomPairedShare: { title: "That share in a random pattern" },
          },
        },
        tables: {
          edges: { title: "Edges", note: "From and to are rows of the table of points, counted from 1." },
          points: { title: "Points" },
          lengths: { title: "Histogram of the edges' lengths" },
          laws: { title: "Density of an edge's length in a random pattern" },
        },
      },
      methods: {
        text: `The points were joined into a graph (${title}), whose edge lengths were compared with their ` +
          "laws under a Poisson process (Takai 2017).",
        references: [REFERENCES.takai],
      },
    };
  },
});
