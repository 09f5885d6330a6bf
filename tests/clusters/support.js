import { componentsOf } from "../../core/methods/clusters/model/processes.ts";
import { sampleClusters } from "../../core/methods/clusters/model/sample-clusters.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { Random } from "../../core/numeric/random.ts";
import { tableFile } from "../support/analysis.js";

export const square = createWindow({ kind: "box", min: [0, 0], max: [1, 1] });

export function simulate(spec, { window = square, periodic = false, seed = 1 } = {}) {
  return sampleClusters(componentsOf(spec), window, periodic, new Random(seed)).coordinates;
}

export function pointsFile(coordinates) {
  const [x, y] = [0, 1].map((axis) => coordinates.filter((_, i) => i % 2 === axis));
  return tableFile({ x, y });
}
