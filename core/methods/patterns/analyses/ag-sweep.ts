import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { dimension } from "../../../curves/params.ts";
import { InputError } from "../../../errors.ts";
import { countTo } from "../../../numeric/summaries.ts";
import { refuseTooManyPoints } from "../../../simulation/limits.ts";
import { measureTree, type SweepLevel, type SweepRow, sweepRow } from "../fit/ag-sweep.ts";
import { cube } from "../model/cube.ts";
import { SWEEP_AXES, sweepFigure, sweepReport } from "../report/ag-sweep.ts";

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
      labels: SWEEP_AXES,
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
  example: { params: { values: [10, 20], simulations: 20 } },

  prepare(_, params) {
    const { over, dimension, values = over === "side" ? [...countTo(15)] : [...countTo(20)].map((step) => 10 * step) } =
      params;
    const levels = [...new Set(values)].sort((a, b) => a - b).map((value): SweepLevel => {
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
    const rows: SweepRow[] = [], total = simulations * levels.length;
    for (const level of levels) {
      const trees = await context.map(measureTree, level, simulations, {
        stage: "Simulating random patterns",
        within: { before: rows.length * simulations, total },
        preview: rows.length > 0 ? () => sweepFigure(over, rows) : undefined,
      });
      rows.push(sweepRow(level, dimension, trees));
    }
    return { ...sweepReport(over, rows, simulations), resolved: { values } };
  },
});
