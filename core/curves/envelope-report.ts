import { formatNumber, formatPValue } from "../text/format.ts";
import { createWindow } from "../geometry/window.ts";
import { dimensionOf } from "../geometry/window-shape.ts";
import { globalEnvelope, rejectable } from "../inference/global-envelope.ts";
import type { Chart, Layer } from "../results/plot.ts";
import { type DraftTable, type Label, type Preview, tableOfRows } from "../results/result.ts";
import { argumentOf, centredAxis, curveAxes, DISPLAY, theoryColumns } from "./curve-display.ts";
import { familyOf } from "./curve-plan.ts";
import type { CurveSet } from "./curve-set.ts";
import { type BandedCurve, type Departure, findDepartures } from "./departures.ts";

export interface EnvelopeOptions {
  alpha: number;
  unit?: string;
  /** What was simulated, for legends and captions: "random patterns", "the fitted model". */
  source: string;
  /** Tables and plots are named by this and their statistic: "curve" gives `curve-L`. */
  prefix: string;
  /** Also draw the band between the least and the greatest of this many simulated curves. */
  leastToGreatest?: number;
}

/** A curve with the p-value that it has when tested alone. */
type TestedCurve = BandedCurve & { pValue: number };

export interface CurveTest {
  pValue: number;
  isRejected: boolean;
  curves: TestedCurve[];
}

export interface EnvelopeReport extends CurveTest, Preview<DraftTable> {
  departures: Departure[];
  /** For the tables. */
  labels: Record<string, Label>;
  warnings: string[];
}

/** Tests an observed set of curves against simulated ones, and cuts the outcome up by curve. */
export function testCurves(set: CurveSet, observed: Float64Array, simulated: Float64Array[], alpha: number): CurveTest {
  const { pValue, partPValues, ...band } = globalEnvelope(
    observed,
    simulated,
    alpha,
    set.curves.map(({ at }) => at.length),
  );
  let end = 0;
  const curves = set.curves.map((plan, i) => {
    end += plan.at.length;
    const [part, lower, upper, mean] = [observed, band.lower, band.upper, band.mean].map((values) =>
      values.subarray(end - plan.at.length, end)
    );
    return { plan, dimension: dimensionOf(set.window), observed: part, lower, upper, mean, pValue: partPValues[i] };
  });
  return { pValue, isRejected: pValue <= alpha, curves };
}

function extremes(simulated: Float64Array[], offset: number, length: number): Record<string, Float64Array> {
  const hull = (pick: typeof Math.min) =>
    new Float64Array(length).map((_, i) => pick(...simulated.map((values) => values[offset + i])));
  return { least: hull(Math.min), greatest: hull(Math.max) };
}

function envelopeChart(curve: TestedCurve, table: string, options: EnvelopeOptions): Chart {
  const { plan: { statistic }, dimension } = curve, { alpha, source, leastToGreatest } = options;
  const axes = curveAxes(curve.plan, dimension, options.unit), isCentred = statistic === "K" || statistic === "L";
  const on = { table, x: argumentOf(statistic) }, column = (name: string) => isCentred ? `${name}Centred` : name;
  const level = `${formatNumber(100 * (1 - alpha))}% global band`;
  const pointwise: Layer = {
    mark: "band",
    ...on,
    lower: column("least"),
    upper: column("greatest"),
    label: `Least to greatest of ${leastToGreatest} (not a test)`,
  };
  const layers: Layer[] = [
    {
      mark: "band",
      ...on,
      lower: column("lower"),
      upper: column("upper"),
      observed: column("observed"),
      label: level,
      role: "simulated",
    },
    ...leastToGreatest ? [pointwise] : [],
    { mark: "line", ...on, y: column("mean"), label: `Mean for ${source}`, role: "theory" },
    { mark: "line", ...on, y: column("observed"), label: "Observed", role: "observed" },
  ];
  const alone = Number.isNaN(curve.pValue) ? "" : ` Tested alone, ${formatPValue(curve.pValue)}.`;
  const wrapped = curve.plan.correction === "periodic" ? " Distances wrap around the window's sides." : "";
  return {
    kind: "chart",
    name: table.toLowerCase(),
    title: DISPLAY[statistic].title,
    caption: `${DISPLAY[statistic].reading}${wrapped} The band comes from simulations of ${source}.${alone}`,
    x: axes.x,
    y: isCentred ? centredAxis(statistic, dimension, axes.y) : axes.y,
    layers,
  };
}

/** Says so where there are too few simulations for a test at this level ever to reject. */
export function fewSimulationsWarnings(alpha: number, simulations: number): string[] {
  if (rejectable(alpha, simulations + 1) > 0) return [];
  const needed = formatNumber(Math.ceil(1 / alpha - 1e-9) - 1);
  return [`Too few simulations: at the level ${alpha} the test cannot reject with fewer than ${needed}.`];
}

/** The global envelope test with its tables and plots. It serves as a preview too, from the simulations so far. */
export function envelopeReport(
  set: CurveSet,
  observed: Float64Array,
  simulated: Float64Array[],
  options: EnvelopeOptions,
): EnvelopeReport {
  const test = testCurves(set, observed, simulated, options.alpha), window = createWindow(set.window);
  const tables: Record<string, DraftTable> = {}, labels: Record<string, Label> = {}, plots: Chart[] = [];
  const leastToGreatest = options.leastToGreatest && Math.min(options.leastToGreatest, simulated.length);
  const warnings = fewSimulationsWarnings(options.alpha, simulated.length);
  let offset = 0;
  for (const curve of test.curves) {
    const { plan, observed, lower, upper, mean } = curve, { statistic, at } = plan, { title } = DISPLAY[statistic];
    const hull = leastToGreatest ? extremes(simulated.slice(0, leastToGreatest), offset, at.length) : {};
    const columns = { observed, lower, upper, mean, ...hull }, name = `${options.prefix}-${statistic}`;
    const theory = familyOf(statistic) === "tree" ? undefined : theoryColumns(plan, window, set.count).theory;
    const centred = theory && (statistic === "K" || statistic === "L")
      ? Object.entries(columns).map((
        [column, values],
      ) => [`${column}Centred`, values.map((value, i) => value - theory[i])])
      : [];
    tables[name] = { [argumentOf(statistic)]: at, ...columns, ...theory && { theory }, ...Object.fromEntries(centred) };
    labels[name] = { title: `${title}, with the band for ${options.source}` };
    plots.push(envelopeChart(curve, name, { ...options, leastToGreatest }));
    if (Number.isNaN(curve.pValue)) {
      warnings.push(`${title} took no part in the test: at no distance has every pattern a value.`);
    }
    offset += at.length;
  }
  return { ...test, departures: findDepartures(test.curves), tables, labels, plots, warnings };
}

/** One row for each statistic, with its own p-value. */
export function testsTable({ curves }: CurveTest): DraftTable {
  return tableOfRows(curves.map(({ plan: { statistic, correction }, pValue }) => ({ statistic, correction, pValue })));
}
