import { z } from "zod";
import { maxSimulations } from "../../../analysis/shared-params.ts";
import { trendParams } from "../../../intensity/trend-params.ts";
import { CONTRAST_STATISTICS } from "../fit/contrast.ts";
import { fitModels } from "../fit/fit-models.ts";

export const fitClusterParams = z.object({
  model: z.enum(fitModels.map(({ name }) => name)).optional().meta({
    title: "Model",
    description: "The shape of the clusters. Left out, every model is fitted and one is chosen.",
    labels: Object.fromEntries(fitModels.map(({ name, title }) => [name, title])),
    basic: true,
  }),
  method: z.enum(["palm", "contrast"]).default("palm").meta({
    title: "Method",
    description: "Palm likelihood uses the distances between pairs. Minimum contrast matches a summary curve.",
    labels: { palm: "Palm likelihood", contrast: "Minimum contrast" },
  }),
  edge: z.enum(["window", "torus"]).default("window").meta({
    title: "Edges",
    description: "Field data end at the window. Choose the torus only for a rectangle whose opposite sides join.",
    labels: { window: "Plain window", torus: "Torus" },
  }),
  ...trendParams,
  range: z.number().positive().optional().meta({
    title: "Range",
    description: "Pairs closer than this are used; it should be well over a cluster's width. Left out, it is a " +
      "quarter of the window's short side, or half for Palm likelihood on a torus.",
    basic: true,
  }),
  bootstrap: z.int().min(0).max(100_000).optional().meta({
    title: "Bootstrap refits",
    description: "How many simulated patterns are fitted for the intervals. 0 gives the estimates alone, with no " +
      "simulation. Left out, it is 199, or fewer for a very large pattern.",
    basic: true,
  }),
  simulations: z.int().min(0).max(100_000).optional().meta({
    title: "Simulations for the goodness of fit",
    description: "How many patterns the envelope is made from. Left out, it is 199, or 0 with no bootstrap.",
  }),
  maxSimulations,
  fixIntensity: z.boolean().optional().meta({
    title: "Fix the intensity",
    description: "For Palm likelihood: hold μν at the number of points over the area, so that the clusters add up to " +
      "the points. Left out, it is held in a plain window, and estimated from the pairs on a torus.",
  }),
  statistic: z.enum(CONTRAST_STATISTICS).default("K").meta({
    title: "Curve to match",
    description: "For minimum contrast.",
    labels: { K: "Ripley's K", L: "Besag's L", pcf: "Pair correlation function" },
  }),
  power: z.number().min(0.05).max(2).optional().meta({
    title: "Power of the curve",
    description:
      "For minimum contrast: both curves are raised to it first. Left out, it is 1 for L and 0.25 otherwise.",
  }),
  shareMethod: z.enum(["quadrature", "simulation"]).default("quadrature").meta({
    title: "Nearest-neighbour law",
    description: "For two-thomas: how to find the law from which the share of tight clusters is estimated.",
    labels: { quadrature: "By quadrature", simulation: "By simulation, as in the paper" },
  }),
  shareSimulations: z.int().min(10).max(10_000).default(50).meta({
    title: "Simulations at each share",
    description: "For the nearest-neighbour law by simulation, which tries 39 shares.",
  }),
});
