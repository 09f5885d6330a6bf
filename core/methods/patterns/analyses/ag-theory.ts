import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { curveSetBytes, planCurves } from "../../../curves/curve-set.ts";
import { simulateCurves } from "../../../curves/envelope-test.ts";
import { spreadRanks } from "../../../curves/functions/ag.ts";
import { dimension } from "../../../curves/params.ts";
import { InputError } from "../../../errors.ts";
import { uniformNull } from "../../../simulation/null-model.ts";
import { computeAgTheory } from "../fit/ag-theory.ts";
import { cube } from "../model/cube.ts";
import { agTheoryReport, meanCurveFigure } from "../report/ag-theory.ts";

export const agTheory = defineAnalysis({
  name: "ag-theory",
  title: "Law of the AG-curve",
  description: "The two approximate laws of a random pattern's AG-curve, beside simulations in a cube.",
  needs: { data: "none" },
  params: z.strictObject({
    points: z.int().min(2).max(2_000_000).default(100).meta({
      title: "Points",
      description: "How many the pattern has.",
      basic: true,
    }),
    dimension,
    intensity: z.number().positive().optional().meta({
      title: "Intensity",
      description: "Points per unit of volume. When left out, the points fill a unit cube.",
    }),
    simulations: z.int().min(0).max(100_000).default(199).meta({
      title: "Simulations",
      description: "Random patterns to set beside the laws; 0 for none.",
      basic: true,
    }),
    k: z.int().min(1).optional().meta({
      title: "Clusters",
      description: "The k at which to show the density of the height h(k). When left out, half the points.",
    }),
  }),
  example: { params: { points: 20, simulations: 19 } },

  prepare(_, { points, dimension, simulations, intensity = points, k = Math.floor(points / 2) }) {
    if (k >= points) throw new InputError(`k is ${k}, but must be less than the number of points, ${points}.`, "k");
    const ranks = Float64Array.from(new Set([...spreadRanks(points - 1), k])).sort();
    const set = simulations > 0
      ? planCurves({ window: cube(dimension, points / intensity), count: points }, ["ag"], { ranks })
      : undefined;
    return { intensity, k, ranks, set };
  },

  cost: ({ set, ranks }, { points, simulations }) => ({
    bytes: 300 * points + 16 * simulations * ranks.length,
    bytesPerWorker: set ? curveSetBytes(set) : 0,
    simulations,
    reduce: "fewer points or simulations",
  }),

  async run({ intensity, k, ranks, set }, { points, dimension, simulations }, context) {
    context.progress({ stage: "Computing the laws" });
    const theory = computeAgTheory(points, dimension, intensity, ranks), nullModel = uniformNull({ count: points });
    const simulated = !set ? [] : await context.map(simulateCurves, { set, nullModel }, simulations, {
      stage: "Simulating random patterns",
      preview: (finished) => meanCurveFigure(theory, finished.slice(0, 1000)),
    });
    return { ...agTheoryReport(theory, dimension, k, simulated), resolved: { intensity, k } };
  },
});
