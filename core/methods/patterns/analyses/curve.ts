import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { curveSetBytes, curveSetEstimator, planCurves } from "../../../curves/curve-set.ts";
import { simulateCurves } from "../../../curves/envelope-test.ts";
import { curveSettings, STATISTIC_LABELS } from "../../../curves/params.ts";
import { STATISTICS } from "../../../curves/statistics.ts";
import { countTo } from "../../../numeric/summaries.ts";
import { uniformNull } from "../../../simulation/null-model.ts";
import { curveReport } from "../report/curve.ts";

export const curve = defineAnalysis({
  name: "curve",
  title: "Summary curve",
  description: "One summary curve of a pattern, beside that of a random pattern. It describes, and does not test.",
  needs: { data: "pattern" },
  params: z.strictObject({
    statistic: z.enum(STATISTICS).default("ag").meta({
      title: "Statistic",
      description: "Which curve to take.",
      labels: STATISTIC_LABELS,
      basic: true,
    }),
    ...curveSettings,
    simulations: z.int().min(0).max(999).default(19).meta({
      title: "Simulations",
      description: "Linkages other than single have no theory, so the mean of this many random patterns stands in.",
    }),
  }),
  example: { dataset: "cells.csv", params: { window: [0, 1, 0, 1], statistic: "L" } },

  prepare(data, params) {
    const pattern = data.pattern(), ranks = Float64Array.from(countTo(pattern.count - 1));
    const set = planCurves(pattern, [params.statistic], { ...params, ranks }), [{ linkage = "single" }] = set.curves;
    return { pattern, set, simulations: linkage === "single" ? 0 : params.simulations };
  },

  cost: ({ set, simulations }) => ({
    bytes: curveSetBytes(set) + (200 + 8 * simulations) * set.curves[0].at.length,
    bytesPerWorker: simulations && curveSetBytes(set),
    simulations,
    reduce: "fewer points, a smaller grid or the single linkage",
  }),

  async run({ pattern, set, simulations }, _, context) {
    context.progress({ stage: "Measuring the pattern" });
    const observed = curveSetEstimator(set)(pattern), nullModel = uniformNull({ count: pattern.count });
    const stage = `Simulating ${nullModel.source}`;
    const simulated = await context.map(simulateCurves, { set, nullModel }, simulations, { stage });
    return curveReport(pattern, set.curves[0], observed, simulated);
  },
});
