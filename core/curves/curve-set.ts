import type { Pattern } from "../data/types.ts";
import { InputError } from "../errors.ts";
import { createWindow, type StudyWindow } from "../geometry/window.ts";
import type { WindowShape } from "../geometry/window-shape.ts";
import { sum } from "../numeric/summaries.ts";
import { listWords } from "../text/format.ts";
import { STATISTICS } from "./statistics.ts";
import {
  type Correction,
  type CurvePlan,
  type CurveSettings,
  type Estimator,
  summaryFunction,
} from "./summary-function.ts";

/** Curves that are measured together and laid end to end in one array. Plain data. */
export interface CurveSet {
  window: WindowShape;
  /** The number of points for which the defaults were chosen. A pattern that is measured may have any number. */
  count: number;
  curves: CurvePlan[];
}

function refuseCorrection(statistic: string, wanted: Correction, allowed: Correction[], window: StudyWindow): never {
  const place = window.shape.kind === "box" ? `${window.dimension}-dimensional box` : window.shape.kind;
  throw new InputError(
    `${statistic} cannot have the ${wanted} correction in a ${place}. It can have ${listWords(allowed, "or")}.`,
    "correction",
  );
}

/** A correction goes to the statistics that can have it, and is refused where none can. */
export function planCurves(
  { window: shape, count, types: labels }: Pick<Pattern, "window" | "count" | "types">,
  statistics: readonly string[],
  settings: CurveSettings = {},
): CurveSet {
  const window = createWindow(shape), { dimension, volume } = window, wanted = settings.correction;
  const allowed = (statistic: string) => summaryFunction(statistic).family.corrections(window);
  const [widest] = statistics.toSorted((a, b) => allowed(b).length - allowed(a).length);
  if (wanted && !allowed(widest).includes(wanted)) refuseCorrection(widest, wanted, allowed(widest), window);
  const { types } = settings;
  const targets = types && labels ? labels.reduce((total, type) => total + Number(type === types.to), 0) : count;
  const curves = [...new Set(statistics)].map((statistic): CurvePlan => {
    const { family, plan, takesTypes, title } = summaryFunction(statistic);
    if (types && !takesTypes) {
      const able = listWords(STATISTICS.filter((name) => summaryFunction(name).takesTypes), "or");
      throw new InputError(`${title} cannot be taken from one type to another. Choose ${able}.`, "statistic");
    }
    const correction = wanted && allowed(statistic).includes(wanted) ? wanted : family.defaultCorrection(window);
    return { statistic, correction, dimension, intensity: targets / volume, types, ...plan(window, targets, settings) };
  });
  return { window: shape, count, curves };
}

export function curveSetLength({ curves }: CurveSet): number {
  return sum(curves.map(({ at }) => at.length));
}

/** The memory that measuring a pattern takes. */
export function curveSetBytes({ count, curves }: CurveSet): number {
  const own = (plan: CurvePlan) => summaryFunction(plan.statistic).family.bytes(plan, count);
  return sum(curves.map((plan) => own(plan) + 24 * count * plan.dimension));
}

/** Measures one pattern after another, reusing its buffers. With fewer than two points every curve is undefined. */
export function curveSetEstimator(set: CurveSet): Estimator {
  const window = createWindow(set.window), length = curveSetLength(set);
  const estimators = set.curves.map((plan) => summaryFunction(plan.statistic).estimator(plan, window));
  return (points) => {
    if (points.coordinates.length < 2 * window.dimension) return new Float64Array(length).fill(NaN);
    if (estimators.length === 1) return estimators[0](points);
    const values = new Float64Array(length);
    let offset = 0;
    for (const estimate of estimators) {
      const curve = estimate(points);
      values.set(curve, offset);
      offset += curve.length;
    }
    return values;
  };
}
