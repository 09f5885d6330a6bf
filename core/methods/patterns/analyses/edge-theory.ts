import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { LAW_TITLES, LAWS } from "../../../curves/edge-laws.ts";
import { dimension, neighbourRank } from "../../../curves/params.ts";
import { InputError } from "../../../errors.ts";
import type { GraphKind } from "../../../geometry/graphs.ts";
import { MAX_DIMENSION } from "../../../geometry/window-option.ts";
import { simulateEdges } from "../fit/simulate-edges.ts";
import { cube } from "../model/cube.ts";
import { edgeTheoryReport } from "../report/edge-theory.ts";

export const edgeTheory = defineAnalysis({
  name: "edge-theory",
  title: "Law of an edge's length",
  description:
    "The density, quantiles and moments of the distance between neighbours in a random pattern, beside simulation.",
  needs: { data: "none" },
  params: z.strictObject({
    law: z.enum(LAWS).default("nearest").meta({
      title: "Law",
      description: "Roberts's and Watanabe's laws approximate the edges of the minimum spanning tree.",
      labels: LAW_TITLES,
      basic: true,
    }),
    k: neighbourRank,
    dimension,
    intensity: z.number().positive().default(1).meta({
      title: "Intensity",
      description: "Points per unit of volume.",
      basic: true,
    }),
    simulations: z.int().min(0).max(1000).optional().meta({
      title: "Simulations",
      description:
        `Random patterns to set beside the law. When left out, 10; or none past ${MAX_DIMENSION} dimensions.`,
    }),
  }),
  example: { params: { simulations: 1 } },

  prepare(_, { law, k, dimension, intensity, simulations = dimension > MAX_DIMENSION ? 0 : 10 }) {
    if (k > 1 && law !== "nearest") throw new InputError(`k is ${k}, but only the law "nearest" has a k.`, "k");
    const n = Math.max(500, 5 * k), graph: GraphKind = law === "nearest" || law === "reciprocal" ? law : "mst";
    return {
      simulations,
      experiment: simulations > 0 ? { graph, k, n, box: cube(dimension, n / intensity) } : undefined,
    };
  },

  cost({ simulations, experiment }) {
    const n = experiment?.n ?? 0;
    return { bytes: 30 * n * simulations, bytesPerWorker: 1000 * n, simulations, reduce: "fewer simulations" };
  },

  async run({ simulations, experiment }, params, context) {
    const samples = experiment
      ? await context.map(simulateEdges, experiment, simulations, { stage: "Simulating random patterns" })
      : [];
    return { ...edgeTheoryReport(params, experiment, samples), resolved: { simulations } };
  },
});
