import { checkpoint } from "../checkpoint.ts";
import { createWindow } from "../geometry/window.ts";
import { forEachCellPart, gridLines } from "../geometry/window-cells.ts";
import { termCount, termWriter, type TrendTerms } from "./trend-terms.ts";

/** Rasters with more cells than this in the window are sampled on a coarser grid. */
const MAX_CELLS = 1_100_000;
/** Past this many cells one node in each is accurate enough. */
const MAX_CELLS_OF_FOUR = 100_000;

/** Ascending lines along one axis: those of every raster, and more wherever they leave a wide gap. */
function linesAlong(low: number, high: number, given: Float64Array[], fineness: number): Float64Array {
  const widest = (high - low) / fineness, margin = 1e-9 * (high - low), lines = [low];
  const inner = Float64Array.from(given.flatMap((own) => [...own])).filter((at) => at < high - margin).sort();
  for (const next of [...inner, high]) {
    const from = lines.at(-1)!, steps = Math.ceil((next - from) / widest - 1e-6);
    if (next - from <= margin) continue;
    for (let step = 1; step < steps; step++) lines.push(from + (next - from) * step / steps);
    lines.push(next);
  }
  return Float64Array.from(lines);
}

/**
 * Nodes and weights that integrate over a window, with the terms at each node. The window is cut into cells in which
 * every raster is constant. Each has four nodes that match its area, centroid and covariance: in a whole cell that is
 * Gauss's rule. Cells where a map has no value are left out.
 */
export class TrendQuadrature {
  /** Terms for each node. */
  readonly stride: number;
  readonly nodesPerCell: number;
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Whether the rasters were too fine to take cell by cell. */
  readonly isSampled: boolean;
  /** Whether any term varies within a cell. */
  readonly isSmooth: boolean;
  /** The area in which each map has no value. */
  readonly blankAreas: number[];
  readonly terms: Float64Array;
  readonly weights: Float64Array;
  /** x, y for each node. */
  readonly places: Float64Array;
  /** For each cell in turn: its column, its row, and 1 if it lies wholly in the window. */
  readonly cells: Int32Array;
  #last?: { key: string; masses: Float64Array };

  constructor(given: TrendTerms) {
    const { maps, maxDegree, fineness } = given, { min, max } = createWindow(given.window);
    const rasterLines = maps.flatMap((map) => map.kind === "raster" ? [gridLines(map.raster.grid)] : []);
    const exact = [0, 1].map((axis) =>
      linesAlong(min[axis], max[axis], rasterLines.map((lines) => lines[axis]), fineness)
    );
    this.isSampled = exact[0].length * exact[1].length > MAX_CELLS;
    [this.xs, this.ys] = this.isSampled ? [0, 1].map((axis) => linesAlong(min[axis], max[axis], [], 1024)) : exact;
    this.isSmooth = maxDegree > 0 || rasterLines.length < maps.length;
    const most = (this.xs.length - 1) * (this.ys.length - 1), write = termWriter(given, maxDegree);
    const nodesPerCell = this.nodesPerCell = this.isSmooth && most <= MAX_CELLS_OF_FOUR ? 4 : 1;
    const stride = this.stride = termCount(maps.length, maxDegree), blankAreas = this.blankAreas = maps.map(() => 0);
    const weights = new Float64Array(most * nodesPerCell), places = new Float64Array(2 * weights.length);
    const cells = new Int32Array(3 * most), terms = new Float64Array(weights.length * stride);
    let count = 0;
    forEachCellPart(given.window, this.xs, this.ys, ({ column, row, isWhole, area, x, y, xx, xy, yy }) => {
      const across = nodesPerCell > 1 && xx > 0 ? Math.sqrt(xx) : 0, lean = across && xy / across;
      const up = across && Math.sqrt(Math.max(0, yy - lean * lean)), first = count * nodesPerCell;
      for (let k = 0, node = first; k < nodesPerCell; k++, node++) {
        const a = k & 1 ? 1 : -1, b = k & 2 ? 1 : -1;
        write(
          places[2 * node] = x + a * across,
          places[2 * node + 1] = y + a * lean + b * up,
          terms,
          node * stride,
          x,
          y,
        );
        weights[node] = area / nodesPerCell;
      }
      let isBlank = false;
      for (let k = 0; k < maps.length; k++) {
        if (Number.isFinite(terms[first * stride + 1 + k])) continue;
        blankAreas[k] += area;
        isBlank = true;
      }
      cells[3 * count] = column;
      cells[3 * count + 1] = row;
      cells[3 * count + 2] = Number(isWhole);
      if (!isBlank) count++;
    });
    this.cells = cells.subarray(0, 3 * count);
    this.weights = weights.subarray(0, count * nodesPerCell);
    this.places = places.subarray(0, 2 * this.weights.length);
    this.terms = terms.subarray(0, this.weights.length * stride);
  }

  /** At each node, the terms' sum with these coefficients, which may stop short of the last terms. */
  combine(coefficients: Float64Array): Float64Array {
    const { terms, stride } = this, logs = new Float64Array(this.weights.length);
    for (let node = 0; node < logs.length; node++) {
      let total = 0;
      for (let k = 0, at = node * stride; k < coefficients.length; k++) total += coefficients[k] * terms[at + k];
      logs[node] = total;
    }
    return logs;
  }

  /** The expected number of points that each node stands for. The last answer is kept, so it must not be changed. */
  masses(coefficients: Float64Array): Float64Array {
    const key = coefficients.join(), { weights } = this;
    if (this.#last?.key === key) return this.#last.masses;
    const masses = this.combine(coefficients);
    for (let node = 0; node < masses.length; node++) masses[node] = weights[node] * Math.exp(masses[node]);
    this.#last = { key, masses };
    return masses;
  }

  /** The first `rows` rows of Σ mass z zᵀ over the first `size` terms. Row 0 is Σ mass z, as the first term is 1. */
  moments(masses: Float64Array, size: number, rows = size): Float64Array {
    const { terms, stride } = this, matrix = new Float64Array(rows * size);
    for (let node = 0; node < masses.length; node++) {
      if ((node & 0xffff) === 0) checkpoint();
      for (let i = 0, at = node * stride; i < rows; i++) {
        const scaled = masses[node] * terms[at + i];
        for (let j = i; j < size; j++) matrix[i * size + j] += scaled * terms[at + j];
      }
    }
    for (let i = 1; i < rows; i++) for (let j = 0; j < i; j++) matrix[i * size + j] = matrix[j * size + i];
    return matrix;
  }

  /** For each cell, a log intensity that is exceeded nowhere in it. Its corners lie beyond its nodes, hence the margin. */
  logCeilings(coefficients: Float64Array): Float64Array {
    const logs = this.combine(coefficients), { nodesPerCell } = this, margin = this.isSmooth ? 0.02 : 1e-12;
    const ceilings = new Float64Array(logs.length / nodesPerCell);
    for (let cell = 0; cell < ceilings.length; cell++) {
      let least = Infinity, greatest = -Infinity;
      for (let node = cell * nodesPerCell; node < (cell + 1) * nodesPerCell; node++) {
        least = Math.min(least, logs[node]);
        greatest = Math.max(greatest, logs[node]);
      }
      ceilings[cell] = greatest + Math.min(3, (greatest - least) / 2) + margin;
    }
    return ceilings;
  }
}

const built = new WeakMap<TrendTerms, TrendQuadrature>();

/** Built once for as long as the terms are kept, so that plans and fits can stay plain data. */
export function quadratureOf(terms: TrendTerms): TrendQuadrature {
  if (!built.has(terms)) built.set(terms, new TrendQuadrature(terms));
  return built.get(terms)!;
}
