import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { alpha, MAX_SIMULATIONS } from "../../../analysis/shared-params.ts";
import { curveSetBytes, curveSetLength, planCurves } from "../../../curves/curve-set.ts";
import { envelopeTest } from "../../../curves/envelope-test.ts";
import { curveSettings, statistics } from "../../../curves/params.ts";
import { uniformNull } from "../../../simulation/null-model.ts";
import { classifyReport } from "../report/classify.ts";

/** The thesis draws its band from this many simulations. */
const THESIS_SIMULATIONS = 100;

export const classify = defineAnalysis({
  name: "classify",
  title: "Random, regular or clustered?",
  description:
    "Tests a pattern against simulated random ones in the same window, and shows at which distances it differs.",
  needs: { data: "pattern" },
  params: z.strictObject({
    statistics,
    simulations: z.int().min(1).max(MAX_SIMULATIONS).default(999).meta({
      title: "Simulations",
      description: "How many random patterns to compare with. With 999, the least possible p-value is 0.001.",
      basic: true,
    }),
    alpha,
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

  prepare(data, params) {
    const pattern = data.pattern({ minimum: 3 });
    return { pattern, set: planCurves(pattern, params.statistics, params) };
  },

  cost: ({ set }, { simulations }) => ({
    bytes: curveSetBytes(set) + simulations * (200 + 16 * curveSetLength(set)),
    bytesPerWorker: curveSetBytes(set),
    simulations,
    reduce: "fewer simulations, statistics or points",
  }),

  async run({ pattern, set }, { simulations, alpha, leastToGreatest: drawsExtremes }, context) {
    const { count, unit } = pattern, leastToGreatest = drawsExtremes ? THESIS_SIMULATIONS : undefined;
    const options = {
      set,
      nullModel: uniformNull({ count }),
      simulations,
      alpha,
      unit,
      prefix: "curve",
      leastToGreatest,
    };
    return classifyReport(pattern, await envelopeTest(pattern, options, context), options);
  },
});
