import { withRoom } from "../numeric/buffers.ts";
import { checkpoint } from "../checkpoint.ts";
import { type Bounds, boundsOf, CellGrid } from "./cell-grid.ts";

export interface NeighbourOptions {
  dimension: number;
  reach: number;
  /** A box whose opposite sides are joined. Each pair is then found at its shortest distance only. */
  torus?: Bounds;
  /** Whether a pair is found from both of its ends. By default it is found from one. */
  ordered?: boolean;
}

/** Rounding must not hide a neighbour in the next cell. */
const CELL_MARGIN = 1e-6;

/**
 * Finds every pair of points within a reach, one point's neighbours at a time, so that memory grows with the points
 * and not with the pairs. Its buffers are reused from one pattern to the next.
 */
export class NeighbourSearch {
  /** During a visit: the neighbours' indices, and their squared distances. */
  neighbours = new Int32Array(0);
  squaredDistances = new Float64Array(0);
  readonly #grid: CellGrid;
  readonly #span = new Int32Array(6);
  /** The torus's sides; infinite where nothing wraps. */
  readonly #periods: Float64Array;

  constructor(private readonly options: NeighbourOptions) {
    const { dimension, torus } = options;
    this.#grid = new CellGrid(dimension);
    this.#periods = new Float64Array(dimension).map((_, axis) => torus ? torus.max[axis] - torus.min[axis] : Infinity);
  }

  /** Calls `visit` once for each point, in no promised order, with the number of neighbours now in the buffers. */
  forEachPoint(coordinates: Float64Array, visit: (point: number, found: number) => void): void {
    const count = this.#fill(coordinates, boundsOf(coordinates, this.options.dimension));
    for (let centre = 0; centre < count; centre++) {
      if ((centre & 15) === 0) checkpoint();
      visit(this.#grid.indices[centre], this.#search(centre));
    }
  }

  /** Gives a function that finds these points' neighbours about any place within `bounds`, and returns how many. */
  probe(coordinates: Float64Array, bounds: Bounds): (places: Float64Array, place: number) => number {
    const { dimension } = this.options, count = this.#fill(coordinates, bounds), grid = this.#grid;
    // The place is searched as one more point, which lies in no cell.
    const points = grid.points = withRoom(grid.points, coordinates.length + dimension);
    return (places, place) => {
      for (let axis = 0; axis < dimension; axis++) points[count * dimension + axis] = places[place * dimension + axis];
      return this.#search(count, true);
    };
  }

  #fill(coordinates: Float64Array, bounds: Bounds): number {
    const { dimension, reach, torus } = this.options, count = coordinates.length / dimension;
    this.#grid.fill(coordinates, torus ?? bounds, reach / 3);
    this.neighbours = withRoom(this.neighbours, count + 1);
    this.squaredDistances = withRoom(this.squaredDistances, count + 1);
    return count;
  }

  #search(centre: number, ordered = this.options.ordered): number {
    const { starts, cells } = this.#grid, span = this.#span, columns = cells[0], rows = cells[1], layers = cells[2];
    const least = ordered ? 0 : centre + 1;
    this.#findSpan(centre, span);
    let found = 0;
    for (let layer = span[4]; layer <= span[5]; layer++) {
      for (let row = span[2]; row <= span[3]; row++) {
        const base = ((layer % layers) * rows + row % rows) * columns, end = span[1] + 1;
        found = this.#scan(
          centre,
          Math.max(least, starts[base + span[0]]),
          starts[base + Math.min(end, columns)],
          found,
        );
        if (end > columns) {
          found = this.#scan(centre, Math.max(least, starts[base]), starts[base + end - columns], found);
        }
      }
    }
    return found;
  }

  /** The first and last cell within reach along each axis. On a torus the last may count on past the end. */
  #findSpan(centre: number, span: Int32Array): void {
    const { dimension, reach, torus } = this.options, { cells, origin, scale, points } = this.#grid;
    for (let axis = 0; axis < 3 && axis < dimension; axis++) {
      const position = (points[centre * dimension + axis] - origin[axis]) * scale[axis];
      const radius = reach * scale[axis] + CELL_MARGIN, across = cells[axis];
      let first = Math.floor(position - radius), last = Math.floor(position + radius);
      if (!torus || last - first >= across) {
        first = torus ? 0 : Math.max(0, Math.min(first, across - 1));
        last = torus ? across - 1 : Math.min(last, across - 1);
      }
      const turn = first < 0 ? across : 0;
      span[2 * axis] = first + turn;
      span[2 * axis + 1] = last + turn;
    }
  }

  #scan(centre: number, start: number, end: number, found: number): number {
    const { dimension, reach, torus } = this.options, { points, indices } = this.#grid;
    const { neighbours, squaredDistances } = this, periods = this.#periods, limit = reach * reach;
    // Every candidate is written, and only a neighbour is kept: a branch here would be mispredicted.
    if (dimension === 2 && !torus) {
      const x = points[2 * centre], y = points[2 * centre + 1];
      for (let other = start; other < end; other++) {
        const dx = points[2 * other] - x, dy = points[2 * other + 1] - y, squared = dx * dx + dy * dy;
        squaredDistances[found] = squared;
        neighbours[found] = indices[other];
        found += Number(squared <= limit) & Number(other !== centre);
      }
      return found;
    }
    if (dimension === 2) {
      const x = points[2 * centre], y = points[2 * centre + 1], width = periods[0], height = periods[1];
      for (let other = start; other < end; other++) {
        const across = Math.abs(points[2 * other] - x), up = Math.abs(points[2 * other + 1] - y);
        const dx = across - width * Number(across + across > width), dy = up - height * Number(up + up > height);
        const squared = dx * dx + dy * dy;
        squaredDistances[found] = squared;
        neighbours[found] = indices[other];
        found += Number(squared <= limit) & Number(other !== centre);
      }
      return found;
    }
    for (let other = start; other < end; other++) {
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const gap = Math.abs(points[other * dimension + axis] - points[centre * dimension + axis]);
        const shortest = gap + gap > periods[axis] ? periods[axis] - gap : gap;
        squared += shortest * shortest;
      }
      squaredDistances[found] = squared;
      neighbours[found] = indices[other];
      found += Number(squared <= limit) & Number(other !== centre);
    }
    return found;
  }
}
