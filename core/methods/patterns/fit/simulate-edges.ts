import { buildGraph, type GraphKind } from "../../../geometry/graphs.ts";
import { createWindow } from "../../../geometry/window.ts";
import type { BoxShape } from "../../../geometry/window-shape.ts";
import { uniformModel } from "../../../simulation/uniform-models.ts";
import { defineTask } from "../../../tasks/task.ts";

export interface EdgeExperiment {
  graph: GraphKind;
  k: number;
  n: number;
  box: BoxShape;
}

export const simulateEdges = defineTask("simulate-edges", ({ graph, k, n, box }: EdgeExperiment) => {
  const window = createWindow(box), sample = uniformModel.sampler({ n }, window);
  return (random) => buildGraph(graph, sample(random).coordinates, window.dimension, { k, torus: box }).edges.lengths();
});
