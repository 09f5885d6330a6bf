import { withRoom } from "../numeric/buffers.ts";
import { checkpoint } from "../checkpoint.ts";
import { type Bounds, boundsOf, CellGrid } from "./cell-grid.ts";
import { KdTree, type Seeker } from "./kd-tree.ts";

/** Keeps the k nearest points offered, in order, leaving out the one at position `own`. */
class Closest implements Seeker {
  bound = Infinity;
  readonly positions: Int32Array;
  readonly #squared: Float64Array;
  #own = -1;

  constructor(k: number) {
    this.positions = new Int32Array(k);
    this.#squared = new Float64Array(k);
  }

  reset(own: number): void {
    this.#own = own;
    this.bound = Infinity;
    for (let i = 0; i < this.#squared.length; i++) this.#squared[i] = Infinity;
  }

  offer(position: number, squaredDistance: number): void {
    if (position === this.#own) return;
    const { positions } = this, squared = this.#squared;
    let at = squared.length - 1;
    for (; at > 0 && squared[at - 1] > squaredDistance; at--) {
      squared[at] = squared[at - 1];
      positions[at] = positions[at - 1];
    }
    squared[at] = squaredDistance;
    positions[at] = position;
    this.bound = squared[squared.length - 1];
  }
}

/** Each point's k-th nearest neighbour and the distance to it, in the points' order. There must be more than k points. */
export function nearestNeighbours(
  coordinates: Float64Array,
  dimension: number,
  { k = 1, torus }: { k?: number; torus?: Bounds } = {},
): { distances: Float64Array; neighbours: Int32Array } {
  const tree = new KdTree(coordinates, dimension, torus), { indices } = tree, closest = new Closest(k);
  const distances = new Float64Array(indices.length), neighbours = new Int32Array(indices.length);
  for (let position = 0; position < indices.length; position++) {
    if ((position & 63) === 0) checkpoint();
    closest.reset(position);
    tree.search(tree.points, position * dimension, closest);
    distances[indices[position]] = Math.sqrt(closest.bound);
    neighbours[indices[position]] = indices[closest.positions[k - 1]];
  }
  return { distances, neighbours };
}

/** Past this many points to a cell, a tree is quicker than a grid. */
const MAX_CROWDING = 12;

/** Distances to the nearest point, for one pattern after another: by a grid where the plane is evenly filled. */
export class NearestDistances {
  readonly #grid = new CellGrid(2);
  #least = new Float64Array(0);

  constructor(private readonly dimension: number, private readonly torus?: Bounds) {}

  /** From each point to its nearest other point, in the points' order. */
  between(coordinates: Float64Array, distances: Float64Array): void {
    if (!this.#fillGrid(coordinates)) {
      return distances.set(nearestNeighbours(coordinates, this.dimension, { torus: this.torus }).distances);
    }
    const { points, indices, scale } = this.#grid, count = coordinates.length / 2;
    const nearby = this.#nearestInAdjoiningCells(count);
    // A neighbour closer than a cell's side, less a margin for rounding, cannot be beaten from further cells.
    const certain = (0.999 / Math.max(scale[0], scale[1])) ** 2;
    for (let i = 0; i < count; i++) {
      if ((i & 1023) === 0) checkpoint();
      distances[indices[i]] = Math.sqrt(nearby[i] < certain ? nearby[i] : this.#nearestInGrid(points, i, i));
    }
  }

  /** From each probe to the nearest point. */
  from(probes: Float64Array, coordinates: Float64Array, distances: Float64Array): void {
    const { dimension } = this, closest = new Closest(1);
    const tree = this.#fillGrid(coordinates) ? undefined : new KdTree(coordinates, dimension, this.torus);
    for (let i = 0; i < probes.length / dimension; i++) {
      if ((i & 63) === 0) checkpoint();
      const squared = tree ? Infinity : this.#nearestInGrid(probes, i, -1);
      closest.reset(-1);
      tree?.search(probes, i * dimension, closest);
      distances[i] = Math.sqrt(Math.min(squared, closest.bound));
    }
  }

  #fillGrid(coordinates: Float64Array): boolean {
    if (this.dimension !== 2 || this.torus) return false;
    const bounds = boundsOf(coordinates, 2), { min, max } = bounds;
    this.#grid.fill(coordinates, bounds, Math.sqrt(2 * (max[0] - min[0]) * (max[1] - min[1]) / coordinates.length));
    return this.#grid.crowding <= MAX_CROWDING;
  }

  /**
   * For each sorted point, the least squared distance within its own and the eight adjoining cells. Each pair is met
   * once. The two runs of candidates make one loop and the comparisons pick an index, as branches would be mispredicted.
   */
  #nearestInAdjoiningCells(count: number): Float64Array {
    const { points, starts, cells, origin, scale } = this.#grid, columns = cells[0], total = columns * cells[1];
    const least = this.#least = withRoom(this.#least, count + 1).fill(Infinity, 0, count), spare = count;
    for (let i = 0; i < count; i++) {
      if ((i & 1023) === 0) checkpoint();
      const x = points[2 * i], y = points[2 * i + 1];
      const column = Math.min((x - origin[0]) * scale[0] | 0, columns - 1);
      const base = columns * Math.min((y - origin[1]) * scale[1] | 0, cells[1] - 1);
      const left = base + Math.max(column - 1, 0), right = base + Math.min(column + 2, columns), rowEnd = starts[right];
      const skipped = starts[Math.min(left + columns, total)] - rowEnd;
      for (let next = i + 1, end = starts[Math.min(right + columns, total)] - skipped; next < end; next++) {
        const other = next + (skipped & rowEnd - 1 - next >> 31);
        const dx = points[2 * other] - x, dy = points[2 * other + 1] - y, squared = dx * dx + dy * dy;
        least[spare + (i - spare & -Number(squared < least[i]))] = squared;
        least[spare + (other - spare & -Number(squared < least[other]))] = squared;
      }
    }
    return least;
  }

  /** Searches ever larger blocks of cells, until the block holds the circle through the nearest point found. */
  #nearestInGrid(queries: Float64Array, query: number, own: number): number {
    const grid = this.#grid, { points, starts, cells, origin, scale } = grid, columns = cells[0], rows = cells[1];
    const x = queries[2 * query], y = queries[2 * query + 1];
    const column = grid.cellAt(0, x), row = grid.cellAt(1, y);
    const u = (x - origin[0]) * scale[0], v = (y - origin[1]) * scale[1];
    let best = Infinity;
    for (let ring = 1;; ring *= 2) {
      const left = Math.max(column - ring, 0), right = Math.min(column + ring + 1, columns);
      const bottom = Math.max(row - ring, 0), top = Math.min(row + ring + 1, rows);
      for (let base = bottom * columns; base < top * columns; base += columns) {
        for (let other = starts[base + left], end = starts[base + right]; other < end; other++) {
          const dx = points[2 * other] - x, dy = points[2 * other + 1] - y;
          if (other !== own) best = Math.min(best, dx * dx + dy * dy);
        }
      }
      const radius = Math.sqrt(best), across = radius * scale[0], along = radius * scale[1];
      const holdsWidth = (left === 0 || u - across >= left) && (right === columns || u + across <= right);
      if (holdsWidth && (bottom === 0 || v - along >= bottom) && (top === rows || v + along <= top)) return best;
    }
  }
}
