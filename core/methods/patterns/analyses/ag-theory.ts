import { z } from "zod";
import { InputError } from "../../../errors.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { mean } from "../../../numeric/summaries.ts";
import { AgLaw } from "../../../curves/ag-law.ts";
import { densityFigure, meanCurveFigure, scaledColumns, theoryAtRanks } from "../report/ag-theory-figures.ts";
import { simulateCurves } from "../../../curves/check-fit.ts";
import { cube } from "../model/cube.ts";
import { spreadRanks } from "../../../curves/curve-plan.ts";
import { curveSetBytes, planCurves } from "../../../curves/curve-set.ts";
import { EdgeLaw } from "../../../curves/edge-laws.ts";
import { REFERENCES } from "../../../results/references.ts";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { dimension } from "../../../curves/params.ts";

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

  prepare(_, { points, dimension, simulations, intensity = points, k = Math.floor(points / 2) }) {
    if (k >= points) throw new InputError(`k is ${k}, but must be less than the number of points, ${points}.`, "k");
    const ranks = Float64Array.from(new Set([...spreadRanks(points - 1), k])).sort();
    const set = simulations > 0
      ? planCurves({ window: cube(dimension, points / intensity), count: points }, ["ag"])
      : undefined;
    if (set) set.curves[0].at = ranks;
    return { intensity, k, ranks, set };
  },

  cost: ({ set, ranks }, { points, simulations }) => ({
    bytes: 300 * points + 16 * simulations * ranks.length,
    bytesPerWorker: set ? curveSetBytes(set) : 0,
    simulations,
    reduce: "fewer points or simulations",
  }),

  async run({ intensity, k, ranks, set }, { points, dimension, simulations }, context) {
    const scaleOf = (law: "roberts" | "watanabe") => new EdgeLaw(law, dimension, intensity).scale;
    const theory = {
      law: new AgLaw(points, dimension),
      scales: { upper: scaleOf("roberts"), lower: scaleOf("watanabe") },
      ranks,
    };
    context.progress({ stage: "Computing the laws" });
    const { means, sds } = theory.law.moments(), atRanks = theoryAtRanks(theory, means);
    const simulated = !set
      ? []
      : await context.map(simulateCurves, { set, model: { name: "uniform", n: points } }, simulations, {
        stage: "Simulating random patterns",
        preview: (finished) => meanCurveFigure(theory, atRanks, finished.slice(0, 1000)),
      });
    const heights = simulated.map((curve) => curve[ranks.indexOf(k)]),
      { upper, lower } = scaledColumns(theory, "", means);
    const [curves, densities] = [meanCurveFigure(theory, atRanks, simulated), densityFigure(theory, k, heights)];
    const bySimulation = set ? `, and ${formatNumber(mean(heights))} by simulation` : "";
    return {
      headline:
        `For ${plural(points, "random point")} in ${plural(dimension, "dimension")}, the mean height h(${k}) is ` +
        `${formatNumber(upper[k - 1])} by law U and ${formatNumber(lower[k - 1])} by law L${bySimulation}.`,
      summary: { k, upper: upper[k - 1], lower: lower[k - 1], simulated: set && mean(heights) },
      tables: {
        curve: { k: means.map((_, i) => i + 1), upper, lower, ...scaledColumns(theory, "Sd", sds) },
        ...curves.tables,
        ...densities.tables,
      },
      plots: [...curves.plots, ...densities.plots],
      warnings: [],
      labels: {
        summary: {
          k: { title: "Clusters k" },
          upper: { title: "Mean h(k) by law U" },
          lower: { title: "Mean h(k) by law L" },
          simulated: { title: "Mean h(k) by simulation" },
        },
        tables: {
          curve: {
            title: "Mean and standard deviation of h(k)",
            note: "Upper is law U (Roberts), and lower is law L (Watanabe).",
          },
          quantiles: { title: "Means and quantiles of h(k)", note: "Low and high are the 2.5% and 97.5% points." },
          density: { title: `Density of h(${k})` },
          simulated: { title: `Histogram of simulated h(${k})` },
        },
      },
      methods: {
        text:
          "The AG-curve's heights were taken as order statistics of independent edges with Roberts's or Watanabe's " +
          `law (Takai 2017)${
            set ? `, and compared with ${plural(simulations, "simulation")} of uniform points in a cube` : ""
          }.`,
        references: [REFERENCES.takai],
      },
      resolved: { intensity, k },
    };
  },
});
