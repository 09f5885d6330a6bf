import { AgLaw } from "../../../curves/ag-law.ts";
import { EdgeLaw } from "../../../curves/edge-laws.ts";
import { SpanningTrees } from "../../../geometry/spanning-tree.ts";
import { createWindow } from "../../../geometry/window.ts";
import type { BoxShape } from "../../../geometry/window-shape.ts";
import { mean, sortedQuantile, standardDeviation } from "../../../numeric/summaries.ts";
import { uniformModel } from "../../../simulation/uniform-models.ts";
import { defineTask } from "../../../tasks/task.ts";

export const EDGE_MEASURES = ["mean", "median", "longest", "shortest"] as const;
export const SWEEP_LAWS = { Roberts: "roberts", Watanabe: "watanabe" } as const;

export interface SweepLevel {
  intensity: number;
  side: number;
  points: number;
  box: BoxShape;
}

export type SweepRow = Record<string, number>;

/** One pattern's edges, summarised in the order of `EDGE_MEASURES`. */
export const measureTree = defineTask("measure-tree", ({ points, box }: SweepLevel) => {
  const window = createWindow(box),
    sample = uniformModel.sampler({ n: points }, window),
    trees = new SpanningTrees(window.dimension);
  return (random) => {
    const lengths = trees.edges(sample(random).coordinates).lengths();
    return [mean(lengths), sortedQuantile(lengths, 0.5), lengths.at(-1)!, lengths[0]];
  };
});

export function sweepRow({ intensity, side, points }: SweepLevel, dimension: number, trees: number[][]): SweepRow {
  const row: SweepRow = { intensity, side, points }, { means } = new AgLaw(points, dimension).moments();
  EDGE_MEASURES.forEach((measure, i) => {
    const values = trees.map((tree) => tree[i]);
    row[measure] = mean(values);
    row[`${measure}Error`] = standardDeviation(values) / Math.sqrt(values.length);
    for (const [suffix, name] of Object.entries(SWEEP_LAWS)) {
      const law = new EdgeLaw(name, dimension, intensity);
      row[measure + suffix] = [law.mean, law.quantile(0.5), law.scale * means[0], law.scale * means.at(-1)!][i];
    }
  });
  return row;
}
