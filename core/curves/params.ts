import { z } from "zod";
import { MAX_DIMENSION, windowOption } from "../geometry/window-option.ts";
import { STATISTICS } from "./statistics.ts";
import { CORRECTIONS, summaryFunction } from "./summary-function.ts";
import { LINKAGES } from "../geometry/linkage.ts";

export const STATISTIC_LABELS = Object.fromEntries(STATISTICS.map((name) => [name, summaryFunction(name).title]));

export const statistics = z.array(z.enum(STATISTICS)).min(1).max(20).default(["ag", "L", "G"]).meta({
  title: "Statistics",
  description: "The curves that together make up the test.",
  labels: STATISTIC_LABELS,
  basic: true,
});

export const dimension = z.int().min(1).max(100).default(2).meta({
  title: "Dimension",
  description: `2 for the plane, 3 for space. Simulation goes up to ${MAX_DIMENSION}.`,
  basic: true,
});

export const neighbourRank = z.int().min(1).max(1000).default(1).meta({
  title: "Which neighbour",
  description: "For nearest neighbours: 1 for the nearest, 2 for the second nearest, and so on.",
});

export const UNIT_SQUARE = [0, 1, 0, 1];

export const simulationWindow = windowOption.optional().meta({
  ...windowOption.meta(),
  description: "Where to place points: xmin, xmax, ymin, ymax, …, a disc or a polygon. The unit square when left out.",
  basic: true,
  blank: "Unit square",
  onlyFor: "points",
});

export const linkage = z.enum(LINKAGES).default("single").meta({
  title: "Linkage",
  description: "How the distance between two clusters is measured as they are merged.",
  labels: {
    single: "Single: the nearest pair",
    complete: "Complete: the furthest pair",
    average: "Average",
    weighted: "Weighted average",
    ward: "Ward's",
    centroid: "Centroid",
    median: "Median",
  },
});

/** The choices that make a curve's estimator. */
export const curveSettings = {
  linkage,
  correction: z.enum(CORRECTIONS).optional().meta({
    title: "Edge correction",
    description: "Makes up for neighbours hidden beyond the window. When left out: none for G, F and J; for K, L and " +
      "pcf, isotropic in the plane and translation otherwise. Isotropic also serves in a three-dimensional box.",
    labels: {
      none: "None",
      border: "Border",
      translation: "Translation",
      isotropic: "Isotropic (Ripley's)",
      periodic: "Periodic (torus)",
    },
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
