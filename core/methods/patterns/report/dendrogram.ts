import { patternMap, pointsTable } from "../../../data/pattern-map.ts";
import type { Pattern } from "../../../data/types.ts";
import type { Hierarchy } from "../../../geometry/hierarchy.ts";
import { inversionWarnings, type Linkage } from "../../../geometry/linkage.ts";
import { REFERENCES } from "../../../results/references.ts";
import type { Report } from "../../../results/section.ts";
import { formatNumber, formatQuantity, plural } from "../../../text/format.ts";
import { type DendrogramCut, MAX_COPHENETIC_POINTS } from "../fit/dendrogram-cut.ts";
import { pointCountValue } from "./pattern-values.ts";

const MAX_DRAWN = 300;

export function dendrogramReport(
  pattern: Pattern,
  linkage: Linkage,
  hierarchy: Hierarchy,
  cut: DendrogramCut,
  cophenetic: number,
): Report {
  const { count, unit } = pattern, { clusters, height, isTied } = cut;
  const ends = { x: "x", y: "y", xEnd: "xEnd", yEnd: "yEnd" };
  const leaves = count - 1 > MAX_DRAWN
    ? `Only the last ${MAX_DRAWN} merges are drawn, so a leaf may be a cluster.`
    : "Each leaf is a point.";
  return {
    headline: `Cut at the height ${formatQuantity(height, unit)}, the ${plural(count, "point")} fall into ` +
      `${plural(clusters, "cluster")} by the ${linkage} linkage.`,
    findings: ["A dendrogram divides any pattern, a random one too, so this is no evidence of clustering."],
    nextSteps: [
      { title: "Is my pattern random?", analysis: "classify" },
      { title: "Which clusters exceed chance?", analysis: "find-clusters" },
    ],
    values: {
      clusters: { title: "Clusters", key: true, note: "How many are left at the cut.", value: clusters },
      height: {
        title: "Height of the cut",
        key: true,
        note: "Clusters closer than this, by the linkage, are merged.",
        unit,
        value: height,
      },
      points: pointCountValue(count),
      copheneticCorrelation: {
        title: "Cophenetic correlation",
        value: cophenetic,
        key: Number.isFinite(cophenetic),
        note:
          "How faithfully the dendrogram keeps the distances: 1 where the height at which two points join follows " +
          `their distance exactly.${
            count > MAX_COPHENETIC_POINTS ? ` From ${formatNumber(MAX_COPHENETIC_POINTS)} of the points at most.` : ""
          }`,
      },
    },
    tables: {
      points: {
        title: "Points and their clusters",
        columns: { ...pointsTable(pattern), cluster: hierarchy.labels(clusters) },
      },
      merges: {
        title: "Merges",
        note: `Nodes 1 to ${formatNumber(count)} are the points, and each merge makes a new node.`,
        columns: hierarchy.table(),
      },
      branches: { title: "Lines of the dendrogram", columns: hierarchy.branches(MAX_DRAWN) },
    },
    plots: [{
      kind: "chart",
      name: "dendrogram",
      rank: "lead",
      title: `Dendrogram, ${linkage} linkage`,
      caption: `${leaves} Two branches meet at the distance between their clusters.`,
      x: { label: "Leaves, in drawing order" },
      y: { label: "Merge height", unit },
      layers: [
        { mark: "segments", table: "branches", ...ends, label: "Merges", role: "observed" },
        { mark: "rule", y: height, label: "Cut", role: "fitted" },
      ],
    }, {
      ...patternMap(pattern, "Clusters at the cut"),
      colourBy: "cluster",
      caption: "Points of one colour share a cluster at the cut.",
    }],
    warnings: [
      ...inversionWarnings(linkage, hierarchy.heights),
      ...isTied ? ["The cut falls between merges of equal height, so some of the clusters are arbitrary."] : [],
    ],
    methods: [
      `The points were grouped by agglomerative clustering with the ${linkage} linkage on Euclidean distances ` +
      `(Takai 2017), and the dendrogram was cut into ${plural(clusters, "cluster")}.`,
    ],
    references: [REFERENCES.takai],
  };
}
