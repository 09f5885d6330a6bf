import { LAW_TITLES } from "../../../curves/edge-laws.ts";
import type { Chart, Layer } from "../../../results/plot.ts";
import { REFERENCES } from "../../../results/references.ts";
import { tableOfRows } from "../../../results/result.ts";
import { type Report, type Section, tableSection } from "../../../results/section.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { EDGE_MEASURES, SWEEP_LAWS, type SweepRow } from "../fit/ag-sweep.ts";

export const SWEEP_AXES = { intensity: "Intensity", side: "Side of the window" };

export function sweepFigure(over: keyof typeof SWEEP_AXES, rows: SweepRow[]): Section {
  const on = { table: "sweep", x: over };
  const plots = EDGE_MEASURES.map((measure): Chart => ({
    kind: "chart",
    name: measure,
    rank: measure === "mean" ? "lead" : undefined,
    caption:
      "Dots are means over simulations in a cube. The lines are two approximate laws, which ignore its boundary.",
    title: `The ${measure} edge of the spanning tree`,
    x: { label: SWEEP_AXES[over] },
    y: { label: "Length" },
    layers: [
      ...Object.entries(SWEEP_LAWS).map(([suffix, law]): Layer => ({
        mark: "line",
        ...on,
        y: measure + suffix,
        label: LAW_TITLES[law],
      })),
      { mark: "points", ...on, y: measure, label: "Simulated", role: "observed" },
    ],
  }));
  const label = {
    title: "Edges by simulation and by law",
    note: "Errors are the standard errors of the simulated means.",
  };
  return tableSection("sweep", label, tableOfRows(rows), ...plots);
}

export function sweepReport(over: keyof typeof SWEEP_AXES, rows: SweepRow[], simulations: number): Report {
  const [mean, median] = ["mean", "median"].map((measure) =>
    rows.findLast((row) => row[measure] > row[`${measure}Roberts`])?.points ?? null
  );
  const extent = (points: number | null) => points === null ? "nowhere" : `up to ${plural(points, "point")}`;
  return {
    headline: `Over these values, the simulated mean edge exceeds Roberts's ${extent(mean)}, ` +
      `and the median ${extent(median)}.`,
    values: {
      meanAboveUpTo: {
        title: "Most points at which the mean exceeds Roberts's",
        key: true,
        note: "Among the values tried. With more points the boundary matters less.",
        value: mean,
      },
      medianAboveUpTo: {
        title: "Most points at which the median exceeds Roberts's",
        key: true,
        note: "Among the values tried.",
        value: median,
      },
    },
    ...sweepFigure(over, rows),
    methods: [
      `At each of ${plural(rows.length, "value")} of the ${over}, the minimum spanning trees of ` +
      `${formatNumber(simulations)} uniform patterns in a cube were compared with Roberts's and Watanabe's laws ` +
      "(Takai 2017).",
    ],
    references: [REFERENCES.takai],
  };
}
