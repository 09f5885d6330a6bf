import { curveAxes } from "../../../curves/curve-display.ts";
import { histogram } from "../../../numeric/histogram.ts";
import { evenSteps, mean, meanCurve, quantile } from "../../../numeric/summaries.ts";
import type { Layer } from "../../../results/plot.ts";
import { REFERENCES } from "../../../results/references.ts";
import { joinSections, type Report, type Section } from "../../../results/section.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { type AgTheory, HEIGHT_QUANTILES } from "../fit/ag-theory.ts";

const LAW_LABELS = { upper: "Law U (Roberts)", lower: "Law L (Watanabe)" };

function lawLines(table: string, x: string): Layer[] {
  return Object.entries(LAW_LABELS).map(([y, label]) => ({ mark: "line", table, x, y, label }));
}

export function meanCurveFigure({ atRanks }: AgTheory, simulated: Float64Array[]): Section {
  const table = { ...atRanks }, layers = lawLines("quantiles", "k"), on = { table: "quantiles", x: "k" };
  if (simulated.length > 0) {
    table.simulated = meanCurve(simulated);
    for (const [suffix, p] of Object.entries(HEIGHT_QUANTILES)) {
      table[`simulated${suffix}`] = atRanks.k.map((_, i) => quantile(simulated.map((curve) => curve[i]), p));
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
  const caption = "The distance at which random points merge into k clusters. " +
    "The laws ignore the boundary, which lengthens edges: with few points the simulated mean passes law U.";
  const axes = curveAxes({ statistic: "ag", at: atRanks.k, dimension: 1 });
  return {
    tables: {
      quantiles: {
        title: "Means and quantiles of h(k)",
        note: "Low and high are the 2.5% and 97.5% points.",
        columns: table,
      },
    },
    plots: [{
      kind: "chart",
      name: "curve",
      rank: "lead",
      title: "Mean AG-curve of a random pattern",
      caption,
      ...axes,
      layers,
    }],
  };
}

function densityFigure({ law, scales }: AgTheory, k: number, heights: number[]): Section {
  const least = Math.min(scales.upper, scales.lower) * law.quantile(k, 1e-4),
    greatest = scales.upper * law.quantile(k, 1 - 1e-4);
  const from = heights.reduce((a, b) => Math.min(a, b), least), to = heights.reduce((a, b) => Math.max(a, b), greatest);
  const height = evenSteps(from, to, 512), layers = lawLines("density", "height");
  const [upper, lower] = [scales.upper, scales.lower].map((scale) =>
    height.map((h) => law.density(k, h / scale) / scale)
  );
  const title = `Density of h(${k})`,
    tables: Section["tables"] = { density: { title, columns: { height, upper, lower } } };
  if (heights.length > 0) {
    const { centres, density } = histogram(heights, from, to);
    tables.simulated = { title: `Histogram of simulated h(${k})`, columns: { height: centres, density } };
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
      caption: `How common each height is at ${plural(k, "cluster")}, by each law; any bars are the simulations.`,
      title,
      x: { label: "Merge height" },
      y: { label: "Density" },
      layers,
    }],
  };
}

export function agTheoryReport(theory: AgTheory, dimension: number, k: number, simulated: Float64Array[]): Report {
  const { moments, atRanks } = theory, upper = moments.upper[k - 1], lower = moments.lower[k - 1];
  const heights = simulated.map((curve) => curve[atRanks.k.indexOf(k)]), isSimulated = heights.length > 0;
  const compared = `, and compared with ${plural(heights.length, "simulation")} of uniform points in a cube`;
  const note = "Upper is law U (Roberts), and lower is law L (Watanabe).";
  const section: Section = {
    values: {
      k: {
        title: "Clusters k",
        key: true,
        note: "The height h(k) is the distance at which the points merge into this many clusters.",
        value: k,
      },
      upper: {
        title: "Mean h(k) by law U",
        key: true,
        note: "Law U treats the spanning tree's edges as independent, each with Roberts's law.",
        value: upper,
      },
      lower: { title: "Mean h(k) by law L", key: true, note: "Law L does the same with Watanabe's law.", value: lower },
      simulated: {
        title: "Mean h(k) by simulation",
        key: true,
        note: "In a cube, whose boundary lengthens the edges.",
        value: isSimulated ? mean(heights) : undefined,
      },
    },
    tables: { curve: { title: "Mean and standard deviation of h(k)", note, columns: moments } },
    methods: [
      "The AG-curve's heights were taken as order statistics of independent edges with Roberts's or Watanabe's " +
      `law (Takai 2017)${isSimulated ? compared : ""}.`,
    ],
    references: [REFERENCES.takai],
  };
  return {
    headline: `For ${plural(moments.k.length + 1, "random point")} in ${plural(dimension, "dimension")}, the mean ` +
      `height h(${k}) is ${formatNumber(upper)} by law U and ${formatNumber(lower)} by law L` +
      `${isSimulated ? `, and ${formatNumber(mean(heights))} by simulation` : ""}.`,
    ...joinSections(section, meanCurveFigure(theory, simulated), densityFigure(theory, k, heights)),
  };
}
