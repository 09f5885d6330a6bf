import { curveAxes, describeCurve, theoryOf } from "../../../curves/curve-display.ts";
import { roundingWarnings } from "../../../curves/rounding.ts";
import { type CurvePlan, summaryFunction } from "../../../curves/summary-function.ts";
import type { Pattern } from "../../../data/types.ts";
import { createWindow } from "../../../geometry/window.ts";
import { meanCurve } from "../../../numeric/summaries.ts";
import type { Chart, Layer } from "../../../results/plot.ts";
import { type Report, type Section, tableSection } from "../../../results/section.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { patternValues } from "./pattern-values.ts";

type Columns = Record<string, Float64Array>;

const LABELS: Record<string, Pick<Layer, "label" | "role">> = {
  observed: { label: "Observed", role: "observed" },
  theory: { label: "Random pattern", role: "theory" },
  roberts: { label: "Random, by Roberts's law" },
  watanabe: { label: "Random, by Watanabe's law" },
};

/** The table `curve`, with a plot of it and of the other view that its statistic has. */
function curveFigures(plan: CurvePlan, observed: Float64Array, expected: Columns, unit?: string): Section {
  const { title, reading, argument, view } = summaryFunction(plan.statistic), axes = curveAxes(plan, unit);
  const columns: Columns = { [argument]: plan.at, observed, ...expected };
  const line = (y: string, x: string = argument): Layer => ({
    mark: "line",
    table: "curve",
    x,
    y,
    ...LABELS[y] ?? LABELS.observed,
  });
  const layers = [...Object.keys(expected), "observed"].map((column) => line(column));
  const plots: Chart[] = [{ kind: "chart", name: "curve", title, caption: reading, ...axes, layers }];
  if (view) {
    const { name, heading, caption, transform } = view, { theory } = expected;
    if (transform) columns[transform.column] = observed.map((value, i) => transform.apply(value, theory[i], plan));
    const layers: Layer[] = transform
      ? [{ mark: "rule", y: transform.apply(theory[0], theory[0], plan), ...LABELS.theory }, line(transform.column)]
      : [line("theory", "theory"), line("observed", "theory")];
    plots.push({ kind: "chart", name, title: `${title}: ${heading}`, caption, ...view.axes(axes, plan), layers });
  }
  return tableSection("curve", { title }, columns, ...plots);
}

/** Where theory has nothing to offer, the mean of `simulated` stands in for it. */
export function curveReport(
  pattern: Pattern,
  plan: CurvePlan,
  observed: Float64Array,
  simulated: Float64Array[],
): Report {
  const { count, unit } = pattern, { correction, grid, bandwidth } = plan;
  const { title, argument, family: { source }, approximations, warnings } = summaryFunction(plan.statistic);
  const theory = simulated.length > 0 ? meanCurve(simulated) : theoryOf(plan);
  return {
    headline: `${title} of ${plural(count, "point")}, at ${plural(plan.at.length, "value")} of ${argument}.`,
    values: patternValues(pattern),
    ...curveFigures(plan, observed, theory ? { theory } : approximations?.(plan, count) ?? {}, unit),
    warnings: [...warnings(plan, observed, createWindow(pattern.window), unit), ...roundingWarnings(pattern)],
    methods: [
      `The pattern of ${formatNumber(count)} points was summarised by ${
        describeCurve(plan)
      }, following ${source.text}.`,
      ...simulated.length > 0
        ? [`A random pattern's curve is the mean of ${plural(simulated.length, "simulation")}.`]
        : [],
    ],
    references: source.references,
    resolved: { correction, ...grid && { grid }, ...bandwidth && { bandwidth } },
  };
}
