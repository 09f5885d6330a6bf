import { checkpoint } from "../checkpoint.ts";

const LEAF_SIZE = 8;

/** Twice the signed area of a triangle: positive where (x, y) lies left of the line from a to b. */
function turn(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  return (bx - ax) * (y - ay) - (by - ay) * (x - ax);
}

/** The edges of a polygon's rings, under a tree of bounding boxes. Runs of consecutive edges are compact by nature. */
export class EdgeIndex {
  /** ax, ay, bx, by for each edge. */
  readonly edges: Float64Array;
  readonly count: number;
  readonly min: number[];
  readonly max: number[];
  /** How far rounding can put a point of the boundary from it. */
  readonly slack: number;
  /** xmin, ymin, xmax, ymax for each node of a complete binary tree whose root is node 1. */
  readonly #boxes: Float64Array;
  readonly #leaves: number;

  constructor(rings: readonly number[][]) {
    this.edges = Float64Array.from(
      rings.flatMap((ring) =>
        ring.flatMap((x, i) => i % 2 ? [] : [x, ring[i + 1], ring[(i + 2) % ring.length], ring[(i + 3) % ring.length]])
      ),
    );
    this.count = this.edges.length / 4;
    this.#leaves = 2 ** Math.ceil(Math.log2(Math.ceil(this.count / LEAF_SIZE)));
    const boxes = this.#boxes = new Float64Array(8 * this.#leaves).map((_, i) => i % 4 < 2 ? Infinity : -Infinity);
    for (let i = 0; i < this.edges.length; i++) {
      for (let node = this.#leaves + Math.floor(i / (4 * LEAF_SIZE)); node > 0; node >>= 1) {
        const at = 4 * node + i % 2;
        boxes[at] = Math.min(boxes[at], this.edges[i]);
        boxes[at + 2] = Math.max(boxes[at + 2], this.edges[i]);
      }
    }
    this.min = [boxes[4], boxes[5]];
    this.max = [boxes[6], boxes[7]];
    this.slack = 8 * Number.EPSILON * Math.max(...[...this.min, ...this.max].map(Math.abs));
  }

  /** Visits at least every edge that meets the rectangle, by its offset in `edges`. */
  search(left: number, down: number, right: number, up: number, visit: (at: number) => void, node = 1): void {
    const boxes = this.#boxes, box = 4 * node;
    if (boxes[box] > right || boxes[box + 1] > up || boxes[box + 2] < left || boxes[box + 3] < down) return;
    if (node < this.#leaves) {
      this.search(left, down, right, up, visit, 2 * node);
      this.search(left, down, right, up, visit, 2 * node + 1);
      return;
    }
    const first = (node - this.#leaves) * LEAF_SIZE;
    for (let edge = first; edge < Math.min(first + LEAF_SIZE, this.count); edge++) visit(4 * edge);
  }

  /** How many times the rings wind about a point that is not on them: 1 inside a valid window, 0 outside. */
  winding(x: number, y: number): number {
    const { edges } = this;
    let winding = 0;
    this.search(x, y, Infinity, y, (at) => {
      const rises = edges[at + 3] > y;
      if (edges[at + 1] > y === rises) return;
      const side = turn(edges[at], edges[at + 1], edges[at + 2], edges[at + 3], x, y);
      if (rises && side > 0) winding++;
      if (!rises && side < 0) winding--;
    });
    return winding;
  }

  squaredDistanceToEdge(at: number, x: number, y: number): number {
    const { edges } = this;
    const dx = edges[at + 2] - edges[at],
      dy = edges[at + 3] - edges[at + 1],
      px = x - edges[at],
      py = y - edges[at + 1];
    const along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy)));
    return (px - along * dx) ** 2 + (py - along * dy) ** 2;
  }

  #squaredDistanceToBox(node: number, x: number, y: number): number {
    const boxes = this.#boxes, at = 4 * node;
    return Math.max(0, boxes[at] - x, x - boxes[at + 2]) ** 2 + Math.max(0, boxes[at + 1] - y, y - boxes[at + 3]) ** 2;
  }

  /** To the nearest edge, or `best` where none is nearer than that. */
  squaredDistance(x: number, y: number, best = Infinity, node = 1): number {
    if (this.#squaredDistanceToBox(node, x, y) >= best) return best;
    if (node < this.#leaves) {
      const rightFirst = this.#squaredDistanceToBox(2 * node + 1, x, y) < this.#squaredDistanceToBox(2 * node, x, y);
      const nearer = 2 * node + Number(rightFirst);
      return this.squaredDistance(x, y, this.squaredDistance(x, y, best, nearer), nearer ^ 1);
    }
    const first = (node - this.#leaves) * LEAF_SIZE;
    for (let edge = first; edge < Math.min(first + LEAF_SIZE, this.count); edge++) {
      best = Math.min(best, this.squaredDistanceToEdge(4 * edge, x, y));
    }
    return best;
  }

  /** A place where edges cross, or where an edge lacks the inside on its left and the outside on its right. */
  findFault(): [number, number] | undefined {
    const { edges } = this;
    for (let at = 0; at < edges.length; at += 4) {
      checkpoint();
      const [ax, ay, bx, by] = edges.subarray(at, at + 4);
      const length = Math.hypot(bx - ax, by - ay);
      let crosses = false;
      this.search(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by), (other) => {
        const cx = edges[other], cy = edges[other + 1], dx = edges[other + 2], dy = edges[other + 3];
        const c = turn(ax, ay, bx, by, cx, cy), d = turn(ax, ay, bx, by, dx, dy);
        const straddles = c * d < 0 && Math.min(Math.abs(c), Math.abs(d)) > this.slack * length;
        if (straddles && turn(cx, cy, dx, dy, ax, ay) * turn(cx, cy, dx, dy, bx, by) < 0) crosses = true;
      });
      // Not the midpoint, where rings drawn by hand tend to touch.
      const x = ax + 0.4142 * (bx - ax), y = ay + 0.4142 * (by - ay), step = Math.max(1e-10, 4 * this.slack / length);
      const leftX = (ay - by) * step, leftY = (bx - ax) * step;
      if (crosses || this.winding(x + leftX, y + leftY) !== 1 || this.winding(x - leftX, y - leftY) !== 0) {
        return [x, y];
      }
    }
    return undefined;
  }
}
