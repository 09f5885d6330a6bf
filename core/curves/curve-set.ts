import type { Pattern } from "../data/types.ts";
import { SpanningTrees } from "../geometry/spanning-tree.ts";
import { createWindow, type StudyWindow } from "../geometry/window.ts";
import { dimensionOf, type WindowShape } from "../geometry/window-shape.ts";
import { sum } from "../numeric/summaries.ts";
import {
  allowedCorrections,
  curveBytes,
  type CurvePlan,
  type CurveSettings,
  type Estimator,
  familyOf,
  planCurve,
  type Statistic,
} from "./curve-plan.ts";
import { DistanceBins } from "./distance-bins.ts";
import { agglomerate } from "../geometry/linkage.ts";
import { emptySpaceEstimator, jEstimator, nearestNeighbourEstimator, shareWithin } from "./nearest-curves.ts";
import { besagEstimator, pairCorrelationEstimator, ripleyEstimator } from "./pair-curves.ts";

/** Curves that are measured together and laid end to end in one array. Plain data. */
export interface CurveSet {
  window: WindowShape;
  /** The number of points for which the defaults were chosen. A pattern that is measured may have any number. */
  count: number;
  curves: CurvePlan[];
}

function agEstimator({ at, linkage }: CurvePlan, { dimension }: StudyWindow): Estimator {
  const trees = new SpanningTrees(dimension);
  return (coordinates) => {
    const { squaredLengths, count } = linkage === "single"
      ? trees.edges(coordinates)
      : agglomerate(coordinates, dimension, linkage);
    return at.map((clusters) => clusters <= count ? Math.sqrt(squaredLengths[count - clusters]) : NaN);
  };
}

function muEstimator({ at }: CurvePlan, { dimension }: StudyWindow): Estimator {
  const trees = new SpanningTrees(dimension), bins = new DistanceBins(at);
  return (coordinates) => shareWithin(bins, trees.edges(coordinates).lengths());
}

const ESTIMATORS: Record<Statistic, (plan: CurvePlan, window: StudyWindow) => Estimator> = {
  ag: agEstimator,
  mu: muEstimator,
  G: nearestNeighbourEstimator,
  F: emptySpaceEstimator,
  J: jEstimator,
  K: ripleyEstimator,
  L: besagEstimator,
  pcf: pairCorrelationEstimator,
};

/** A correction goes to the statistics that can have it, and is refused where none can. */
export function planCurves(
  { window: shape, count }: Pick<Pattern, "window" | "count">,
  statistics: readonly Statistic[],
  settings: CurveSettings = {},
): CurveSet {
  const window = createWindow(shape), { correction } = settings;
  const canHave = (statistic: Statistic) => allowedCorrections(statistic, window).includes(correction ?? "none");
  // A refusal should list the corrections of the statistic that has the most.
  const [widest] = ["pairs", "nearest", "tree"].flatMap((family) =>
    statistics.filter((name) => familyOf(name) === family)
  );
  const curves = [...new Set(statistics)].map((statistic) => {
    const isAsked = canHave(statistic) || statistic === widest;
    return planCurve(statistic, window, count, { ...settings, correction: isAsked ? correction : undefined });
  });
  return { window: shape, count, curves };
}

export function curveSetLength({ curves }: CurveSet): number {
  return sum(curves.map(({ at }) => at.length));
}

/** The memory that measuring a pattern takes. */
export function curveSetBytes({ window, count, curves }: CurveSet): number {
  return sum(curves.map((plan) => curveBytes(plan, count, dimensionOf(window))));
}

/** Measures one pattern after another, reusing its buffers. With fewer than two points every curve is undefined. */
export function curveSetEstimator(set: CurveSet): Estimator {
  const window = createWindow(set.window), length = curveSetLength(set);
  const estimators = set.curves.map((plan) => ESTIMATORS[plan.statistic](plan, window));
  return (coordinates) => {
    if (coordinates.length < 2 * window.dimension) return new Float64Array(length).fill(NaN);
    if (estimators.length === 1) return estimators[0](coordinates);
    const values = new Float64Array(length);
    let offset = 0;
    for (const estimate of estimators) {
      const curve = estimate(coordinates);
      values.set(curve, offset);
      offset += curve.length;
    }
    return values;
  };
}
