import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { linkage } from "../../../curves/params.ts";
import { InputError } from "../../../errors.ts";
import { Hierarchy } from "../../../geometry/hierarchy.ts";
import { agglomerate, checkLinkageSize, linkageBytes } from "../../../geometry/linkage.ts";
import { cutDendrogram, MAX_COPHENETIC_POINTS } from "../fit/dendrogram-cut.ts";
import { dendrogramReport } from "../report/dendrogram.ts";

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
  example: { dataset: "japanese-pines-204.csv", params: { window: [0, 10, 0, 10] } },

  prepare(data, { linkage, clusters, height }) {
    if (clusters && height !== undefined) {
      throw new InputError("Give the cut as clusters or as a height, not both.", "height");
    }
    const pattern = data.pattern({ needsArea: false, minimum: Math.max(2, clusters ?? 0) });
    checkLinkageSize(linkage, pattern.count);
    return pattern;
  },

  cost: ({ count, dimension }, { linkage }) => ({
    bytes: linkageBytes(linkage, count) + 300 * count,
    resultBytes: 15_000 + count * (50 + 12 * dimension),
    bytesPerWorker: 0,
    simulations: 0,
    reduce: "fewer points or the single linkage",
  }),

  run(pattern, params, context) {
    context.progress({ stage: "Merging the points" });
    const hierarchy = new Hierarchy(agglomerate(pattern.coordinates, pattern.dimension, params.linkage));
    const cophenetic = hierarchy.copheneticCorrelation(pattern.coordinates, pattern.dimension, MAX_COPHENETIC_POINTS);
    return dendrogramReport(pattern, params.linkage, hierarchy, cutDendrogram(hierarchy, params), cophenetic);
  },
});
