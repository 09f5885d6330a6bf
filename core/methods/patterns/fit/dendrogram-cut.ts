import type { Hierarchy } from "../../../geometry/hierarchy.ts";

/** The cophenetic correlation takes every pair of points, up to this many points. */
export const MAX_COPHENETIC_POINTS = 10_000;

export interface DendrogramCut {
  clusters: number;
  height: number;
  /** Whether it falls between merges of equal height. */
  isTied: boolean;
}

/** With neither a number of clusters nor a height, the cut is in the widest gap between merges. */
export function cutDendrogram(hierarchy: Hierarchy, wanted: { clusters?: number; height?: number }): DendrogramCut {
  const { heights } = hierarchy;
  const clusters = wanted.clusters ??
    (wanted.height === undefined ? hierarchy.mostLasting() : hierarchy.clustersAt(wanted.height));
  const below = heights[heights.length - clusters] ?? 0, above = heights[heights.length - clusters + 1] ?? below;
  return { clusters, height: wanted.height ?? (below + above) / 2, isTied: clusters > 1 && above === below };
}
