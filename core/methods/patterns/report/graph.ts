import { delaunayDensity, EdgeLaw, type Law, LAW_TITLES, reciprocalShare } from "../../../curves/edge-laws.ts";
import { patternMap, pointsTable } from "../../../data/pattern-map.ts";
import type { Pattern } from "../../../data/types.ts";
import type { Graph, GraphKind } from "../../../geometry/graphs.ts";
import { nearestNeighbours } from "../../../geometry/nearest.ts";
import type { DraftTable } from "../../../results/result.ts";
import { createWindow } from "../../../geometry/window.ts";
import { histogram } from "../../../numeric/histogram.ts";
import { evenSteps, mean, quantile, sum } from "../../../numeric/summaries.ts";
import type { Layer } from "../../../results/plot.ts";
import { REFERENCES } from "../../../results/references.ts";
import { joinSections, type Report, type Section } from "../../../results/section.ts";
import { formatQuantity, plural } from "../../../text/format.ts";
import { unitPower } from "../../../text/units.ts";
import { pointCountValue } from "./pattern-values.ts";

export const GRAPH_TITLES: Record<GraphKind, string> = {
  nearest: "Nearest neighbours",
  reciprocal: "Reciprocal pairs",
  mst: "Minimum spanning tree",
  delaunay: "Delaunay triangulation",
};

const RULES: Record<GraphKind, string> = {
  nearest: "A line runs from each point to the neighbour that was asked for: the nearest, unless k is set.",
  reciprocal: "A line joins two points where each is the other's nearest neighbour.",
  mst: "The shortest set of lines that connects all the points.",
  delaunay: "Lines join the points into triangles whose circles hold no other point.",
};

const LAWS_OF: Record<GraphKind, Law[]> = {
  nearest: ["nearest"],
  reciprocal: ["reciprocal"],
  mst: ["roberts", "watanabe"],
  delaunay: [],
};

/** The edges' lengths against the laws that they would follow in a random pattern. */
function lengthFigure(kind: GraphKind, k: number, lengths: Float64Array, pattern: Pattern): Section {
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
      lengths: { title: "Histogram of the edges' lengths", columns: { length: centres, density } },
      laws: {
        title: "Density of an edge's length in a random pattern",
        columns: { length: r, ...Object.fromEntries(curves.map(({ name, values }) => [name, values])) },
      },
    },
    plots: [{
      kind: "chart",
      name: "lengths",
      title: "Edge lengths",
      caption: "The bars show how common each length is. The curves are for a random pattern without boundary, " +
        `at the intensity that the points have in ${basis}.`,
      x: { label: "Length", unit },
      y: { label: "Density", unit: unitPower(unit, -1) },
      layers: [
        { mark: "bars", table: "lengths", x: "length", y: "density", label: "Observed", role: "simulated" },
        ...curves.map(({ name, label }): Layer => ({ mark: "line", table: "laws", x: "length", y: name, label })),
      ],
    }],
  };
}

function nearestColumns({ coordinates, dimension, lines, ids }: Pattern): DraftTable {
  const { distances, neighbours } = nearestNeighbours(coordinates, dimension);
  return {
    nearestDistance: distances,
    ...lines && { nearestLine: neighbours.map((point) => lines[point]) },
    ...ids && { nearestId: Array.from(neighbours, (point) => ids[point]) },
  };
}

export function graphReport(pattern: Pattern, kind: GraphKind, k: number, { edges, warnings }: Graph): Report {
  const { dimension, count, unit } = pattern, title = GRAPH_TITLES[kind] + (k > 1 ? ` (k = ${k})` : "");
  const [from, to] = [edges.from, edges.to].map((ends) => ends.subarray(0, edges.count).map((point) => point + 1));
  const length = edges.lengths(), meanLength = formatQuantity(mean(length), unit);
  const section: Section = {
    values: {
      edges: { title: "Edges", key: true, note: "The lines that join two points.", value: edges.count },
      meanLength: { title: "Mean length", key: true, note: "Of the edges.", unit, value: mean(length) },
      totalLength: { title: "Total length", key: true, note: "Of all the edges together.", unit, value: sum(length) },
      points: pointCountValue(count),
      ...kind === "reciprocal" && {
        pairedShare: {
          title: "Share of points in a pair",
          note: "Two points are a pair where each is the other's nearest neighbour.",
          value: 2 * edges.count / count,
        },
        randomPairedShare: {
          title: "That share in a random pattern",
          note: "By theory, far from any boundary.",
          value: reciprocalShare(dimension),
        },
      },
    },
    tables: {
      edges: {
        title: "Edges",
        note: "From and to are rows of the table of points, counted from 1.",
        columns: { from, to, length },
      },
      points: {
        title: "Points",
        note: "With the distance to each one's nearest neighbour, and that neighbour's line in the file.",
        columns: { ...pointsTable(pattern), ...nearestColumns(pattern) },
      },
    },
    plots: [{
      ...patternMap(pattern, title),
      rank: "lead",
      caption: RULES[kind],
      edges: { table: "edges", from: "from", to: "to" },
    }],
    warnings,
    nextSteps: [{ title: "Is my pattern random?", analysis: "classify" }],
    methods: [
      `The points were joined into a graph (${title}), whose edge lengths were compared with their ` +
      "laws under a Poisson process (Takai 2017).",
    ],
    references: [REFERENCES.takai],
  };
  return {
    headline: `${title} of ${plural(count, "point")}: ${plural(edges.count, "edge")}, of mean length ${meanLength}.`,
    ...joinSections(section, lengthFigure(kind, k, length, pattern)),
  };
}
