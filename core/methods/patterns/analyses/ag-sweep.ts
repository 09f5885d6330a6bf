import { z } from "zod";
import { InputError } from "../../../errors.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { SpanningTrees } from "../../../geometry/spanning-tree.ts";
import { createWindow } from "../../../geometry/window.ts";
import type { BoxShape } from "../../../geometry/window-shape.ts";
import { countTo, mean, sortedQuantile, standardDeviation } from "../../../numeric/summaries.ts";
import { AgLaw } from "../../../curves/ag-law.ts";
import { cube } from "../model/cube.ts";
import { EdgeLaw, LAW_TITLES } from "../../../curves/edge-laws.ts";
import type { Chart, Layer } from "../../../results/plot.ts";
import { REFERENCES } from "../../../results/references.ts";
import { type DraftTable, type Preview, tableOfRows } from "../../../results/result.ts";
import { uniformModel } from "../../../simulation/uniform-models.ts";
import { defineTask } from "../../../tasks/task.ts";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { dimension } from "../../../curves/params.ts";
import { refuseTooManyPoints } from "../../../simulation/limits.ts";

const MEASURES = ["mean", "median", "longest", "shortest"] as const;
const LAWS = { Roberts: "roberts", Watanabe: "watanabe" } as const;
const AXES = { intensity: "Intensity", side: "Side of the window" };

interface Level {
  intensity: number;
  side: number;
  points: number;
  box: BoxShape;
}

type Row = Record<string, number>;

/** One pattern's edges, summarised in the order of `MEASURES`. */
const measureTree = defineTask("measure-tree", ({ points, box }: Level) => {
  const window = createWindow(box),
    sample = uniformModel.sampler({ n: points }, window),
    trees = new SpanningTrees(window.dimension);
  return (random) => {
    const lengths = trees.edges(sample(random).coordinates).lengths();
    return [mean(lengths), sortedQuantile(lengths, 0.5), lengths.at(-1)!, lengths[0]];
  };
});

function rowOf({ intensity, side, points }: Level, dimension: number, trees: number[][]): Row {
  const row: Row = { intensity, side, points }, { means } = new AgLaw(points, dimension).moments();
  MEASURES.forEach((measure, i) => {
    const values = trees.map((tree) => tree[i]);
    row[measure] = mean(values);
    row[`${measure}Error`] = standardDeviation(values) / Math.sqrt(values.length);
    for (const [suffix, name] of Object.entries(LAWS)) {
      const law = new EdgeLaw(name, dimension, intensity);
      row[measure + suffix] = [law.mean, law.quantile(0.5), law.scale * means[0], law.scale * means.at(-1)!][i];
    }
  });
  return row;
}

function sweepFigure(over: keyof typeof AXES, rows: Row[]): Preview<DraftTable> {
  const on = { table: "sweep", x: over };
  const plots = MEASURES.map((measure): Chart => ({
    kind: "chart",
    name: measure,
    title: `The ${measure} edge of the spanning tree`,
    x: { label: AXES[over] },
    y: { label: "Length" },
    layers: [
      ...Object.entries(LAWS).map(([suffix, law]): Layer => ({
        mark: "line",
        ...on,
        y: measure + suffix,
        label: LAW_TITLES[law],
      })),
      { mark: "points", ...on, y: measure, label: "Simulated", role: "observed" },
    ],
  }));
  return { tables: { sweep: tableOfRows(rows) }, plots };
}

export const agSweep = defineAnalysis({
  name: "ag-sweep",
  title: "Boundary effect on spanning trees",
  description:
    "How the edges of a random pattern's spanning tree move against their laws as the intensity or the window grows.",
  needs: { data: "none" },
  params: z.strictObject({
    over: z.enum(["intensity", "side"]).default("intensity").meta({
      title: "Sweep over",
      description: "What changes.",
      labels: AXES,
      basic: true,
    }),
    values: z.array(z.number().positive()).min(1).max(200).optional().meta({
      title: "Values",
      description: "The values that it takes. When left out, intensities of 10 to 200 or sides of 1 to 15.",
    }),
    intensity: z.number().positive().default(10).meta({
      title: "Intensity",
      description: "Held fixed while the side changes.",
    }),
    side: z.number().positive().default(1).meta({
      title: "Side",
      description: "Of the cube, held fixed while the intensity changes.",
    }),
    dimension,
    simulations: z.int().min(2).max(100_000).default(500).meta({
      title: "Simulations",
      description: "At each value.",
      basic: true,
    }),
  }),

  prepare(_, params) {
    const { over, dimension, values = over === "side" ? [...countTo(15)] : [...countTo(20)].map((step) => 10 * step) } =
      params;
    const levels = [...new Set(values)].sort((a, b) => a - b).map((value): Level => {
      const intensity = over === "intensity" ? value : params.intensity,
        side = over === "side" ? value : params.side,
        volume = side ** dimension,
        points = Math.round(intensity * volume);
      if (points < 2) throw new InputError(`At the ${over} ${value} the window holds fewer than 2 points.`, "values");
      refuseTooManyPoints(points, "values");
      return { intensity: points / volume, side, points, box: cube(dimension, volume) };
    });
    return { values, levels };
  },

  cost: ({ levels }, { simulations }) => ({
    bytes: 200 * simulations + 16 * levels.at(-1)!.points,
    bytesPerWorker: 600 * levels.at(-1)!.points,
    simulations: simulations * levels.length,
    reduce: "fewer simulations, or fewer or smaller values",
  }),

  async run({ values, levels }, { over, dimension, simulations }, context) {
    const rows: Row[] = [], total = simulations * levels.length;
    for (const level of levels) {
      const trees = await context.map(measureTree, level, simulations, {
        stage: "Simulating random patterns",
        within: { before: rows.length * simulations, total },
        preview: rows.length > 0 ? () => sweepFigure(over, rows) : undefined,
      });
      rows.push(rowOf(level, dimension, trees));
    }
    const [meanAboveUpTo, medianAboveUpTo] = ["mean", "median"].map((measure) =>
      rows.findLast((row) => row[measure] > row[`${measure}Roberts`])?.points ?? null
    );
    const extent = (points: number | null) => points === null ? "nowhere" : `up to ${plural(points, "point")}`;
    return {
      headline: `Over these values, the simulated mean edge exceeds Roberts's ${
        extent(meanAboveUpTo)
      }, and the median ${extent(medianAboveUpTo)}.`,
      summary: { meanAboveUpTo, medianAboveUpTo },
      ...sweepFigure(over, rows),
      warnings: [],
      labels: {
        summary: {
          meanAboveUpTo: { title: "Most points at which the mean exceeds Roberts's" },
          medianAboveUpTo: { title: "Most points at which the median exceeds Roberts's" },
        },
        tables: {
          sweep: {
            title: "Edges by simulation and by law",
            note: "Errors are the standard errors of the simulated means.",
          },
        },
      },
      methods: {
        text:
          `At each of ${plural(levels.length, "value")} of the ${over}, the minimum spanning trees of ${
            formatNumber(simulations)
          } ` +
          "uniform patterns in a cube were compared with Roberts's and Watanabe's laws (Takai 2017).",
        references: [REFERENCES.takai],
      },
      resolved: { values },
    };
  },
});
