import { z } from "zod";
import { InputError } from "../../../errors.ts";
import { formatNumber, formatQuantity, plural } from "../../../text/format.ts";
import { Hierarchy } from "../../../geometry/hierarchy.ts";
import { agglomerate, checkLinkageSize, inversionWarnings, linkageBytes } from "../../../geometry/linkage.ts";
import { patternMap } from "../../../data/pattern-map.ts";
import { pointTable } from "../../../results/point-table.ts";
import { REFERENCES } from "../../../results/references.ts";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { linkage } from "../../../curves/params.ts";

const MAX_DRAWN = 300;

export const dendrogram = defineAnalysis({
  name: "dendrogram",
  title: "Dendrogram",
  description: "Merges the points into ever larger clusters, and labels each point with its cluster at a chosen cut.",
  needs: { data: "pattern" },
  params: z.strictObject({
    linkage: linkage.meta({ ...linkage.meta(), basic: true }),
    clusters: z.int().min(1).optional().meta({
      title: "Clusters",
      description:
        "Cut where this many clusters are left. With neither this nor a height, the cut is in the widest gap.",
      basic: true,
    }),
    height: z.number().min(0).optional().meta({
      title: "Height",
      description: "Cut at this distance instead.",
      basic: true,
    }),
  }),

  prepare(data, { linkage, clusters, height }) {
    if (clusters && height !== undefined) {
      throw new InputError("Give the cut as clusters or as a height, not both.", "height");
    }
    const pattern = data.pattern({ needsArea: false, minimum: Math.max(2, clusters ?? 0) });
    checkLinkageSize(linkage, pattern.count);
    return pattern;
  },

  cost: ({ count }, { linkage }) => ({
    bytes: linkageBytes(linkage, count) + 300 * count,
    bytesPerWorker: 0,
    simulations: 0,
    reduce: "fewer points or the single linkage",
  }),

  run(pattern, params, context) {
    const { coordinates, dimension, count, unit } = pattern, { linkage } = params;
    context.progress({ stage: "Merging the points" });
    const hierarchy = new Hierarchy(agglomerate(coordinates, dimension, linkage)), { heights } = hierarchy;
    const clusters = params.clusters ??
      (params.height === undefined ? hierarchy.mostLasting() : hierarchy.clustersAt(params.height));
    const below = heights[count - clusters - 1] ?? 0, above = heights[count - clusters] ?? below;
    const height = params.height ?? (below + above) / 2, isTied = clusters > 1 && above === below;
    const leaves = count - 1 > MAX_DRAWN
      ? `Only the last ${MAX_DRAWN} merges are drawn, so a leaf may be a cluster.`
      : "Each leaf is a point.";
    return {
      headline: `Cut at the height ${formatQuantity(height, unit)}, the ${plural(count, "point")} fall into ` +
        `${plural(clusters, "cluster")} by the ${linkage} linkage.`,
      summary: { clusters, height, points: count },
      tables: {
        points: { ...pointTable(coordinates, dimension), cluster: hierarchy.labels(clusters) },
        merges: hierarchy.table(),
        branches: hierarchy.branches(MAX_DRAWN),
      },
      plots: [{
        kind: "chart",
        name: "dendrogram",
        title: `Dendrogram, ${linkage} linkage`,
        caption: `${leaves} A dendrogram divides any pattern, a random one too: it is no evidence of clustering.`,
        x: { label: "Leaves, in drawing order" },
        y: { label: "Merge height", unit },
        layers: [
          {
            mark: "segments",
            table: "branches",
            x: "x",
            y: "y",
            xEnd: "xEnd",
            yEnd: "yEnd",
            label: "Merges",
            role: "observed",
          },
          { mark: "rule", y: height, label: "Cut", role: "fitted" },
        ],
      }, { ...patternMap(pattern, "Clusters at the cut"), colourBy: "cluster" }],
      warnings: [
        ...inversionWarnings(linkage, heights),
        ...isTied ? ["The cut falls between merges of equal height, so some of the clusters are arbitrary."] : [],
      ],
      labels: {
        summary: {
          clusters: { title: "Clusters" },
          height: { title: "Height of the cut", unit },
          points: { title: "Points" },
        },
        tables: {
          points: { title: "Points and their clusters" },
          merges: {
            title: "Merges",
            note: `Nodes 1 to ${formatNumber(count)} are the points, and each merge makes a new node.`,
          },
          branches: { title: "Lines of the dendrogram" },
        },
      },
      methods: {
        text:
          `The points were grouped by agglomerative clustering with the ${linkage} linkage on Euclidean distances ` +
          `(Takai 2017), and the dendrogram was cut into ${plural(clusters, "cluster")}.`,
        references: [REFERENCES.takai],
      },
    };
  },
});
