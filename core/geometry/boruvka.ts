import { checkpoint } from "../checkpoint.ts";
import type { Forest } from "./forest.ts";
import { KdTree, type Seeker } from "./kd-tree.ts";

/** Seeks the nearest point that belongs to another tree of the forest. */
class NearestStranger implements Seeker {
  bound = Infinity;
  found = -1;
  own = -1;
  /** The root of each position's tree. */
  readonly roots: Int32Array;
  /** The root that all of a node's points share, or −1. */
  readonly #nodeRoots: Int32Array;

  constructor(private readonly tree: KdTree) {
    this.roots = new Int32Array(tree.indices.length);
    this.#nodeRoots = new Int32Array(2 * tree.firstLeaf);
  }

  follow(forest: Forest): void {
    const { indices, firstLeaf, ranges } = this.tree, { roots } = this, shared = this.#nodeRoots;
    for (let position = 0; position < roots.length; position++) roots[position] = forest.rootOf(indices[position]);
    for (let node = 2 * firstLeaf - 1; node >= firstLeaf; node--) {
      let root = roots[ranges[2 * node]];
      for (let i = ranges[2 * node]; i < ranges[2 * node + 1]; i++) if (roots[i] !== root) root = -1;
      shared[node] = root;
    }
    for (let node = firstLeaf - 1; node > 0; node--) {
      shared[node] = shared[2 * node] === shared[2 * node + 1] ? shared[2 * node] : -1;
    }
  }

  skips(node: number): boolean {
    return this.#nodeRoots[node] === this.own;
  }

  offer(position: number, squaredDistance: number): void {
    if (this.roots[position] === this.own) return;
    this.bound = squaredDistance;
    this.found = position;
  }
}

/** Borůvka's algorithm over a k-d tree: in each round every tree takes its shortest edge out. Exact for any input. */
export function growByBoruvka(forest: Forest, coordinates: Float64Array, dimension: number): void {
  const tree = new KdTree(coordinates, dimension), { indices } = tree, count = indices.length;
  const seeker = new NearestStranger(tree);
  const shortest = new Float64Array(count), from = new Int32Array(count), to = new Int32Array(count);
  // No stranger is nearer to a point than this, in this round or any later one.
  const clearance = new Float64Array(count);
  while (!forest.isOneTree) {
    seeker.follow(forest);
    shortest.fill(Infinity);
    for (let position = 0; position < count; position++) {
      if ((position & 63) === 0) checkpoint();
      const root = seeker.own = seeker.roots[position];
      if (clearance[position] >= shortest[root]) continue;
      seeker.bound = shortest[root];
      seeker.found = -1;
      tree.search(tree.points, position * dimension, seeker);
      clearance[position] = shortest[root] = seeker.bound;
      if (seeker.found < 0) continue;
      from[root] = indices[position];
      to[root] = indices[seeker.found];
    }
    const before = forest.edges.count;
    for (let root = 0; root < count; root++) {
      if (shortest[root] < Infinity) forest.join(from[root], to[root], shortest[root]);
    }
    if (forest.edges.count === before) {
      throw new RangeError("The distances between the points are too large to square.");
    }
  }
}
