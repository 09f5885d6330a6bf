import { type CurveSet, curveSetEstimator } from "../../../curves/curve-set.ts";
import { simulateCurves } from "../../../curves/envelope-test.ts";
import { summaryFunction, type TypePair } from "../../../curves/summary-function.ts";
import type { Pattern } from "../../../data/types.ts";
import { coordinatesWhere } from "../../../geometry/point-set.ts";
import { type FittedTrend, fitTrend, trendWeights } from "../../../intensity/trend.ts";
import { trendNull } from "../../../simulation/trend-null.ts";
import type { TrendPlan } from "../../../intensity/trend-plan.ts";
import { uniformNull } from "../../../simulation/null-model.ts";
import type { Context } from "../../../tasks/context.ts";

export interface CurveRequest {
  pattern: Pattern;
  trendPlan?: TrendPlan;
  /** Of one curve. */
  set: CurveSet;
  /** How many random patterns stand in for a theory. */
  simulations: number;
}

export interface ObservedCurve {
  observed: Float64Array;
  simulated: Float64Array[];
  /** Between types, that of the type to which distances are taken. */
  trend?: FittedTrend;
  isWeighted: boolean;
}

/** Each of the two types has a trend of its own. Points of other types keep a weight that nothing reads. */
function weighByType({ coordinates, types }: Pattern, { from, to }: TypePair, plan: TrendPlan) {
  const trends = [from, to].map((type) => fitTrend(plan, coordinatesWhere(coordinates, 2, (i) => types![i] === type)));
  const [ofFrom, ofTo] = trends.map((trend) => trendWeights(trend, coordinates));
  return { trend: trends[1], weights: ofTo.map((weight, i) => types![i] === from ? ofFrom[i] : weight) };
}

function weigh(pattern: Pattern, plan: TrendPlan, pair?: TypePair): { trend: FittedTrend; weights: Float64Array } {
  if (pair) return weighByType(pattern, pair, plan);
  const trend = fitTrend(plan, pattern.coordinates);
  return { trend, weights: trendWeights(trend, pattern.coordinates) };
}

export async function observeCurve(
  { pattern, trendPlan, set, simulations }: CurveRequest,
  context: Context,
): Promise<ObservedCurve> {
  const [plan] = set.curves, { coordinates, types, count } = pattern;
  context.progress({ stage: "Measuring the pattern" });
  const { trend, weights } = trendPlan ? weigh(pattern, trendPlan, plan.types) : {};
  const isWeighted = !!trend && !!summaryFunction(plan.statistic).takesWeights;
  const observed = curveSetEstimator(set)({ coordinates, types, weights });
  const nullModel = trend ? trendNull({ trend, count, isWeighted }) : uniformNull({ count });
  const input = { set: { ...set, curves: [{ ...plan, types: undefined }] }, nullModel };
  const simulated = await context.map(simulateCurves, input, simulations, { stage: `Simulating ${nullModel.source}` });
  return { observed, simulated, trend, isWeighted };
}
