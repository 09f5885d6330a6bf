import { withRoom } from "../numeric/buffers.ts";

export interface Bounds {
  readonly min: readonly number[];
  readonly max: readonly number[];
}

export function boundsOf(coordinates: Float64Array, dimension: number): Bounds {
  const min = new Array<number>(dimension), max = new Array<number>(dimension);
  for (let axis = 0; axis < dimension; axis++) {
    let low = Infinity, high = -Infinity;
    for (let i = axis; i < coordinates.length; i += dimension) {
      if (coordinates[i] < low) low = coordinates[i];
      if (coordinates[i] > high) high = coordinates[i];
    }
    min[axis] = low;
    max[axis] = high;
  }
  return { min, max };
}

/** Points sorted into cells along their first three axes. The cells of a row are consecutive, and so are their points. */
export class CellGrid {
  /** The coordinates in cell order. */
  points = new Float64Array(0);
  /** The original index of each sorted point. */
  indices = new Int32Array(0);
  /** Cell c holds the sorted points from `starts[c]` up to `starts[c + 1]`. */
  starts = new Int32Array(0);
  /** Along each of three axes: the number of cells, where they begin, and cells per unit of length. */
  readonly cells = new Int32Array(3);
  readonly origin = new Float64Array(3);
  readonly scale = new Float64Array(3);
  /** The mean, over points, of the number of points in the same cell. It is large where a grid is the wrong tool. */
  crowding = 0;
  #cellOfPoint = new Int32Array(0);

  constructor(readonly dimension: number) {}

  /** Cells are at least `size` wide, and wider where there would be many more cells than points. */
  fill(coordinates: Float64Array, bounds: Bounds, size: number): void {
    const { dimension, cells, origin, scale } = this, count = coordinates.length / dimension;
    const total = this.#layOut(bounds, size, 4 * count + 1);
    const points = this.points = withRoom(this.points, coordinates.length);
    const indices = this.indices = withRoom(this.indices, count);
    const cellOf = this.#cellOfPoint = withRoom(this.#cellOfPoint, count).fill(0, 0, count);
    const starts = this.starts = withRoom(this.starts, total + 1).fill(0, 0, total + 1);
    for (let axis = Math.min(dimension, 3) - 1; axis >= 0; axis--) {
      const across = cells[axis], low = origin[axis], perUnit = scale[axis];
      for (let i = 0; i < count; i++) {
        const cell = (coordinates[i * dimension + axis] - low) * perUnit | 0;
        cellOf[i] = cellOf[i] * across + (cell < across ? cell : across - 1);
      }
    }
    for (let i = 0; i < count; i++) starts[cellOf[i]]++;
    let squares = 0;
    for (let cell = 0, end = 0; cell <= total; cell++) {
      squares += starts[cell] * starts[cell];
      starts[cell] = end += starts[cell];
    }
    this.crowding = squares / count;
    for (let i = count - 1; i >= 0; i--) {
      const at = --starts[cellOf[i]];
      indices[at] = i;
      for (let axis = 0; axis < dimension; axis++) points[at * dimension + axis] = coordinates[i * dimension + axis];
    }
  }

  /** The cell along `axis` that holds this coordinate, or the nearest one. */
  cellAt(axis: number, coordinate: number): number {
    return Math.max(0, Math.min(this.cells[axis] - 1, (coordinate - this.origin[axis]) * this.scale[axis])) | 0;
  }

  #layOut({ min, max }: Bounds, size: number, mostCells: number): number {
    const { cells, origin, scale } = this;
    const extents = [0, 1, 2].map((axis) => axis < this.dimension ? max[axis] - min[axis] : 0);
    for (size = Math.max(size, Math.max(...extents) / mostCells);; size *= 1.25) {
      extents.forEach((extent, axis) => {
        cells[axis] = extent > size ? Math.floor(extent / size) : 1;
        origin[axis] = extent > 0 ? min[axis] : 0;
        scale[axis] = extent > 0 ? cells[axis] / extent : 0;
      });
      const total = cells[0] * cells[1] * cells[2];
      if (total <= mostCells) return total;
    }
  }
}
