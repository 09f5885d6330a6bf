import { z } from "zod";
import { defineAnalysis } from "../../analysis/analysis.ts";
import { alpha } from "../../analysis/shared-params.ts";
import { tooFewSimulations } from "../../curves/undecided.ts";
import { patternWithTrend, trendBytes, trendParams } from "../../intensity/trend-params.ts";
import { inferTrend, type TrendRequest } from "./trend-inference.ts";
import { trendReport } from "./trend-report.ts";

const USUAL_BOOTSTRAP = 199;
/** How far a borderline test goes, unless the number of simulations was set. */
const BORDERLINE_BOOTSTRAP = 3199;

export const trendAnalysis = defineAnalysis({
  name: "fit-trend",
  title: "Trend and maps",
  description: "How the density changes across the window and with maps such as elevation or the distance to rivers, " +
    "with errors that allow for clustering.",
  needs: { data: "pattern", inputs: ["map"] },
  params: z.strictObject({
    ...trendParams,
    trend: trendParams.trend.meta({
      ...trendParams.trend.meta(),
      description:
        "The degree of a smooth surface in x and y, from 0 to 4, or auto to choose it from the data. 1 is a " +
        "steady slope, and 2 allows one hill or hollow. When left out, 0 if there are maps, and auto if not.",
      blank: "None with maps; else from the data",
      basic: true,
    }),
    bootstrap: z.int().min(0).max(100_000).optional().meta({
      title: "Simulations",
      description:
        "Patterns to simulate for the errors and for the test of the surface. When left out, 199, and more " +
        "where that test is borderline. 0 gives the estimates alone.",
      blank: "199, or more if borderline",
    }),
    alpha: alpha.meta({
      ...alpha.meta(),
      description: "How often a trend or a map with no effect may be said to have one.",
    }),
  }),
  example: { dataset: "japanese-pines-204.csv", params: { window: [0, 10, 0, 10], trend: 1, bootstrap: 19 } },
  question: {
    text: "What makes some places denser?",
    answer: "Whether density follows a slope or your maps, and how strongly.",
    sketch: "trend",
    example: {
      name: "simulated seedlings on a hillside",
      dataset: "seedlings",
      inputs: ["bei-elevation", "bei-slope"],
    },
  },

  prepare(data, { trend, leaveOutBlank, bootstrap, alpha }): TrendRequest {
    const degree = trend ?? (data.maps().length > 0 ? 0 : "auto");
    const { pattern, trendPlan } = patternWithTrend(data, { trend: degree, leaveOutBlank }, { minimum: 3 });
    return {
      pattern,
      plan: trendPlan!,
      bootstrap: bootstrap ?? USUAL_BOOTSTRAP,
      maxBootstrap: bootstrap ?? BORDERLINE_BOOTSTRAP,
      alpha,
    };
  },

  futility({ plan, bootstrap, alpha }) {
    const cause = bootstrap > 0 && plan.degree !== 0 ? tooFewSimulations(bootstrap, alpha) : undefined;
    return cause && { ...cause, field: "bootstrap" };
  },

  cost: ({ pattern, plan, bootstrap }) => ({
    bytes: 40 * pattern.count + 2 * trendBytes(plan) + 5e6,
    bytesPerWorker: bootstrap && 2 * trendBytes(plan),
    simulations: bootstrap * (plan.degree === 0 ? 1 : 2),
    reduce: "fewer simulations, coarser maps or a lower degree",
  }),

  async run(request, _, context) {
    const inference = await inferTrend(request, context), { plan, bootstrap } = request;
    context.progress({ stage: "Drawing the maps" });
    // A test that may go on is repeated by leaving the number out again.
    return {
      ...trendReport(request, inference),
      resolved: { trend: plan.degree, ...!inference.test && { bootstrap } },
    };
  },
});
