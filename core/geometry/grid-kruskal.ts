import { withRoom } from "../numeric/buffers.ts";
import { checkpoint } from "../checkpoint.ts";
import { boundsOf, CellGrid } from "./cell-grid.ts";
import { EdgeList, type Forest } from "./forest.ts";

/** In mean spacings. Uniform points join into one large tree at 1.2; a little more leaves few outside it. */
const FIRST_REACH = 1.35;
const MAX_CROWDING = 8;
/** Distances computed for each point before the grid gives up. */
const BUDGET = 60;

/**
 * Kruskal's algorithm for points that fill the plane evenly, as simulated ones do. It joins all short pairs, then
 * looks ever further from the points still outside the largest tree: every edge left has an end among them.
 */
export class GridKruskal {
  readonly #grid = new CellGrid(2);
  readonly #candidates = new EdgeList();
  #roots = new Int32Array(0);

  /** Whether it found the tree. It gives up on uneven patterns, for which a triangulation is quicker. */
  grow(forest: Forest, coordinates: Float64Array): boolean {
    const grid = this.#grid, count = coordinates.length / 2, bounds = boundsOf(coordinates, 2), { min, max } = bounds;
    const reach = FIRST_REACH * Math.sqrt((max[0] - min[0]) * (max[1] - min[1]) / count);
    grid.fill(coordinates, bounds, reach * 1.000001);
    if (!(reach > 0) || grid.crowding > MAX_CROWDING) return false;
    forest.reset(count);
    this.#findShortPairs(reach);
    forest.joinShortest(this.#candidates);
    for (let ring = 2, work = 0; !forest.isOneTree; ring *= 2) {
      work = this.#findBridges(forest, count, ring, ring * reach, work);
      if (work > BUDGET * count) return false;
      forest.joinShortest(this.#candidates);
    }
    const { from, to } = forest.edges, { indices } = grid;
    for (let edge = 0; edge < count - 1; edge++) {
      from[edge] = indices[from[edge]];
      to[edge] = indices[to[edge]];
    }
    return true;
  }

  #findShortPairs(reach: number): void {
    const { points, starts, cells } = this.#grid, columns = cells[0], rows = cells[1];
    const candidates = this.#candidates, limit = reach * reach;
    candidates.count = 0;
    for (let row = 0; row < rows; row++) {
      checkpoint();
      for (let column = 0, cell = row * columns; column < columns; column++, cell++) {
        const first = starts[cell], last = starts[cell + 1], beyond = column + 1 < columns ? 2 : 1;
        const besideEnd = starts[cell + beyond], hasRowAbove = row + 1 < rows;
        const above = hasRowAbove ? starts[cell + columns - (column > 0 ? 1 : 0)] : 0;
        const aboveEnd = hasRowAbove ? starts[cell + columns + beyond] : 0;
        candidates.reserve((last - first) * (besideEnd - first + aboveEnd - above));
        const { from, to, squaredLengths } = candidates;
        let found = candidates.count;
        for (let point = first; point < last; point++) {
          const x = points[2 * point], y = points[2 * point + 1];
          // One loop over the rest of this row's two cells, and then the three cells above.
          for (let step = point + 1, end = besideEnd + aboveEnd - above; step < end; step++) {
            const other = step + ((besideEnd - 1 - step) >> 31 & (above - besideEnd));
            const dx = points[2 * other] - x, dy = points[2 * other + 1] - y, squared = dx * dx + dy * dy;
            from[found] = point;
            to[found] = other;
            squaredLengths[found] = squared;
            found += Number(squared <= limit);
          }
        }
        candidates.count = found;
      }
    }
  }

  /** Pairs within reach that are in different trees. Returns the work done so far. */
  #findBridges(forest: Forest, count: number, ring: number, reach: number, work: number): number {
    const grid = this.#grid, { points, starts, cells } = grid, columns = cells[0], rows = cells[1];
    const roots = this.#roots = withRoom(this.#roots, count), candidates = this.#candidates;
    let largest = forest.rootOf(0);
    for (let point = 0; point < count; point++) {
      const root = roots[point] = forest.rootOf(point);
      if (root === point && forest.sizeOf(root) > forest.sizeOf(largest)) largest = root;
    }
    candidates.count = 0;
    for (let point = 0; point < count && work <= BUDGET * count; point++) {
      const root = roots[point];
      if (root === largest) continue;
      const x = points[2 * point], y = points[2 * point + 1], column = grid.cellAt(0, x), row = grid.cellAt(1, y);
      const left = Math.max(column - ring, 0), right = Math.min(column + ring + 1, columns);
      // An edge is of no use if both of its ends have a shorter one to the largest tree.
      let toLargest = reach * reach, nearest = -1;
      for (let line = Math.max(row - ring, 0); line <= row + ring && line < rows; line++) {
        const start = starts[line * columns + left], end = starts[line * columns + right];
        work += 1 + end - start;
        for (let other = start; other < end; other++) {
          const dx = points[2 * other] - x, dy = points[2 * other + 1] - y, squared = dx * dx + dy * dy;
          if (squared > toLargest || roots[other] === root) continue;
          if (roots[other] === largest) {
            toLargest = squared;
            nearest = other;
          } else candidates.add(point, other, squared);
        }
      }
      if (nearest >= 0) candidates.add(point, nearest, toLargest);
    }
    return work;
  }
}
