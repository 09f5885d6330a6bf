import { checkpoint } from "../checkpoint.ts";
import type { RasterGrid } from "./raster.ts";
import type { WindowShape } from "./window-shape.ts";

/** The part of one cell that lies in a window. */
export interface CellPart {
  column: number;
  row: number;
  isWhole: boolean;
  area: number;
  /** Its centroid. */
  x: number;
  y: number;
  /** The covariance of a uniform point in it. */
  xx: number;
  xy: number;
  yy: number;
}

const DISC_SIDES = 2048;
/** A share of an area that is only rounding. */
const NEGLIGIBLE = 1e-10;

/** A planar window's boundary. A disc becomes a polygon of the same area. */
function boundaryRings(shape: WindowShape): number[][] {
  if (shape.kind === "polygon") return shape.rings;
  if (shape.kind === "box") {
    const [left, down] = shape.min, [right, up] = shape.max;
    return [[left, down, right, down, right, up, left, up]];
  }
  const turn = 2 * Math.PI / DISC_SIDES, radius = shape.radius * Math.sqrt(turn / Math.sin(turn));
  const along = (i: number) => shape.centre[i % 2] + radius * (i % 2 ? Math.sin : Math.cos)(turn * (i >> 1));
  return [Array.from({ length: 2 * DISC_SIDES }, (_, i) => along(i))];
}

/** What is left of a ring on one side of a line. Edges may double back along the line, which no moment notices. */
function clipRing(ring: number[], axis: number, at: number, side: 1 | -1): number[] {
  const kept: number[] = [];
  for (let i = 0, before = ring.length - 2; i < ring.length; before = i, i += 2) {
    const from = side * (ring[before + axis] - at), to = side * (ring[i + axis] - at);
    if (from * to < 0) {
      const other = ring[before + 1 - axis] + from / (from - to) * (ring[i + 1 - axis] - ring[before + 1 - axis]);
      kept.push(axis ? other : at, axis ? at : other);
    }
    if (to >= 0) kept.push(ring[i], ring[i + 1]);
  }
  return kept;
}

/** By Green's theorem, about a nearby corner so that no digits are lost. */
function momentsOf(rings: number[][], left: number, down: number): Omit<CellPart, "column" | "row" | "isWhole"> {
  let area = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
  for (const ring of rings) {
    for (let i = 0, before = ring.length - 2; i < ring.length; before = i, i += 2) {
      const ax = ring[before] - left, ay = ring[before + 1] - down, bx = ring[i] - left, by = ring[i + 1] - down;
      const cross = ax * by - bx * ay;
      area += cross / 2;
      x += cross * (ax + bx) / 6;
      y += cross * (ay + by) / 6;
      xx += cross * (ax * ax + ax * bx + bx * bx) / 12;
      yy += cross * (ay * ay + ay * by + by * by) / 12;
      xy += cross * (2 * ax * ay + ax * by + bx * ay + 2 * bx * by) / 24;
    }
  }
  [x, y] = [x / area, y / area];
  return { area, x: left + x, y: down + y, xx: xx / area - x * x, xy: xy / area - x * y, yy: yy / area - y * y };
}

/** Cuts a planar window along ascending lines, and visits each part that has an area. The part's object is reused. */
export function forEachCellPart(
  shape: WindowShape,
  xs: Float64Array,
  ys: Float64Array,
  visit: (part: CellPart) => void,
): void {
  const whole: CellPart = { column: 0, row: 0, isWhole: true, area: 0, x: 0, y: 0, xx: 0, xy: 0, yy: 0 };
  function fill(left: number, right: number, down: number, up: number): void {
    for (let row = down; row < up; row++) {
      checkpoint();
      const height = ys[row + 1] - ys[row];
      whole.row = row;
      whole.y = ys[row] + height / 2;
      whole.yy = height * height / 12;
      for (let column = left; column < right; column++) {
        const width = xs[column + 1] - xs[column];
        whole.column = column;
        whole.area = width * height;
        whole.x = xs[column] + width / 2;
        whole.xx = width * width / 12;
        visit(whole);
      }
    }
  }
  function descend(rings: number[][], left: number, right: number, down: number, up: number): void {
    const moments = momentsOf(rings, xs[left], ys[down]),
      share = moments.area / (xs[right] - xs[left]) / (ys[up] - ys[down]);
    if (share < NEGLIGIBLE) return;
    if (share > 1 - NEGLIGIBLE) return fill(left, right, down, up);
    if (right - left === 1 && up - down === 1) return visit({ column: left, row: down, isWhole: false, ...moments });
    if (right - left >= up - down) {
      const middle = (left + right) >> 1;
      descend(clip(rings, 0, xs[middle], -1), left, middle, down, up);
      descend(clip(rings, 0, xs[middle], 1), middle, right, down, up);
    } else {
      const middle = (down + up) >> 1;
      descend(clip(rings, 1, ys[middle], -1), left, right, down, middle);
      descend(clip(rings, 1, ys[middle], 1), left, right, middle, up);
    }
  }
  const clip = (rings: number[][], axis: number, at: number, side: 1 | -1) =>
    rings.map((ring) => clipRing(ring, axis, at, side)).filter((ring) => ring.length >= 6);
  const between = (rings: number[][], axis: number, lines: Float64Array) =>
    clip(clip(rings, axis, lines[0], 1), axis, lines.at(-1)!, -1);
  descend(between(between(boundaryRings(shape), 0, xs), 1, ys), 0, xs.length - 1, 0, ys.length - 1);
}

/** The lines between a grid's cells, the outermost included. */
export function gridLines({ x, y, cellWidth, cellHeight, columns, rows }: RasterGrid): [Float64Array, Float64Array] {
  return [
    new Float64Array(columns + 1).map((_, i) => x + i * cellWidth),
    new Float64Array(rows + 1).map((_, i) => y + i * cellHeight),
  ];
}

/** The share of each cell that lies in the window. */
export function gridCoverage(shape: WindowShape, grid: RasterGrid): Float64Array {
  const coverage = new Float64Array(grid.columns * grid.rows), cellArea = grid.cellWidth * grid.cellHeight;
  forEachCellPart(shape, ...gridLines(grid), ({ column, row, isWhole, area }) => {
    coverage[row * grid.columns + column] = isWhole ? 1 : area / cellArea;
  });
  return coverage;
}
