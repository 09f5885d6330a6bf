import { checkpoint } from "../checkpoint.ts";
import type { RasterGrid } from "../geometry/raster.ts";
import { sides, type StudyWindow } from "../geometry/window.ts";
import { gridCoverage } from "../geometry/window-cells.ts";
import { normalCdf } from "../numeric/special.ts";

/** The kernel is cut off at this many standard deviations. */
const KERNEL_REACH = 6;
export const MAX_MAP_CELLS = 512;
const RADII = 128;

/** Square cells over a window's bounding box, this many along its longer side. */
export function gridOver(window: StudyWindow, cells: number): RasterGrid {
  const lengths = sides(window), size = Math.max(...lengths) / cells;
  const [columns, rows] = lengths.map((side) => Math.max(1, Math.ceil(side / size - 1e-6)));
  return { x: window.min[0], y: window.min[1], cellWidth: size, cellHeight: size, columns, rows };
}

/** Enough cells along the longer side to draw a smooth map at this bandwidth. */
export function cellsFor(window: StudyWindow, bandwidth: number, least = 128): number {
  return Math.max(least, Math.min(MAX_MAP_CELLS, Math.ceil(3 * Math.max(...sides(window)) / bandwidth - 1e-6)));
}

/**
 * Gaussian smoothing in a planar window, by binning and convolving, so that its cost is linear in the points. Its work is
 * done on the map's grid with a rim of one cell, in which a point beyond the outermost centres can be binned like any other.
 */
export class KernelSmoother {
  readonly grid: RasterGrid;
  /** The share of each cell that lies in the window. */
  readonly coverage: Float64Array;
  readonly #window: StudyWindow;
  readonly #width: number;
  readonly #height: number;
  /** The kernel's share of each cell from the middle one outwards, along one axis. */
  readonly #taps: Float64Array;
  #inside?: Float64Array;

  constructor(window: StudyWindow, readonly bandwidth: number, cells = cellsFor(window, bandwidth)) {
    this.#window = window;
    const grid = this.grid = gridOver(window, cells), step = grid.cellWidth / bandwidth;
    this.coverage = gridCoverage(window.shape, grid);
    this.#width = grid.columns + 2;
    this.#height = grid.rows + 2;
    const length = Math.min(cells + 2, Math.ceil(KERNEL_REACH / step) + 2);
    this.#taps = new Float64Array(length).map((_, i) => normalCdf((0.5 - i) * step) - normalCdf((-0.5 - i) * step));
  }

  /** The share of a kernel about each cell that lies in the window. */
  get #masses(): Float64Array {
    if (this.#inside) return this.#inside;
    const { columns, rows } = this.grid, rimmed = new Float64Array(this.#width * this.#height);
    for (let row = 0; row < rows; row++) {
      rimmed.set(this.coverage.subarray(row * columns, (row + 1) * columns), (row + 1) * this.#width + 1);
    }
    return this.#inside = this.#convolve(rimmed);
  }

  #convolve(values: Float64Array): Float64Array {
    const taps = this.#taps;
    /** Along each row, writing the transpose, so that two passes do both axes. */
    const pass = (source: Float64Array, length: number, lines: number) => {
      const target = new Float64Array(source.length);
      for (let line = 0; line < lines; line++) {
        checkpoint();
        for (let i = 0, at = line * length; i < length; i++, at++) {
          const before = Math.min(i, taps.length - 1), after = Math.min(length - 1 - i, taps.length - 1);
          let total = taps[0] * source[at];
          for (let k = 1; k <= before; k++) total += taps[k] * source[at - k];
          for (let k = 1; k <= after; k++) total += taps[k] * source[at + k];
          target[i * lines + line] = total;
        }
      }
      return target;
    };
    return pass(pass(values, this.#width, this.#height), this.#height, this.#width);
  }

  /** Visits each point with the cell below and left of it, and how far it lies towards the next on each axis. */
  #locate(coordinates: Float64Array, visit: (point: number, cell: number, a: number, b: number) => void): void {
    const { x, y, cellWidth, columns, rows } = this.grid, width = this.#width;
    for (let point = 0; 2 * point < coordinates.length; point++) {
      if ((point & 0xffff) === 0) checkpoint();
      const across = Math.max(0, Math.min(columns + 0.999, (coordinates[2 * point] - x) / cellWidth + 0.5));
      const up = Math.max(0, Math.min(rows + 0.999, (coordinates[2 * point + 1] - y) / cellWidth + 0.5));
      visit(point, (up | 0) * width + (across | 0), across - (across | 0), up - (up | 0));
    }
  }

  #between(values: Float64Array, cell: number, a: number, b: number): number {
    const above = cell + this.#width;
    return (1 - b) * ((1 - a) * values[cell] + a * values[cell + 1]) +
      b * ((1 - a) * values[above] + a * values[above + 1]);
  }

  #spread(coordinates: Float64Array, weights: ArrayLike<number> | undefined, isCorrected: boolean): Float64Array {
    const width = this.#width, bins = new Float64Array(width * this.#height), masses = isCorrected && this.#masses;
    const perArea = 1 / this.grid.cellWidth ** 2;
    this.#locate(coordinates, (point, cell, a, b) => {
      const weight = perArea * (weights ? weights[point] : 1) /
        (masses ? this.#between(masses, cell, a, b) || Infinity : 1);
      bins[cell] += weight * (1 - a) * (1 - b);
      bins[cell + 1] += weight * a * (1 - b);
      bins[cell + width] += weight * (1 - a) * b;
      bins[cell + width + 1] += weight * a * b;
    });
    return this.#convolve(bins);
  }

  /** The edge-corrected intensity in each cell, and NaN outside the window. Over the window it integrates to Σ weights. */
  smooth(coordinates: Float64Array, weights?: ArrayLike<number>): Float64Array {
    const rimmed = this.#spread(coordinates, weights, true), { columns } = this.grid;
    return this.coverage.map((share, cell) =>
      share > 0 ? rimmed[cell + 2 * Math.floor(cell / columns) + columns + 3] : NaN
    );
  }

  /** At each of the places, Σⱼ wⱼ k(place − placeⱼ), without edge correction. */
  sumsAt(coordinates: Float64Array, weights: ArrayLike<number>): Float64Array {
    const rimmed = this.#spread(coordinates, weights, false), sums = new Float64Array(weights.length);
    this.#locate(coordinates, (point, cell, a, b) => sums[point] = this.#between(rimmed, cell, a, b));
    return sums;
  }

  /** What a point of weight 1 adds to the smoothed values at its own place, where it lies at (a, b) within a cell. */
  #ownShare(a: number, b: number): number {
    const middle = this.#taps[0], fall = 2 * (middle - this.#taps[1]);
    return (middle - a * (1 - a) * fall) * (middle - b * (1 - b) * fall) / this.grid.cellWidth ** 2;
  }

  /** Σ k(xᵢ − xⱼ) over the ordered pairs of two different points. */
  sumOverPairs(coordinates: Float64Array): number {
    const rimmed = this.#spread(coordinates, undefined, false);
    let total = 0;
    this.#locate(coordinates, (_, cell, a, b) => total += this.#between(rimmed, cell, a, b) - this.#ownShare(a, b));
    return Math.max(0, total);
  }

  /** Σ log of the intensity at each point without it. `copies` counts the points at each place, which go out together. */
  leaveOneOut(coordinates: Float64Array, copies: ArrayLike<number>): number {
    const rimmed = this.#spread(coordinates, copies, true),
      masses = this.#masses;
    let total = 0;
    this.#locate(coordinates, (point, cell, a, b) => {
      const own = copies[point] * this.#ownShare(a, b) / (this.#between(masses, cell, a, b) || Infinity);
      // Beyond the kernel's reach the difference is rounding.
      total += copies[point] *
        Math.log(Math.max(this.#between(rimmed, cell, a, b) - own, 1e-9 * own, Number.MIN_VALUE));
    });
    return total;
  }

  /** The share of a kernel about a point that lies in the window: the circles' shares, averaged over the kernel's radii. */
  #exactMass(coordinates: Float64Array, point: number): number {
    const window = this.#window, { bandwidth } = this, reach = KERNEL_REACH * bandwidth;
    if (window.boundaryDistance(coordinates, point) >= reach) return 1;
    const share = window.circleShare(coordinates[2 * point], coordinates[2 * point + 1], reach);
    let total = 0;
    for (let k = 0.5; k < RADII; k++) total += share(bandwidth * Math.sqrt(-2 * Math.log(k / RADII)));
    return total / RADII;
  }

  /** The edge-corrected intensity at a few places, by the direct sum over the points. */
  directSums(coordinates: Float64Array, places: readonly (readonly number[])[]): number[] {
    const { bandwidth } = this, masses = new Float64Array(coordinates.length / 2);
    // Where the kernel is narrow beside the cells, each mass is computed when it is first needed.
    if (bandwidth >= 8 * this.grid.cellWidth) {
      this.#locate(coordinates, (point, cell, a, b) => masses[point] = this.#between(this.#masses, cell, a, b));
    }
    return places.map(([x, y]) => {
      let total = 0;
      for (let point = 0; point < masses.length; point++) {
        if ((point & 0xff) === 0) checkpoint();
        const exponent = ((coordinates[2 * point] - x) ** 2 + (coordinates[2 * point + 1] - y) ** 2) /
          (2 * bandwidth ** 2);
        if (exponent < 700) total += Math.exp(-exponent) / (masses[point] ||= this.#exactMass(coordinates, point));
      }
      return total / (2 * Math.PI * bandwidth ** 2);
    });
  }
}
