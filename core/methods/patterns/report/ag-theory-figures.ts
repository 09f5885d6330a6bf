import { histogram } from "../../../numeric/histogram.ts";
import { evenSteps, meanCurve, quantile } from "../../../numeric/summaries.ts";
import type { Layer } from "../../../results/plot.ts";
import type { DraftTable, Preview } from "../../../results/result.ts";
import type { AgLaw } from "../../../curves/ag-law.ts";
import { curveAxes } from "../../../curves/curve-display.ts";

/** The two approximate laws share one shape, each at the scale of its edge law. */
export interface AgTheory {
  law: AgLaw;
  scales: { upper: number; lower: number };
  /** The values of k at which curves are simulated and quantiles are given. */
  ranks: Float64Array;
}

const LAW_LABELS = { upper: "Law U (Roberts)", lower: "Law L (Watanabe)" };
const QUANTILES = { Low: 0.025, Median: 0.5, High: 0.975 };

function lawLines(table: string, x: string): Layer[] {
  return Object.entries(LAW_LABELS).map(([y, label]) => ({ mark: "line", table, x, y, label }));
}

/** Columns named for a law and a suffix, from values in units of the scale. */
export function scaledColumns(
  { scales }: AgTheory,
  suffix: string,
  values: Float64Array,
): Record<string, Float64Array> {
  return Object.fromEntries(
    Object.entries(scales).map(([name, scale]) => [name + suffix, values.map((value) => scale * value)]),
  );
}

/** The table `quantiles`, but for its simulated columns. */
export function theoryAtRanks(theory: AgTheory, means: Float64Array): DraftTable {
  const { law, ranks } = theory;
  const quantiles = Object.entries(QUANTILES).map(([suffix, p]) =>
    scaledColumns(theory, suffix, ranks.map((k) => law.quantile(k, p)))
  );
  return Object.assign({ k: ranks }, scaledColumns(theory, "", ranks.map((k) => means[k - 1])), ...quantiles);
}

export function meanCurveFigure(
  { ranks }: AgTheory,
  atRanks: DraftTable,
  simulated: Float64Array[],
): Preview<DraftTable> {
  const table = { ...atRanks }, layers = lawLines("quantiles", "k"), on = { table: "quantiles", x: "k" };
  if (simulated.length > 0) {
    table.simulated = meanCurve(simulated);
    for (const [suffix, p] of Object.entries(QUANTILES)) {
      table[`simulated${suffix}`] = ranks.map((_, i) => quantile(simulated.map((curve) => curve[i]), p));
    }
    layers.unshift({
      mark: "band",
      ...on,
      lower: "simulatedLow",
      upper: "simulatedHigh",
      label: "Middle 95% of simulations",
      role: "simulated",
    });
    layers.push({ mark: "line", ...on, y: "simulated", label: "Simulated mean", role: "observed" });
  }
  const caption =
    "The laws ignore the boundary, which lengthens edges: with few points the simulated mean passes law U.";
  const axes = curveAxes({ statistic: "ag", at: ranks }, 1);
  return {
    tables: { quantiles: table },
    plots: [{ kind: "chart", name: "curve", title: "Mean AG-curve of a random pattern", caption, ...axes, layers }],
  };
}

export function densityFigure({ law, scales }: AgTheory, k: number, heights: number[]): Preview<DraftTable> {
  const least = Math.min(scales.upper, scales.lower) * law.quantile(k, 1e-4),
    greatest = scales.upper * law.quantile(k, 1 - 1e-4);
  const from = heights.reduce((a, b) => Math.min(a, b), least), to = heights.reduce((a, b) => Math.max(a, b), greatest);
  const height = evenSteps(from, to, 512), layers = lawLines("density", "height");
  const [upper, lower] = [scales.upper, scales.lower].map((scale) =>
    height.map((h) => law.density(k, h / scale) / scale)
  );
  const tables: Record<string, DraftTable> = { density: { height, upper, lower } };
  if (heights.length > 0) {
    const { centres, density } = histogram(heights, from, to);
    tables.simulated = { height: centres, density };
    layers.unshift({
      mark: "bars",
      table: "simulated",
      x: "height",
      y: "density",
      label: "Simulated",
      role: "simulated",
    });
  }
  return {
    tables,
    plots: [{
      kind: "chart",
      name: "density",
      title: `Density of h(${k})`,
      x: { label: "Merge height" },
      y: { label: "Density" },
      layers,
    }],
  };
}
