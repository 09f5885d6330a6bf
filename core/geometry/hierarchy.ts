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
