import { checkpoint } from "../checkpoint.ts";
import type { Bounds } from "./cell-grid.ts";

const LEAF_SIZE = 12;

/** What a search is after. Positions count points in the tree's order. */
export interface Seeker {
  /** Only points strictly nearer than this squared distance are offered. `offer` may lower it. */
  bound: number;
  offer(position: number, squaredDistance: number): void;
  /** Whether a whole node can be passed over. */
  skips?(node: number): boolean;
}

/** A balanced k-d tree in any dimension. Node 1 is the root, and node v has the children 2v and 2v + 1. */
export class KdTree {
  /** The coordinates in the tree's order, and the original index of each point. */
  readonly points: Float64Array;
  readonly indices: Int32Array;
  /** Nodes from this number on are leaves. */
  readonly firstLeaf: number;
  /** The first position under each node, and the one after its last. */
  readonly ranges: Int32Array;
  /** For each node and axis, the least and the greatest coordinate. */
  readonly #boxes: Float64Array;
  readonly #periods: Float64Array;

  constructor(coordinates: Float64Array, readonly dimension: number, torus?: Bounds) {
    const count = coordinates.length / dimension;
    this.points = coordinates.slice();
    this.indices = new Int32Array(count).map((_, i) => i);
    this.firstLeaf = 2 ** Math.ceil(Math.log2(Math.max(1, count / LEAF_SIZE)));
    this.ranges = new Int32Array(4 * this.firstLeaf);
    this.#boxes = new Float64Array(4 * this.firstLeaf * dimension);
    this.#periods = new Float64Array(dimension).map((_, axis) => torus ? torus.max[axis] - torus.min[axis] : Infinity);
    this.#build(1, 0, count);
  }

  #build(node: number, start: number, end: number): void {
    const { points, dimension } = this;
    if (end - start > 4096) checkpoint();
    this.ranges[2 * node] = start;
    this.ranges[2 * node + 1] = end;
    let widest = 0, widestExtent = 0;
    for (let axis = 0; axis < dimension; axis++) {
      let low = Infinity, high = -Infinity;
      for (let i = start * dimension + axis; i < end * dimension; i += dimension) {
        if (points[i] < low) low = points[i];
        if (points[i] > high) high = points[i];
      }
      this.#boxes[2 * (node * dimension + axis)] = low;
      this.#boxes[2 * (node * dimension + axis) + 1] = high;
      if (high - low > widestExtent) {
        widest = axis;
        widestExtent = high - low;
      }
    }
    if (node >= this.firstLeaf) return;
    const middle = (start + end) >> 1;
    this.#select(middle, start, end - 1, widest);
    this.#build(2 * node, start, middle);
    this.#build(2 * node + 1, middle, end);
  }

  /** Hoare's selection: puts the point of this rank along `axis` in its place, with no greater one before it. */
  #select(rank: number, left: number, right: number, axis: number): void {
    const { points, dimension } = this;
    for (let round = 1; left < right; round++) {
      // Pivots at golden-ratio steps, so that no ordinary ordering of the rows is a bad case.
      const pivot = points[(left + Math.floor((round * 0.6180339887) % 1 * (right - left))) * dimension + axis];
      let i = left, j = right;
      while (i <= j) {
        while (points[i * dimension + axis] < pivot) i++;
        while (points[j * dimension + axis] > pivot) j--;
        if (i <= j) this.#swap(i++, j--);
      }
      if (j < rank) left = i;
      if (rank < i) right = j;
    }
  }

  #swap(i: number, j: number): void {
    const { points, indices, dimension } = this, index = indices[i];
    indices[i] = indices[j];
    indices[j] = index;
    for (let axis = 0; axis < dimension; axis++) {
      const value = points[i * dimension + axis];
      points[i * dimension + axis] = points[j * dimension + axis];
      points[j * dimension + axis] = value;
    }
  }

  #squaredDistanceToBox(node: number, query: Float64Array, at: number): number {
    const { dimension } = this, boxes = this.#boxes;
    let squared = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const below = boxes[2 * (node * dimension + axis)] - query[at + axis];
      const above = query[at + axis] - boxes[2 * (node * dimension + axis) + 1];
      if (below <= 0 && above <= 0) continue;
      const direct = below > 0 ? below : above, wrapped = this.#periods[axis] + (below > 0 ? above : below);
      squared += direct < wrapped ? direct * direct : wrapped * wrapped;
    }
    return squared;
  }

  /** Offers the seeker the points near the one that starts at `query[at]`, nearer nodes first. */
  search(query: Float64Array, at: number, seeker: Seeker, node = 1): void {
    if (seeker.skips?.(node)) return;
    if (node < this.firstLeaf) {
      const toLeft = this.#squaredDistanceToBox(2 * node, query, at);
      const toRight = this.#squaredDistanceToBox(2 * node + 1, query, at);
      const leftFirst = toLeft <= toRight, nearer = leftFirst ? 2 * node : 2 * node + 1;
      if ((leftFirst ? toLeft : toRight) < seeker.bound) this.search(query, at, seeker, nearer);
      if ((leftFirst ? toRight : toLeft) < seeker.bound) this.search(query, at, seeker, nearer ^ 1);
      return;
    }
    const { points, dimension } = this, periods = this.#periods, end = this.ranges[2 * node + 1];
    for (let position = this.ranges[2 * node]; position < end; position++) {
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const gap = Math.abs(points[position * dimension + axis] - query[at + axis]);
        const shortest = gap + gap > periods[axis] ? periods[axis] - gap : gap;
        squared += shortest * shortest;
      }
      if (squared < seeker.bound) seeker.offer(position, squared);
    }
  }
}
