import { findExcursions } from "../../export/drawing/excursions.ts";
import { meanCurve } from "../../numeric/summaries.ts";
import type { Chart, Layer } from "../../results/plot.ts";
import type { DraftTable } from "../../results/result.ts";
import { joinSections, type Section, tableSection } from "../../results/section.ts";
import { formatNumber } from "../../text/format.ts";
import type { Measure, MeasureSpan, ReplicatedStudy } from "./measure.ts";
import type { Contrast, PermutationTest } from "./permutation-test.ts";
import { fullName } from "./replicates.ts";
import type { Allocation } from "./subjects.ts";

export interface Comparison {
  study: ReplicatedStudy;
  allocation: Allocation;
  /** For each replicate, its measures end to end; and the same for each unit of the allocation. */
  curves: Float64Array[];
  unitCurves: Float64Array[];
  test: PermutationTest;
  alpha: number;
}

/** A stretch over which one condition's mean is significantly above another's. */
export interface Difference {
  measure: Measure;
  higher: string;
  lower: string;
  /** Its ends, and the share of the measure's arguments that it covers. A single number has no ends. */
  from?: number;
  to?: number;
  share: number;
  /** Where it is clearest: the argument, the difference, and the interval that the band gives that. */
  peak: { at?: number; size: number; interval: [number, number] };
}

/** With more conditions than this, only the pairs that differ are charted. */
const MAX_CHARTED = 3;

export function differencesOf({ measure, cut }: MeasureSpan, contrast: Contrast, conditions: string[]): Difference[] {
  const names = contrast.pair.map((condition) => conditions[condition]), at = measure.argument?.values;
  const [observed, low, high] = [contrast.difference, contrast.lower, contrast.upper].map(cut);
  return findExcursions(observed, low, high).map(({ first, last, side }) => {
    const [higher, lower] = side === "above" ? names : names.toReversed(), sign = side === "above" ? 1 : -1;
    const clarity = observed.subarray(first, last + 1).map((value, i) =>
      sign * value / (high[first + i] - low[first + i])
    );
    const best = first + Math.max(0, clarity.indexOf(Math.max(...clarity)));
    const ends = [high, low].map((band) => sign * (observed[best] - band[best]));
    const peak = {
      at: at?.[best],
      size: sign * observed[best],
      interval: [Math.min(...ends), Math.max(...ends)] as [number, number],
    };
    return {
      measure,
      higher,
      lower,
      from: at?.[first],
      to: at?.[last],
      share: (last - first + 1) / observed.length,
      peak,
    };
  });
}

function unitNoun({ allocation }: Comparison): string {
  return allocation.subjects ? "subject" : "replicate";
}

/** For each condition, its units' values of a measure, less any theory. */
function valuesByCondition(
  { measure, cut }: MeasureSpan,
  { study, allocation, unitCurves }: Comparison,
): Float64Array[][] {
  const shown = unitCurves.map((values) => cut(values).map((value, i) => value - (measure.centred?.theory[i] ?? 0)));
  return study.experiment.conditions.map((_, index) => shown.filter((_, unit) => allocation.labels[unit] === index));
}

/** Each condition's mean curve, with the range of its units. */
function meansSection(span: MeasureSpan, comparison: Comparison): Section {
  const { title, reading, argument, axes, centred } = span.measure, { conditions } = comparison.study.experiment;
  const name = `means-${span.measure.name}`,
    { x, y } = centred?.axes ?? axes,
    on = { table: name, x: argument!.column };
  const table: DraftTable = { [on.x]: argument!.values }, bands: Layer[] = [], lines: Layer[] = [];
  valuesByCondition(span, comparison).forEach((own, index) => {
    const label = conditions[index],
      [mean, lower, upper] = ["mean", "least", "greatest"].map((column) => `${label}: ${column}`);
    const hull = (pick: typeof Math.min) => own[0].map((_, i) => pick(...own.map((values) => values[i])));
    Object.assign(table, { [mean]: meanCurve(own), [lower]: hull(Math.min), [upper]: hull(Math.max) });
    bands.push({ mark: "band", ...on, lower, upper, label });
    lines.push({ mark: "line", ...on, y: mean, label });
  });
  const hasBands = conditions.length <= MAX_CHARTED, shading = `, and shading spans their ${unitNoun(comparison)}s`;
  return tableSection(name, { title: `${y.label}, by condition`, unit: y.unit }, table, {
    kind: "chart",
    name: name.toLowerCase(),
    title: `${title}, by condition`,
    caption: `Lines are the conditions' means${hasBands ? shading : ""}. ${reading}`,
    x,
    y,
    layers: hasBands ? [...bands, ...lines] : lines,
  });
}

/** Named by the numbers of its two conditions, counted from 1: `difference-L-1-2`. */
function contrastSection(span: MeasureSpan, { study, alpha }: Comparison, contrast: Contrast): Section {
  const { measure, cut } = span, { conditions } = study.experiment, { axes: { x, y }, argument } = measure;
  const [first, second] = contrast.pair.map((condition) => conditions[condition]);
  const name = `difference-${measure.name}-${contrast.pair.map((condition) => condition + 1).join("-")}`;
  const title = `${measure.title}: ${first} minus ${second}`, label = { title, unit: y.unit };
  const table = { observed: cut(contrast.difference), lower: cut(contrast.lower), upper: cut(contrast.upper) };
  if (!argument) return tableSection(name, label, table);
  const on = { table: name, x: argument.column }, level = `${formatNumber(100 * (1 - alpha))}% global band`;
  const chart: Chart = {
    kind: "chart",
    name: name.toLowerCase(),
    title,
    caption:
      `The band holds the differences that dealing out the conditions at random gives. Above it ${first} is the ` +
      `higher, below it ${second}.`,
    x,
    y: { ...y, label: `Difference in ${y.label}` },
    layers: [
      { mark: "band", ...on, lower: "lower", upper: "upper", observed: "observed", label: level, role: "simulated" },
      { mark: "rule", y: 0, label: "No difference", role: "theory" },
      { mark: "line", ...on, y: "observed", label: "Observed", role: "observed" },
    ],
  };
  const isCharted = conditions.length <= MAX_CHARTED || differencesOf(span, contrast, conditions).length > 0;
  return tableSection(name, label, { [on.x]: argument.values, ...table }, ...isCharted ? [chart] : []);
}

function replicatesSection(
  { measure: { name, title, argument }, cut }: MeasureSpan,
  { study, curves }: Comparison,
): Section {
  const columns = study.experiment.replicates.map((replicate, i) => [fullName(replicate), cut(curves[i])]);
  const table = { [argument!.column]: argument!.values, ...Object.fromEntries(columns) };
  return tableSection(`curves-${name}`, { title: `${title} of each replicate` }, table);
}

/** A single number: each unit's, spread a little about its condition, and the conditions' means. */
function stripSection(span: MeasureSpan, comparison: Comparison): Section {
  const { title, reading, axes: { x, y } } = span.measure, { conditions } = comparison.study.experiment;
  const values = valuesByCondition(span, comparison), noun = unitNoun(comparison);
  const name = `means-${span.measure.name}`, each = `values-${span.measure.name}`;
  const places = values.flatMap((own, index) => own.map((_, i) => index + 0.85 + 0.3 * i / (own.length - 1)));
  const ends = (offset: number) => conditions.map((_, index) => index + 1 + offset);
  const means = {
    condition: conditions,
    mean: values.map((own) => meanCurve(own)[0]),
    left: ends(-0.3),
    right: ends(0.3),
  };
  return joinSections(
    tableSection(name, { title: `${y.label}, by condition`, unit: y.unit }, means, {
      kind: "chart",
      name,
      title: `${title}, by condition`,
      caption: `Each dot is a ${noun}, and each line a condition's mean. ${reading}`,
      x: { ...x, categories: conditions, min: 0.5, max: conditions.length + 0.5 },
      y,
      layers: [
        { mark: "points", table: each, x: "place", y: "value", label: `Each ${noun}`, role: "observed" },
        {
          mark: "segments",
          table: name,
          x: "left",
          y: "mean",
          xEnd: "right",
          yEnd: "mean",
          label: "Mean",
          role: "fitted",
        },
      ],
    }),
    tableSection(each, { title: `${y.label} of each ${noun}`, unit: y.unit }, {
      condition: values.flatMap((own, index) => own.map(() => conditions[index])),
      value: values.flat().map(([value]) => value),
      place: places,
    }),
  );
}

/** Every table and chart of one measure. That of the means is named `means-` and the measure's name. */
export function measureFigures(span: MeasureSpan, comparison: Comparison): Section {
  const contrasts = comparison.test.contrasts.map((contrast) => contrastSection(span, comparison, contrast));
  return span.measure.argument
    ? joinSections(meansSection(span, comparison), ...contrasts, replicatesSection(span, comparison))
    : joinSections(stripSection(span, comparison), ...contrasts);
}
