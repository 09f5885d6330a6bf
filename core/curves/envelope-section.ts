import { rejectable } from "../inference/global-envelope.ts";
import type { Chart, Layer } from "../results/plot.ts";
import { joinSections, type Section, tableSection } from "../results/section.ts";
import { formatNumber, formatPValue } from "../text/format.ts";
import { curveAxes, theoryOf } from "./curve-display.ts";
import { type BandedCurve, type CurveView, summaryFunction } from "./summary-function.ts";

export interface EnvelopeStyle {
  alpha: number;
  unit?: string;
  /** What was simulated, for legends and captions: "random patterns", "the fitted model". */
  source: string;
  /** Tables and plots are named by this and their statistic: "curve" gives `curve-L`. */
  prefix: string;
  /** Also draw the band between the least and the greatest of this many simulated curves. */
  leastToGreatest?: number;
  /** Also draw each curve's other view, such as its P-P plot, with the same band. */
  hasSecondViews?: boolean;
}

/** A curve with the p-value that it has when tested alone. */
export type TestedCurve = BandedCurve & { pValue: number };

function extremes(simulated: Float64Array[], offset: number, length: number): Record<string, Float64Array> {
  const hull = (pick: typeof Math.min) =>
    new Float64Array(length).map((_, i) => pick(...simulated.map((values) => values[offset + i])));
  return { least: hull(Math.min), greatest: hull(Math.max) };
}

/** The name that a column has in a view: `meanCentred`. */
function viewColumn(name: string, view?: CurveView): string {
  return name + (view?.transform?.column.replace(/^./, (first) => first.toUpperCase()) ?? "");
}

function envelopeChart({ plan, pValue }: TestedCurve, table: string, style: EnvelopeStyle, view?: CurveView): Chart {
  const { alpha, source, leastToGreatest } = style, { title, reading, argument } = summaryFunction(plan.statistic);
  const axes = curveAxes(plan, style.unit), on = { table, x: view && !view.transform ? "theory" : argument };
  const column = (name: string) => viewColumn(name, view), second = view?.isPreferred ? undefined : view;
  const band = (lower: string, upper: string, label: string) => ({
    mark: "band" as const,
    ...on,
    lower: column(lower),
    upper: column(upper),
    label,
  });
  const level = `${formatNumber(100 * (1 - alpha))}% global band`;
  const layers: Layer[] = [
    { ...band("lower", "upper", level), observed: column("observed"), role: "simulated" },
    ...leastToGreatest ? [band("least", "greatest", `Least to greatest of ${leastToGreatest} (not a test)`)] : [],
    { mark: "line", ...on, y: column("mean"), label: `Mean for ${source}`, role: "theory" },
    { mark: "line", ...on, y: column("observed"), label: "Observed", role: "observed" },
  ];
  const alone = Number.isNaN(pValue) ? "" : ` Tested alone, ${formatPValue(pValue)}.`;
  const wrapped = plan.correction === "periodic" ? " Distances wrap around the window's sides." : "";
  return {
    kind: "chart",
    name: (second ? `${table}-${second.name}` : table).toLowerCase(),
    title: second ? `${title}: ${second.heading}` : title,
    caption: `${second?.caption ?? reading}${wrapped} The band comes from simulations of ${source}: a curve that ` +
      `leaves it anywhere differs significantly from them.${alone}`,
    ...view ? view.axes(axes, plan) : axes,
    layers,
  };
}

/** Says so where there are too few simulations for a test at this level ever to reject. */
export function fewSimulationsWarnings(alpha: number, simulations: number): string[] {
  if (rejectable(alpha, simulations + 1) > 0) return [];
  const needed = formatNumber(Math.ceil(1 / alpha - 1e-9) - 1);
  return [`Too few simulations: at the level ${alpha} the test cannot reject with fewer than ${needed}.`];
}

/** A table and a plot for each curve of an envelope test. */
export function envelopeSection(curves: TestedCurve[], simulated: Float64Array[], style: EnvelopeStyle): Section {
  const leastToGreatest = style.leastToGreatest && Math.min(style.leastToGreatest, simulated.length);
  let offset = 0;
  const sections = curves.map((curve): Section => {
    const { plan, observed, lower, upper, mean } = curve, { title, argument, view } = summaryFunction(plan.statistic);
    const hull = leastToGreatest ? extremes(simulated.slice(0, leastToGreatest), offset, plan.at.length) : {};
    const columns = { observed, lower, upper, mean, ...hull }, name = `${style.prefix}-${plan.statistic}`;
    const theory = theoryOf(plan), shown = view?.isPreferred || style.hasSecondViews ? view : undefined;
    const transformed = Object.entries(shown?.transform ? columns : {}).map(([key, values]) => [
      viewColumn(key, shown),
      values.map((value, i) => shown!.transform!.apply(value, theory![i], plan)),
    ]);
    const table = { [argument]: plan.at, ...columns, ...theory && { theory }, ...Object.fromEntries(transformed) };
    const views = shown?.isPreferred ? [shown] : shown ? [undefined, shown] : [undefined];
    const charts = views.map((view) => envelopeChart(curve, name, { ...style, leastToGreatest }, view));
    offset += plan.at.length;
    return {
      ...tableSection(name, { title: `${title}, with the band for ${style.source}` }, table, ...charts),
      warnings: Number.isNaN(curve.pValue)
        ? [`${title} took no part in the test: at no distance has every pattern a value.`]
        : [],
    };
  });
  return joinSections({ warnings: fewSimulationsWarnings(style.alpha, simulated.length) }, ...sections);
}
