import { checkpoint } from "../checkpoint.ts";
import { squaredDistance } from "./points.ts";
import { type EdgeList, Forest } from "./forest.ts";

/** A dendrogram. Nodes 0 to n − 1 are the points, and node n + i is made by merge i. */
export class Hierarchy {
  readonly heights: Float64Array;
  readonly #count: number;
  readonly #left: Int32Array;
  readonly #right: Int32Array;
  readonly #sizes: Int32Array;

  constructor(private readonly merges: EdgeList) {
    const count = this.#count = merges.count + 1, forest = new Forest();
    const nodeOfRoot = new Int32Array(count).map((_, point) => point);
    this.heights = merges.lengths();
    this.#left = new Int32Array(merges.count);
    this.#right = new Int32Array(merges.count);
    this.#sizes = new Int32Array(merges.count);
    forest.reset(count);
    for (let i = 0; i < merges.count; i++) {
      this.#left[i] = nodeOfRoot[forest.rootOf(merges.from[i])];
      this.#right[i] = nodeOfRoot[forest.rootOf(merges.to[i])];
      forest.join(merges.from[i], merges.to[i], 0);
      const root = forest.rootOf(merges.from[i]);
      nodeOfRoot[root] = count + i;
      this.#sizes[i] = forest.sizeOf(root);
    }
  }

  /** One row for each merge, with nodes counted from 1. */
  table(): Record<string, ArrayLike<number>> {
    const [left, right] = [this.#left, this.#right].map((nodes) => nodes.map((node) => node + 1));
    return { node: left.map((_, i) => this.#count + i + 1), left, right, height: this.heights, size: this.#sizes };
  }

  /** How many clusters are left when merging stops at the first merge above this height. */
  clustersAt(height: number): number {
    const firstAbove = this.heights.findIndex((value) => value > height);
    return firstAbove < 0 ? 1 : this.#count - firstAbove;
  }

  /** The number of clusters that lasts over the widest range of heights. */
  mostLasting(): number {
    const { heights } = this;
    let best = heights.length - 1;
    for (let i = 1; i < heights.length; i++) {
      if (heights[i] - heights[i - 1] > heights[best] - heights[best - 1]) best = i;
    }
    return this.#count - best;
  }

  /** Each point's cluster, numbered from 1 in order of first appearance. */
  labels(clusters: number): Int32Array {
    const forest = new Forest(), labelOfRoot = new Int32Array(this.#count);
    forest.reset(this.#count);
    for (let i = 0; i < this.#count - clusters; i++) forest.join(this.merges.from[i], this.merges.to[i], 0);
    let used = 0;
    return labelOfRoot.map((_, point) => labelOfRoot[forest.rootOf(point)] ||= ++used);
  }

  /** The points in drawing order, and for each but the last the merge that joins it to the next. */
  #leafOrder(): { leaves: Int32Array; joins: Int32Array } {
    const count = this.#count,
      starts = new Int32Array(2 * count - 1),
      leaves = new Int32Array(count),
      joins = new Int32Array(count - 1);
    for (let merge = count - 2; merge >= 0; merge--) {
      const left = this.#left[merge], start = starts[left] = starts[count + merge];
      const middle = starts[this.#right[merge]] = start + (left < count ? 1 : this.#sizes[left - count]);
      joins[middle - 1] = merge;
    }
    for (let point = 0; point < count; point++) leaves[starts[point]] = point;
    return { leaves, joins };
  }

  /**
   * The correlation, over pairs of points, between their distance and the height at which they first share a cluster.
   * Past `most` points, it is over the pairs of that many, spread evenly along the leaves.
   */
  copheneticCorrelation(coordinates: Float64Array, dimension: number, most: number): number {
    const { leaves: all, joins: allJoins } = this.#leafOrder(),
      every = Math.ceil(this.#count / most),
      { heights } = this;
    const leaves = all.filter((_, i) => i % every === 0);
    const joins = leaves.map((_, i) =>
      allJoins.subarray(i * every, (i + 1) * every).reduce((a, b) => Math.max(a, b), 0)
    );
    let pairs = 0, d = 0, h = 0, dd = 0, dh = 0, hh = 0;
    // Heights are counted from one of them, so that equal ones have no variance at all.
    const base = heights[heights.length - 1];
    for (let i = 0; i < leaves.length; i++) {
      checkpoint();
      for (let j = i + 1, merge = 0; j < leaves.length; j++, pairs++) {
        merge = Math.max(merge, joins[j - 1]);
        const distance = Math.sqrt(squaredDistance(coordinates, dimension, leaves[i], leaves[j])),
          height = heights[merge] - base;
        d += distance;
        h += height;
        dd += distance * distance;
        dh += distance * height;
        hh += height * height;
      }
    }
    return hh > 1e-20 * base * base * pairs
      ? (dh - d * h / pairs) / Math.sqrt((dd - d * d / pairs) * (hh - h * h / pairs))
      : NaN;
  }

  /** The straight lines of the drawing. The clusters that are left before the last `most` merges become its leaves. */
  branches(most: number): Record<string, ArrayLike<number>> {
    const firstDrawn = this.#count + Math.max(0, this.merges.count - most);
    const lines = { x: [] as number[], y: [] as number[], xEnd: [] as number[], yEnd: [] as number[] };
    const draw = (...ends: number[]) => Object.values(lines).forEach((column, i) => column.push(ends[i]));
    let leaves = 0;
    const place = (node: number): [number, number] => {
      if (node < firstDrawn) return [++leaves, 0];
      const merge = node - this.#count, height = this.heights[merge];
      const [left, right] = [place(this.#left[merge]), place(this.#right[merge])];
      draw(...left, left[0], height);
      draw(...right, right[0], height);
      draw(left[0], height, right[0], height);
      return [(left[0] + right[0]) / 2, height];
    };
    place(2 * this.#count - 2);
    return lines;
  }
}
