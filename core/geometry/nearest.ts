import { checkpoint } from "../checkpoint.ts";
import { type Bounds, boundsOf } from "./cell-grid.ts";
import { KdTree, type Seeker } from "./kd-tree.ts";
import { NearestGrid } from "./nearest-grid.ts";
import { sides } from "./window.ts";

/** Keeps the k nearest points offered, in a heap with the furthest first, leaving out the one at position `own`. */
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
    let at = 0;
    for (let child = 1; child < squared.length; child = 2 * at + 1) {
      if (child + 1 < squared.length) child += Number(squared[child + 1] > squared[child]);
      if (squared[child] <= squaredDistance) break;
      squared[at] = squared[child];
      positions[at] = positions[child];
      at = child;
    }
    squared[at] = squaredDistance;
    positions[at] = position;
    this.bound = squared[0];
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
    neighbours[indices[position]] = indices[closest.positions[0]];
  }
  return { distances, neighbours };
}

/** Past this many points to a cell, finer cells or a tree are quicker. */
const MAX_CROWDING = 24;
/** The side of a cell in typical distances to a neighbour, and how many points are asked for that distance. */
const CELL_SPACINGS = 4.5, SAMPLED = 15;

/** The median distance from a few points of the plane to their nearest neighbours, judged from one point in four. */
function typicalSpacing(coordinates: Float64Array): number {
  const { length } = coordinates, squares = new Float64Array(SAMPLED);
  for (let k = 0; k < SAMPLED; k++) {
    const own = 2 * Math.floor((k + 0.5) * length / 2 / SAMPLED), x = coordinates[own], y = coordinates[own + 1];
    let best = Infinity;
    for (let at = (own + 8) % 8; at < length; at += 8) {
      const squared = (coordinates[at] - x) ** 2 + (coordinates[at + 1] - y) ** 2;
      if (squared < best && at !== own) best = squared;
    }
    squares[k] = best;
  }
  return Math.sqrt(squares.sort()[SAMPLED >> 1]) / 2;
}

/** Distances to the nearest point, for one pattern after another: in the plane by a grid, where one can serve. */
export class NearestDistances {
  readonly #grid = new NearestGrid();

  constructor(private readonly dimension: number, private readonly torus?: Bounds) {}

  /** From each point to its nearest other point, in the points' order. */
  between(coordinates: Float64Array, distances: Float64Array): void {
    if (!this.#fillGrid(coordinates, true)) {
      return distances.set(nearestNeighbours(coordinates, this.dimension, { torus: this.torus }).distances);
    }
    const grid = this.#grid, { indices } = grid, squared = grid.nearestOfEach(), inTree = this.#treeSearch(coordinates);
    for (let i = 0; 2 * i < coordinates.length; i++) {
      const point = indices[i];
      distances[point] = Math.sqrt(Number.isNaN(squared[i]) ? inTree(coordinates, point, 2) : squared[i]);
    }
  }

  /** From each probe to the nearest point. */
  from(probes: Float64Array, coordinates: Float64Array, distances: Float64Array): void {
    const hasGrid = this.#fillGrid(coordinates, false), inTree = this.#treeSearch(coordinates);
    if (hasGrid) this.#grid.nearestFrom(probes, distances);
    for (let i = 0; i < probes.length / this.dimension; i++) {
      distances[i] = Math.sqrt(hasGrid && !Number.isNaN(distances[i]) ? distances[i] : inTree(probes, i, 1));
    }
  }

  /** The squared distance to a place's k-th nearest point, for k of 1 or 2. The tree is built when first needed. */
  #treeSearch(coordinates: Float64Array): (places: Float64Array, place: number, k: number) => number {
    let tree: KdTree | undefined, closest: Closest | undefined;
    return (places, place, k) => {
      checkpoint();
      (closest ??= new Closest(k)).reset(-1);
      (tree ??= new KdTree(coordinates, this.dimension, this.torus)).search(places, place * this.dimension, closest);
      return closest.bound;
    };
  }

  #fillGrid(coordinates: Float64Array, mayRefine: boolean): boolean {
    if (this.dimension !== 2 || this.torus) return false;
    const grid = this.#grid,
      bounds = boundsOf(coordinates, 2),
      [width, height] = sides(bounds),
      count = coordinates.length / 2;
    const even = Math.max(Math.sqrt(width * height / count), Math.max(width, height) / count);
    const fine = mayRefine && count > 12 * SAMPLED ? CELL_SPACINGS * typicalSpacing(coordinates) : 0;
    grid.fill(coordinates, bounds, fine > 0 && fine < even / 2 ? fine : mayRefine ? 1.3 * even : even);
    return grid.crowding <= MAX_CROWDING;
  }
}
