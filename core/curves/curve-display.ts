import { formatQuantity } from "../text/format.ts";
import { unitPower } from "../text/units.ts";
import { type CurveAxes, type CurvePlan, type CurveView, summaryFunction } from "./summary-function.ts";

export const ABOVE_IS_CLUSTERED = "Higher is more clustered, lower more regular.";
export const ABOVE_IS_REGULAR = "Higher is more regular, lower more clustered.";

export function curveAxes(plan: Pick<CurvePlan, "statistic" | "at" | "dimension">, unit?: string): CurveAxes {
  const { argument, axis, lengthPower } = summaryFunction(plan.statistic);
  return {
    x: argument === "k" ? { label: "Clusters k", log: plan.at.at(-1)! > 2000 } : { label: "Distance r", unit },
    y: { label: axis, unit: lengthPower && unitPower(unit, lengthPower(plan.dimension)) },
  };
}

/** "L (isotropic edge correction)" */
export function describeCurve({ statistic, linkage, correction }: CurvePlan): string {
  const detail = linkage ? `${linkage} linkage` : `${correction === "none" ? "no" : correction} edge correction`;
  return `${summaryFunction(statistic).phrase} (${detail})`;
}

/** A random pattern's curve, where theory has it exactly. */
export function theoryOf(plan: CurvePlan): Float64Array | undefined {
  const { theory } = summaryFunction(plan.statistic);
  return theory && plan.at.map((r) => theory(r, plan));
}

export function undefinedWarnings(plan: CurvePlan, observed: Float64Array, unit?: string): string[] {
  const { statistic, correction, at } = plan, first = at.find((r, i) => r > 0 && !Number.isFinite(observed[i]));
  if (first === undefined) return [];
  const reason = correction === "isotropic" || correction === "translation"
    ? "an edge weight is infinite there"
    : "nothing to measure from lies far enough inside the window";
  return [`${summaryFunction(statistic).title} is undefined at r = ${formatQuantity(first, unit)}: ${reason}.`];
}

/** The curve less a random pattern's, whose formula is given. */
export function centredView(formula: (dimension: number) => string): CurveView {
  return {
    name: "centred",
    heading: "centred",
    caption: "The curve less a random pattern's: above zero is clustered, below is regular.",
    axes: ({ x, y }, { dimension }) => ({ x, y: { ...y, label: `${y.label} − ${formula(dimension)}` } }),
    transform: { column: "centred", apply: (value, theory) => value - theory },
    isPreferred: true,
  };
}

export const PROBABILITY_VIEW: CurveView = {
  name: "p-p",
  heading: "P-P plot",
  caption: "The observed curve against a random pattern's, which would follow the diagonal.",
  axes: (_, { statistic }) => ({
    x: { label: `${statistic} of a random pattern` },
    y: { label: `Observed ${statistic}` },
  }),
};
