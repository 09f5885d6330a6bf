import type { Futility } from "../../../analysis/analysis.ts";
import type { CurveSet } from "../../../curves/curve-set.ts";
import { type EnvelopeTest, envelopeTest, verdictOf } from "../../../curves/envelope-test.ts";
import type { CurveSettings } from "../../../curves/summary-function.ts";
import { whyUndecided } from "../../../curves/undecided.ts";
import type { Pattern } from "../../../data/types.ts";
import type { Explained } from "../../../inference/explanations.ts";
import { type FittedTrend, fitTrend } from "../../../intensity/trend.ts";
import type { TrendPlan } from "../../../intensity/trend-plan.ts";
import type { Context } from "../../../tasks/context.ts";
import { explainVerdict, nullModelFor, type PatternRetest } from "./second-tests.ts";

export interface ClassifyPlan {
  pattern: Pattern;
  trendPlan?: TrendPlan;
  set: CurveSet;
  /** Those from which `set` was planned. */
  settings: CurveSettings;
  simulations: number;
  maxSimulations: number;
  alpha: number;
  leastToGreatest?: number;
  explain: boolean;
}

export interface Classification extends Explained<PatternRetest> {
  test: EnvelopeTest;
  /** The one that was asked for. */
  trend?: FittedTrend;
  undecided?: Futility;
}

export async function classifyPattern(plan: ClassifyPlan, context: Context): Promise<Classification> {
  const { pattern, trendPlan, set, simulations, maxSimulations, alpha, leastToGreatest } = plan, { unit } = pattern;
  context.allot(plan.explain ? 0.85 : 1);
  if (trendPlan) context.progress({ stage: "Fitting the trend" });
  const trend = trendPlan && fitTrend(trendPlan, pattern.coordinates), nullModel = nullModelFor({ pattern, trend });
  const style = { alpha, unit, prefix: "curve", leastToGreatest, hasSecondViews: !trend };
  const test = await envelopeTest({ coordinates: pattern.coordinates }, {
    set,
    nullModel,
    simulations,
    maxSimulations,
    ...style,
  }, context);
  const verdict = verdictOf(test), undecided = whyUndecided(set, test, alpha, unit);
  context.allot(0.15);
  const isExplained = plan.explain && verdict !== "random" && !undecided;
  return {
    test,
    trend,
    undecided,
    ...isExplained ? await explainVerdict(plan, trend, test, context) : { tried: [] },
  };
}
