import { z } from "zod";
import { MAX_DIMENSION } from "../../geometry/window-option.ts";
import { CORRECTIONS, STATISTICS } from "../../patterns/curve-plan.ts";
import { LINKAGES } from "../../patterns/linkage.ts";

export const MOST_SIMULATIONS = 1_000_000;

export const STATISTICS_HELP = "ag: merge heights. mu: spanning-tree edges. G: nearest neighbours. F: empty space. " +
  "J: G against F. K and L: neighbours within a distance. pcf: neighbours at a distance.";

export const statistics = z.array(z.enum(STATISTICS)).min(1).default(["ag", "L", "G"]).meta({
  title: "Statistics",
  description: `The curves that make up the test. ${STATISTICS_HELP}`,
  basic: true,
});

export const alpha = z.number().gt(0).max(0.5).default(0.05).meta({
  title: "Significance level",
  description: "How often a random pattern may be called non-random.",
});

export const dimension = z.int().min(1).max(1000).default(2).meta({
  title: "Dimension",
  description: `2 for the plane, 3 for space. Simulation goes up to ${MAX_DIMENSION}.`,
  basic: true,
});

export const linkage = z.enum(LINKAGES).default("single").meta({
  title: "Linkage",
  description: "How the distance between two clusters is measured as they are merged.",
});

/** The choices that make a curve's estimator. */
export const curveSettings = {
  linkage,
  correction: z.enum(CORRECTIONS).optional().meta({
    title: "Edge correction",
    description: "Makes up for neighbours hidden beyond the window. When left out: none for G, F and J; for K, L and " +
      "pcf, isotropic in the plane and translation otherwise.",
  }),
  r: z.array(z.number().min(0)).min(1).max(10_000).optional().meta({
    title: "Distances",
    description: "Where to take the curve. When left out, 128 even steps over the useful range.",
  }),
  grid: z.int().min(1).optional().meta({
    title: "Grid",
    description: "For F and J: test locations along each axis. When left out, about four locations for each point.",
  }),
  bandwidth: z.number().positive().optional().meta({
    title: "Bandwidth",
    description: "For pcf: the half-width of the smoothing. When left out, 0.15 of the mean spacing.",
  }),
};
