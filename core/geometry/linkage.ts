import { InputError } from "../errors.ts";
import { formatNumber } from "../text/format.ts";
import { EdgeList } from "./forest.ts";
import { canonicalOrder, squaredDistance } from "./points.ts";
import { SpanningTrees } from "./spanning-tree.ts";
import { checkpoint } from "../checkpoint.ts";

export const LINKAGES = ["single", "complete", "average", "weighted", "ward", "centroid", "median"] as const;
export type Linkage = typeof LINKAGES[number];

/** Every linkage but the single one holds all the distances: 400 MB at this size. */
const MAX_LINKAGE_POINTS = 10_000;

/** Lance and Williams's update: from a third cluster to the union of a and b, which lay `between` apart. */
interface Rule {
  onSquares: boolean;
  update(toA: number, toB: number, between: number, sizeA: number, sizeB: number, size: number): number;
}

const RULES: Record<Exclude<Linkage, "single">, Rule> = {
  complete: { onSquares: false, update: (toA, toB) => Math.max(toA, toB) },
  average: { onSquares: false, update: (toA, toB, _, a, b) => (a * toA + b * toB) / (a + b) },
  weighted: { onSquares: false, update: (toA, toB) => (toA + toB) / 2 },
  ward: {
    onSquares: true,
    update: (toA, toB, between, a, b, c) => ((a + c) * toA + (b + c) * toB - c * between) / (a + b + c),
  },
  centroid: {
    onSquares: true,
    update: (toA, toB, between, a, b) => (a * toA + b * toB - a * b * between / (a + b)) / (a + b),
  },
  median: { onSquares: true, update: (toA, toB, between) => (toA + toB) / 2 - between / 4 },
};

export function checkLinkageSize(linkage: Linkage, count: number): void {
  if (linkage === "single" || count <= MAX_LINKAGE_POINTS) return;
  throw new InputError(
    `The ${linkage} linkage has a limit of ${formatNumber(MAX_LINKAGE_POINTS)} points, and there are ` +
      `${formatNumber(count)}. Use the single linkage, which has no such limit.`,
    "linkage",
  );
}

export function linkageBytes(linkage: Linkage, count: number): number {
  return linkage === "single" ? 400 * count : 4 * count * count;
}

/** The upper triangle of distances between clusters, with a lower bound on each row's least. */
class ClusterDistances {
  readonly #distances: Float64Array;
  /** The distance from i to j > i is at `rows[i] + j`. */
  readonly #rows: Int32Array;
  /** 0 for a cluster that has been merged away. */
  readonly #sizes: Int32Array;
  readonly #least: Float64Array;
  readonly #nearest: Int32Array;

  constructor(private readonly count: number, between: (i: number, j: number) => number) {
    this.#distances = new Float64Array(count * (count - 1) / 2);
    this.#rows = new Int32Array(count).map((_, i) => i * count - i * (i + 3) / 2 - 1);
    this.#sizes = new Int32Array(count).fill(1);
    this.#least = new Float64Array(count);
    this.#nearest = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      checkpoint();
      for (let j = i + 1; j < count; j++) this.#distances[this.#rows[i] + j] = between(i, j);
      this.#scanRow(i);
    }
  }

  #scanRow(i: number): void {
    const distances = this.#distances, row = this.#rows[i], sizes = this.#sizes;
    let least = Infinity;
    for (let j = i + 1; j < this.count; j++) {
      if (distances[row + j] >= least || sizes[j] === 0) continue;
      least = distances[row + j];
      this.#nearest[i] = j;
    }
    this.#least[i] = least;
  }

  closestPair(): [number, number, number] {
    const least = this.#least;
    while (true) {
      checkpoint();
      let a = 0;
      for (let i = 1; i < this.count; i++) if (least[i] < least[a]) a = i;
      if (least[a] === Infinity) throw new RangeError("The distances between the points are too large to square.");
      const b = this.#nearest[a];
      if (this.#sizes[b] > 0 && this.#distances[this.#rows[a] + b] === least[a]) return [a, b, least[a]];
      this.#scanRow(a);
    }
  }

  /** Merges cluster a into b, where a < b. */
  merge(a: number, b: number, { update }: Rule): void {
    const distances = this.#distances, rows = this.#rows, sizes = this.#sizes, between = distances[rows[a] + b];
    for (let i = 0; i < this.count; i++) {
      if (sizes[i] === 0 || i === a || i === b) continue;
      const toA = distances[i < a ? rows[i] + a : rows[a] + i], at = i < b ? rows[i] + b : rows[b] + i;
      const distance = distances[at] = Math.max(0, update(toA, distances[at], between, sizes[a], sizes[b], sizes[i]));
      if (i < b && distance <= this.#least[i]) {
        this.#least[i] = distance;
        this.#nearest[i] = b;
      }
    }
    sizes[b] += sizes[a];
    sizes[a] = 0;
    this.#least[a] = Infinity;
    this.#scanRow(b);
  }
}

/** The n − 1 merges in the order in which they happen: a point of each of the two clusters, and the squared height. */
export function agglomerate(coordinates: Float64Array, dimension: number, linkage: Linkage): EdgeList {
  if (linkage === "single") return new SpanningTrees(dimension).edges(coordinates);
  const rule = RULES[linkage], order = canonicalOrder(coordinates, dimension), merges = new EdgeList();
  const clusters = new ClusterDistances(order.length, (i, j) => {
    const squared = squaredDistance(coordinates, dimension, order[i], order[j]);
    return rule.onSquares ? squared : Math.sqrt(squared);
  });
  while (merges.count < order.length - 1) {
    const [a, b, distance] = clusters.closestPair();
    merges.add(order[a], order[b], rule.onSquares ? distance : distance * distance);
    clusters.merge(a, b, rule);
  }
  return merges;
}

/** Says so where a merge lies below the one before it, as the centroid and median linkages allow. */
export function inversionWarnings(linkage: Linkage, heights: Float64Array): string[] {
  if (!heights.some((height, i) => height < heights[i - 1] * (1 - 1e-12))) return [];
  return [
    `The ${linkage} linkage inverts here: some merges are lower than the one before them. ` +
    "They are kept in the order in which they happen.",
  ];
}
