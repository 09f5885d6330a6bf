import { findExcursions } from "../../export/drawing/excursions.ts";
import { formatNumber } from "../../text/format.ts";
import { curveAxes, theoryOf } from "../../curves/curve-display.ts";
import { type CurvePlan, summaryFunction } from "../../curves/summary-function.ts";
import type { Chart, Layer } from "../../results/plot.ts";
import type { DraftTable } from "../../results/result.ts";
import { type Section, tableSection } from "../../results/section.ts";
import type { Contrast, PermutationTest } from "./permutation-test.ts";
import { type Experiment, fullName } from "./replicates.ts";

/** A stretch over which one condition's mean curve is significantly above another's. */
export interface Difference {
  statistic: string;
  higher: string;
  lower: string;
  from: number;
  to: number;
}

/** One statistic's stretch of the curves that were laid end to end. */
export interface CurveSpan {
  plan: CurvePlan;
  cut(values: Float64Array): Float64Array;
}

/** With more pairs of conditions than this, only those that differ are charted. */
const MAX_CHARTED = 3;

export function spansOf(plans: CurvePlan[]): CurveSpan[] {
  let end = 0;
  return plans.map((plan) => {
    const start = end;
    end += plan.at.length;
    return { plan, cut: (values) => values.subarray(start, start + plan.at.length) };
  });
}

export function differencesOf(
  { plan: { statistic, at }, cut }: CurveSpan,
  contrast: Contrast,
  conditions: string[],
): Difference[] {
  const names = contrast.pair.map((condition) => conditions[condition]);
  return findExcursions(cut(contrast.difference), cut(contrast.lower), cut(contrast.upper)).map(
    ({ first, last, side }) => {
      const [higher, lower] = side === "above" ? names : names.toReversed();
      return { statistic, higher, lower, from: at[first], to: at[last] };
    },
  );
}

/** Each condition's mean curve, with the range of its replicates. K and L have a random pattern's curve taken off. */
export function meansSection(
  { plan, cut }: CurveSpan,
  design: Experiment,
  curves: Float64Array[],
  test: PermutationTest,
): Section {
  const { statistic, at } = plan, name = `means-${statistic}`, { title, reading, view } = summaryFunction(statistic);
  const axes = curveAxes(plan, design.replicates[0].pattern.unit),
    theory = view?.isPreferred ? theoryOf(plan) : undefined;
  const { x, y: axis } = view?.isPreferred ? view.axes(axes, plan) : axes;
  const shown = (values: Float64Array) => cut(values).map((value, i) => value - (theory?.[i] ?? 0));
  const table: DraftTable = { r: at }, bands: Layer[] = [], lines: Layer[] = [];
  design.conditions.forEach((label, index) => {
    const own = curves.filter((_, i) => design.replicates[i].condition === label).map(shown);
    const [mean, lower, upper] = ["mean", "least", "greatest"].map((column) => `${label}: ${column}`);
    const hull = (pick: typeof Math.min) => at.map((_, i) => pick(...own.map((values) => values[i])));
    Object.assign(table, { [mean]: shown(test.means[index]), [lower]: hull(Math.min), [upper]: hull(Math.max) });
    bands.push({ mark: "band", table: name, x: "r", lower, upper, label });
    lines.push({ mark: "line", table: name, x: "r", y: mean, label });
  });
  const hasBands = design.conditions.length <= MAX_CHARTED;
  const caption = `Lines are the conditions' means${
    hasBands ? ", and shading spans their replicates" : ""
  }. ${reading}`;
  const layers = hasBands ? [...bands, ...lines] : lines;
  const chart: Chart = {
    kind: "chart",
    name: name.toLowerCase(),
    title: `${title}, by condition`,
    caption,
    x,
    y: axis,
    layers,
  };
  return tableSection(name, { title: `${axis.label}, by condition`, unit: axis.unit }, table, chart);
}

/** Named by the numbers of its two conditions, counted from 1: `difference-L-1-2`. */
export function contrastSection(part: CurveSpan, design: Experiment, contrast: Contrast, alpha: number): Section {
  const { plan, cut } = part, { conditions, replicates: [{ pattern }] } = design;
  const [first, second] = contrast.pair.map((condition) => conditions[condition]);
  const name = `difference-${plan.statistic}-${contrast.pair.map((condition) => condition + 1).join("-")}`;
  const title = `${summaryFunction(plan.statistic).title}: ${first} minus ${second}`, on = { table: name, x: "r" };
  const { x, y } = curveAxes(plan, pattern.unit),
    level = `${formatNumber(100 * (1 - alpha))}% global band`;
  const chart: Chart = {
    kind: "chart",
    name: name.toLowerCase(),
    title,
    caption:
      `The band holds the differences that relabelling the replicates gives. Above it ${first} is the higher, below it ${second}.`,
    x,
    y: { ...y, label: `Difference in ${y.label}` },
    layers: [
      { mark: "band", ...on, lower: "lower", upper: "upper", observed: "observed", label: level, role: "simulated" },
      { mark: "rule", y: 0, label: "No difference", role: "theory" },
      { mark: "line", ...on, y: "observed", label: "Observed", role: "observed" },
    ],
  };
  const isCharted = conditions.length <= MAX_CHARTED || differencesOf(part, contrast, conditions).length > 0;
  const table = {
    r: plan.at,
    observed: cut(contrast.difference),
    lower: cut(contrast.lower),
    upper: cut(contrast.upper),
  };
  return tableSection(name, { title, unit: y.unit }, table, ...isCharted ? [chart] : []);
}

export function replicatesSection(
  { plan: { statistic, at }, cut }: CurveSpan,
  { replicates }: Experiment,
  curves: Float64Array[],
): Section {
  const columns = replicates.map((replicate, i) => [fullName(replicate), cut(curves[i])]);
  const label = { title: `${summaryFunction(statistic).title} of each replicate` };
  return tableSection(`curves-${statistic}`, label, { r: at, ...Object.fromEntries(columns) });
}
