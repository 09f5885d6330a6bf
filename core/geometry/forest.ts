import { withRoom } from "../numeric/buffers.ts";
import { OrderSorter } from "../numeric/order-sorter.ts";
import { checkpoint } from "../checkpoint.ts";

/** Edges between numbered points. The arrays may be longer than `count`. */
export class EdgeList {
  from = new Int32Array(0);
  to = new Int32Array(0);
  squaredLengths = new Float64Array(0);
  count = 0;

  /** Makes room for this many more edges. */
  reserve(more: number): void {
    if (this.count + more <= this.from.length) return;
    this.from = withRoom(this.from, this.count + more);
    this.to = withRoom(this.to, this.count + more);
    this.squaredLengths = withRoom(this.squaredLengths, this.count + more);
  }

  add(from: number, to: number, squaredLength: number): void {
    this.reserve(1);
    this.from[this.count] = from;
    this.to[this.count] = to;
    this.squaredLengths[this.count++] = squaredLength;
  }

  lengths(): Float64Array {
    return this.squaredLengths.subarray(0, this.count).map(Math.sqrt);
  }
}

/** Points joined into trees, edge by edge: a union–find structure that keeps the edges that joined it. */
export class Forest {
  readonly edges = new EdgeList();
  /** A point's parent; or, for a root, minus the size of its tree. */
  #parents = new Int32Array(0);
  #count = 0;
  readonly #sorter = new OrderSorter();

  /** Starts again from lone points. */
  reset(count: number): void {
    this.#count = count;
    this.#parents = withRoom(this.#parents, count).fill(-1, 0, count);
    this.edges.count = 0;
    this.edges.reserve(count);
  }

  get isOneTree(): boolean {
    return this.edges.count >= this.#count - 1;
  }

  rootOf(point: number): number {
    const parents = this.#parents;
    for (let parent = parents[point]; parent >= 0; parent = parents[point]) {
      const grandparent = parents[parent];
      if (grandparent < 0) return parent;
      point = parents[point] = grandparent;
    }
    return point;
  }

  sizeOf(root: number): number {
    return -this.#parents[root];
  }

  /** Adds the edge unless it would close a cycle. */
  join(from: number, to: number, squaredLength: number): void {
    const parents = this.#parents, first = this.rootOf(from), second = this.rootOf(to);
    if (first === second) return;
    const larger = parents[first] < parents[second] ? first : second, smaller = first ^ second ^ larger;
    parents[larger] += parents[smaller];
    parents[smaller] = larger;
    this.edges.add(from, to, squaredLength);
  }

  /** Kruskal's step: tries the candidates from the shortest up. */
  joinShortest({ from, to, squaredLengths, count }: EdgeList): void {
    const order = this.#sorter.sort(squaredLengths, count), { sorted } = this.#sorter;
    checkpoint();
    for (let i = 0; i < count; i++) this.join(from[order[i]], to[order[i]], sorted[i]);
  }
}
