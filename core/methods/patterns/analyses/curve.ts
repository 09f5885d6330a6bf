import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { curveSetBytes, planCurves } from "../../../curves/curve-set.ts";
import { curveSettings, STATISTIC_LABELS } from "../../../curves/params.ts";
import { STATISTICS } from "../../../curves/statistics.ts";
import { summaryFunction } from "../../../curves/summary-function.ts";
import { typeIndex } from "../../../data/type-index.ts";
import type { Data } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { hasBlankParts, patternWithTrend, trendBytes, trendParams } from "../../../intensity/trend-params.ts";
import { planTrend } from "../../../intensity/trend-plan.ts";
import { countTo } from "../../../numeric/summaries.ts";
import { quote } from "../../../text/quote.ts";
import { type CurveRequest, observeCurve } from "../fit/observed-curve.ts";
import { curveReport } from "../report/curve.ts";

const typeName = z.string().optional();

/** The points with their types, and the two types that were named. One named alone stands for both. */
function patternBetween(data: Data, names: { from?: string; to?: string }) {
  if (names.from === undefined && names.to === undefined) return { whole: data.pattern() };
  const whole = data.typedPattern(),
    fields = [names.from === undefined ? "to" : "from", names.to === undefined ? "from" : "to"] as const;
  const [from, to] = fields.map((field) => typeIndex(whole, names[field]!, field));
  const fewest = Math.min(...[from, to].map((type) => whole.types.filter((own) => own === type).length));
  if (from === to && fewest < 2) {
    throw new InputError(
      `There is only one point of the type ${quote(whole.typeNames[to])}, so it has no neighbour of its own type.`,
      "to",
    );
  }
  return { whole, types: { from, to }, fewest };
}

export const curve = defineAnalysis({
  name: "curve",
  title: "Summary curve",
  description: "One summary curve of a pattern, beside that of a random pattern. It describes, and does not test.",
  needs: { data: "pattern", inputs: ["map"] },
  params: z.strictObject({
    statistic: z.enum(STATISTICS).optional().meta({
      title: "Statistic",
      description: "Which curve to take. When left out, the AG-curve; or L between types and with a trend.",
      blank: "AG-curve; L with types or a trend",
      labels: STATISTIC_LABELS,
      basic: true,
    }),
    from: typeName.meta({
      title: "From type",
      description: "For K, L, pcf and G: measure from the points of this type only.",
      widget: "type",
    }),
    to: typeName.meta({
      title: "To type",
      description: "Count only neighbours of this type. Where only one type is named, it stands for both.",
      widget: "type",
    }),
    ...trendParams,
    ...curveSettings,
    simulations: z.int().min(0).max(999).default(19).meta({
      title: "Simulations",
      description:
        "Where theory has no curve for a random pattern, the mean of this many stands in: for linkages other " +
        "than single, and with a trend for all but K, L and pcf.",
    }),
  }),
  example: { dataset: "cells.csv", params: { window: [0, 1, 0, 1], statistic: "L" } },

  prepare(data, params): CurveRequest {
    const { whole, types, fewest } = patternBetween(data, params),
      { pattern, trendPlan: pooled } = patternWithTrend(data, params, {}, whole);
    const { statistic = types || pooled ? "L" : "ag" } = params, { takesWeights, title } = summaryFunction(statistic);
    const set = planCurves(pattern, [statistic], {
      ...params,
      types,
      ranks: Float64Array.from(countTo(pattern.count - 1)),
    });
    if (types && pooled && !takesWeights) {
      throw new InputError(`${title} between types cannot allow for a trend. Choose K, L or pcf.`, "statistic");
    }
    // The rarer type limits the degree.
    const trendPlan = pooled && fewest
      ? { ...planTrend({ ...pattern, count: fewest }, pooled.degree, pooled.terms.maps), remarks: pooled.remarks }
      : pooled;
    const [{ linkage = "single" }] = set.curves,
      hasTheory = trendPlan ? takesWeights && !hasBlankParts(trendPlan) : linkage === "single";
    return { pattern, trendPlan, set, simulations: hasTheory ? 0 : params.simulations };
  },

  cost: ({ set, trendPlan, simulations }) => ({
    bytes: curveSetBytes(set) + trendBytes(trendPlan) + (200 + 8 * simulations) * set.curves[0].at.length,
    bytesPerWorker: simulations && curveSetBytes(set) + trendBytes(trendPlan),
    simulations,
    reduce: "fewer points, a smaller grid or the single linkage",
  }),

  run: async (request, _, context) => curveReport(request, await observeCurve(request, context)),
});
