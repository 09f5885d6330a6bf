import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { alpha, explain, MAX_SIMULATIONS } from "../../../analysis/shared-params.ts";
import { curveSetBytes, curveSetLength, planCurves } from "../../../curves/curve-set.ts";
import { curveSettings, statistics } from "../../../curves/params.ts";
import { foreseeUndecided } from "../../../curves/undecided.ts";
import { patternWithTrend, trendBytes, trendParams } from "../../../intensity/trend-params.ts";
import { classifyPattern, type ClassifyPlan } from "../fit/classification.ts";
import { FEWEST_CLASSIFIED } from "../fit/second-tests.ts";
import { classifyReport } from "../report/classify.ts";

const USUAL_SIMULATIONS = 999;
/** How far a borderline test goes, unless the number of simulations was set. */
const BORDERLINE_SIMULATIONS = 3999;

/** The thesis draws its band from this many simulations. */
const THESIS_SIMULATIONS = 100;

export const classify = defineAnalysis({
  name: "classify",
  title: "Random, regular or clustered?",
  description:
    "Tests a pattern against simulated random ones in the same window, and shows at which distances it differs.",
  needs: { data: "pattern", inputs: ["map"] },
  params: z.strictObject({
    statistics,
    simulations: z.int().min(1).max(MAX_SIMULATIONS).optional().meta({
      title: "Simulations",
      description: "How many random patterns to compare with. When left out, 999, with which the least possible " +
        "p-value is 0.001; and 3,999 where the p-value proves to be near the level.",
      blank: "999, or more if borderline",
      basic: true,
    }),
    alpha,
    ...trendParams,
    explain,
    ...curveSettings,
    leastToGreatest: z.boolean().default(false).meta({
      title: "Least-to-greatest band",
      description: "Also draw the thesis's band between the least and greatest of 100 simulations. It is not a test.",
    }),
  }),
  example: { dataset: "redwood.csv", params: { window: [0, 1, -1, 0], simulations: 39 } },
  question: {
    text: "Is my pattern random?",
    answer: "Random, regular or clustered, and at which distances.",
    sketch: "random",
    example: { name: "redwood seedlings", dataset: "redwood" },
  },

  prepare(data, params): ClassifyPlan {
    const { pattern, trendPlan } = patternWithTrend(data, params, { minimum: FEWEST_CLASSIFIED });
    const { alpha, explain, linkage, correction, r, grid, bandwidth } = params,
      settings = { linkage, correction, r, grid, bandwidth };
    return {
      pattern,
      trendPlan,
      set: planCurves(pattern, params.statistics, settings),
      settings,
      simulations: params.simulations ?? USUAL_SIMULATIONS,
      maxSimulations: params.simulations ?? BORDERLINE_SIMULATIONS,
      alpha,
      leastToGreatest: params.leastToGreatest ? THESIS_SIMULATIONS : undefined,
      explain,
    };
  },

  futility: ({ set, simulations, alpha, pattern }) => foreseeUndecided(set, simulations, alpha, pattern.unit),

  cost: ({ set, trendPlan, simulations, maxSimulations }) => ({
    bytes: curveSetBytes(set) + trendBytes(trendPlan) + maxSimulations * (200 + 16 * curveSetLength(set)),
    bytesPerWorker: curveSetBytes(set) + trendBytes(trendPlan),
    simulations,
    reduce: "fewer simulations, statistics or points",
  }),

  async run(plan, _, context) {
    const outcome = await classifyPattern(plan, context), { simulations } = plan;
    // A test that went on is repeated by leaving the number out again.
    return {
      ...classifyReport(plan, outcome),
      resolved: outcome.test.simulations === simulations ? { simulations } : {},
    };
  },
});
