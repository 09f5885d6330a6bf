import { curveAxes, describeCurve, theoryOf } from "../../../curves/curve-display.ts";
import { roundingWarnings } from "../../../curves/rounding.ts";
import { type CurvePlan, summaryFunction } from "../../../curves/summary-function.ts";
import { createWindow } from "../../../geometry/window.ts";
import { trendFigure } from "../../../intensity/intensity-map.ts";
import { trendSettings } from "../../../intensity/trend-params.ts";
import { describeTrend, trendClause } from "../../../intensity/trend-wording.ts";
import { meanCurve } from "../../../numeric/summaries.ts";
import type { Chart, Layer } from "../../../results/plot.ts";
import { REFERENCES } from "../../../results/references.ts";
import { joinSections, type Report, type Section, tableSection } from "../../../results/section.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { quote } from "../../../text/quote.ts";
import type { CurveRequest, ObservedCurve } from "../fit/observed-curve.ts";
import { patternValues } from "./pattern-values.ts";
import { pointsFigure } from "../../../intensity/intensity-map.ts";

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
  const plots: Chart[] = [{
    kind: "chart",
    name: "curve",
    title,
    caption: reading,
    rank: view?.isPreferred && expected.theory ? undefined : "lead",
    ...axes,
    layers,
  }];
  if (view && expected.theory) {
    const { name, heading, caption, transform } = view, { theory } = expected;
    if (transform) columns[transform.column] = observed.map((value, i) => transform.apply(value, theory[i], plan));
    const layers: Layer[] = transform
      ? [{ mark: "rule", y: transform.apply(theory[0], theory[0], plan), ...LABELS.theory }, line(transform.column)]
      : [line("theory", "theory"), line("observed", "theory")];
    plots.push({
      kind: "chart",
      name,
      title: `${title}: ${heading}`,
      caption,
      rank: view.isPreferred ? "lead" : undefined,
      ...view.axes(axes, plan),
      layers,
    });
  }
  return tableSection("curve", { title }, columns, ...plots);
}

/** How a curve lies against a random pattern's, where one side means one thing all along it. */
function comparison(
  { statistic, types }: CurvePlan,
  observed: Float64Array,
  theory?: Float64Array,
): string | undefined {
  const { above, shareShorter, directionUpTo } = summaryFunction(statistic);
  if (!theory || shareShorter || directionUpTo) return undefined;
  const gaps = observed.map((value, i) => value - theory[i]).filter(Number.isFinite);
  const balance = gaps.reduce((total, gap) => total + gap, 0) / gaps.reduce((total, gap) => total + Math.abs(gap), 0);
  if (!(Math.abs(balance) > 0.8)) return Number.isNaN(balance) ? undefined : "lies on both sides of a random pattern's";
  const isClustered = balance > 0 === (above === "clustered"), isBetween = types && types.from !== types.to;
  const meaning = isBetween
    ? `types that keep ${isClustered ? "together" : "apart"}`
    : `${isClustered ? "clustered" : "regular"} points`;
  return `lies mostly ${balance > 0 ? "above" : "below"} a random pattern's, as for ${meaning}`;
}

function trendSection({ pattern, trendPlan, set }: CurveRequest, { trend, isWeighted }: ObservedCurve): Section {
  if (!trend) return {};
  const isBetween = set.curves[0].types,
    fitted = `${isBetween ? "Each type's" : "The"} intensity was fitted as ${describeTrend(trend, trendPlan)}`;
  const allowance = isWeighted
    ? "Points count for less where it is dense, so the curve shows what is left."
    : "The random patterns have the same trend.";
  return joinSections(
    {
      findings: [
        isBetween
          ? "Each type is weighted by its own trend, so the curve shows what is left."
          : `${trendClause(trend)}. ${allowance}`,
      ],
      values: {
        trend: {
          title: "Degree of the trend",
          value: trend.degree,
          key: true,
          note: "Of its polynomial in x and y: 0 is none, and 1 a steady slope.",
        },
      },
      methods: [
        isWeighted
          ? `${fitted}, and each point weighted by its reciprocal (Baddeley, Møller and Waagepetersen 2000).`
          : `${fitted}.`,
      ],
      references: isWeighted ? [REFERENCES.weightedK] : [],
    },
    trendPlan?.remarks,
    !isBetween && trendFigure(pattern, trend),
  );
}

export function curveReport(request: CurveRequest, curve: ObservedCurve): Report {
  const { pattern, set: { curves: [plan] } } = request, { observed, simulated, trend, isWeighted } = curve;
  const { count, unit, typeNames = [] } = pattern, { statistic, correction, grid, bandwidth, types } = plan;
  const { title, argument, family: { source }, approximations, warnings } = summaryFunction(statistic);
  // The laws are those of an even density.
  const hasLaws = !trend || isWeighted,
    theory = simulated.length > 0 ? meanCurve(simulated) : hasLaws ? theoryOf(plan) : undefined;
  const expected = theory ? { theory } : hasLaws && approximations?.(plan, count) || {},
    lie = comparison(plan, observed, theory);
  const [from, to] = types ? [typeNames[types.from], typeNames[types.to]] : ["", ""];
  const subject = (types ? `from ${quote(from)} to ${quote(to)}` : `of ${plural(count, "point")}`) +
    (trend ? ", allowing for the trend," : "");
  const section: Section = {
    values: patternValues(pattern),
    ...curveFigures(plan, observed, expected, unit),
    warnings: [...warnings(plan, observed, createWindow(pattern.window), unit), ...roundingWarnings(pattern)],
    nextSteps: types
      ? from === to ? [] : [{ title: "Test these two types", analysis: "compare-types", params: { from, to } }]
      : [{
        title: "Test it against chance",
        analysis: "classify",
        params: request.trendPlan && trendSettings(request.trendPlan),
      }],
    methods: [
      `The pattern of ${formatNumber(count)} points was summarised by ` +
      `${describeCurve(plan)}${types ? ` from the type ${quote(from)} to the type ${quote(to)}` : ""}, following ` +
      `${source.text}.`,
      ...simulated.length > 0
        ? [`A random pattern's curve is the mean of ${plural(simulated.length, "simulation")}.`]
        : [],
    ],
    references: source.references,
  };
  return {
    headline: `${title} ${subject} ${lie ?? `is drawn at ${plural(plan.at.length, "value")} of ${argument}`}. This ` +
      "is no test.",
    ...joinSections(section, trendSection(request, curve), pointsFigure(pattern)),
    resolved: { statistic, correction, ...grid && { grid }, ...bandwidth && { bandwidth } },
  };
}
