import type { Pattern } from "../../../data/types.ts";
import { hullRing } from "../../../geometry/convex-hull.ts";
import { type ClusterRule, Dbscan } from "../../../geometry/dbscan.ts";
import { signedArea } from "../../../geometry/polygon-shape.ts";
import { createWindow } from "../../../geometry/window.ts";
import { defineTask } from "../../../tasks/task.ts";

export interface FoundCluster {
  points: number;
  /** The mean of its points. */
  centre: number[];
  /** The root-mean-square distance from the centre. */
  radius: number;
  /** The convex hull of its x and y. */
  outline: number[];
  area: number;
}

export interface Clustering {
  /** Largest first. */
  clusters: FoundCluster[];
  /** Each point's cluster, counted from 1; 0 for none. */
  membership: Int32Array;
}

/** The points of each cluster. */
function membersOf(roots: Int32Array): number[][] {
  const places = new Int32Array(roots.length).fill(-1), members: number[][] = [];
  roots.forEach((root, point) => {
    if (root < 0) return;
    if (places[root] < 0) places[root] = members.push([]) - 1;
    members[places[root]].push(point);
  });
  return members;
}

function measure({ coordinates, dimension }: Pattern, members: number[]): FoundCluster {
  const centre = new Array<number>(dimension).fill(0), plane = new Float64Array(2 * members.length);
  let squares = 0;
  for (let axis = 0; axis < dimension; axis++) {
    for (const point of members) centre[axis] += coordinates[point * dimension + axis];
    centre[axis] /= members.length;
    members.forEach((point, i) => {
      const value = coordinates[point * dimension + axis];
      squares += (value - centre[axis]) ** 2;
      if (axis < 2) plane[2 * i + axis] = value;
    });
  }
  const outline = hullRing(plane), area = Math.max(0, signedArea(outline));
  return { points: members.length, centre, radius: Math.sqrt(squares / members.length), outline, area };
}

export function clusterPoints(pattern: Pattern, rule: ClusterRule): Clustering {
  const found = membersOf(new Dbscan(pattern.dimension, rule).rootsOf(pattern.coordinates))
    .map((members) => ({ members, cluster: measure(pattern, members) }))
    .sort(({ cluster: a }, { cluster: b }) =>
      b.points - a.points || a.centre[0] - b.centre[0] || a.centre[1] - b.centre[1]
    );
  const membership = new Int32Array(pattern.count);
  found.forEach(({ members }, rank) => members.forEach((point) => membership[point] = rank + 1));
  return { clusters: found.map(({ cluster }) => cluster), membership };
}

/** The sizes of the clusters that the rule finds in a random pattern, as pairs of a size and how many have it. */
export type ChanceClusters = [size: number, clusters: number][];

export const chanceClustersTask = defineTask(
  "chance-clusters",
  ({ window, count, rule }: Pick<Pattern, "window" | "count"> & { rule: ClusterRule }) => {
    const region = createWindow(window), dbscan = new Dbscan(region.dimension, rule);
    const coordinates = new Float64Array(count * region.dimension), sizes = new Int32Array(count);
    return (random): ChanceClusters => {
      region.fillUniform(coordinates, random);
      sizes.fill(0);
      for (const root of dbscan.rootsOf(coordinates)) if (root >= 0) sizes[root]++;
      const tally = new Map<number, number>();
      for (const size of sizes) if (size > 0) tally.set(size, (tally.get(size) ?? 0) + 1);
      return [...tally];
    };
  },
);
