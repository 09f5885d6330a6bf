import type { InputMap } from "../data/types.ts";
import { EdgeIndex } from "../geometry/edge-index.ts";
import { KdTree } from "../geometry/kd-tree.ts";
import type { Raster } from "../geometry/raster.ts";
import type { StudyWindow } from "../geometry/window.ts";
import { gridCoverage } from "../geometry/window-cells.ts";

/** A value at each place of the plane; NaN where there is none. */
export type Surface = (x: number, y: number) => number;

/** A place that is written on the line between two cells can miss it by rounding. */
const ON_THE_LINE = 1e-9;

function rasterSurface({ grid, values }: Raster): Surface {
  const { columns, rows } = grid;
  return (x, y) => {
    const across = (x - grid.x) / grid.cellWidth + ON_THE_LINE, up = (y - grid.y) / grid.cellHeight + ON_THE_LINE;
    if (!(across >= 0 && up >= 0 && across <= columns + 2 * ON_THE_LINE && up <= rows + 2 * ON_THE_LINE)) return NaN;
    return values[Math.min(up | 0, rows - 1) * columns + Math.min(across | 0, columns - 1)];
  };
}

function distanceToPoints(coordinates: Float64Array): Surface {
  const tree = new KdTree(coordinates, 2), place = new Float64Array(2);
  const nearest = { bound: Infinity, offer: (_: number, squared: number) => void (nearest.bound = squared) };
  return (x, y) => {
    [place[0], place[1], nearest.bound] = [x, y, Infinity];
    tree.search(place, 0, nearest);
    return Math.sqrt(nearest.bound);
  };
}

function distanceToLines(lines: Float64Array[]): Surface {
  // The index takes rings, so each segment becomes one that goes there and back. One of no length is a point.
  const segments = lines.flatMap((line) =>
    Array.from({ length: line.length / 2 - 1 }, (_, i) => [...line.subarray(2 * i, 2 * i + 4)])
  );
  const { long = [], none = [] } = Object.groupBy(
    segments,
    ([ax, ay, bx, by]) => ax === bx && ay === by ? "none" : "long",
  );
  const toPoints = none.length > 0 && distanceToPoints(Float64Array.from(none.flat())),
    index = long.length > 0 && new EdgeIndex(long);
  return (x, y) =>
    Math.min(toPoints ? toPoints(x, y) : Infinity, index ? Math.sqrt(index.squaredDistance(x, y)) : Infinity);
}

/** A raster's own values, or the distance to a map's lines or points. */
export function covariateSurface(map: InputMap): Surface {
  if (map.kind === "raster") return rasterSurface(map.raster);
  return map.kind === "lines" ? distanceToLines(map.lines) : distanceToPoints(map.coordinates);
}

/** The cells that the window's bounding box reaches, with one blank cell beyond any side that stops short of it. */
function cropRaster({ grid, values }: Raster, { min, max }: StudyWindow): Raster {
  const span = (axis: number, origin: number, size: number, cells: number) => [
    Math.max(-1, Math.floor((min[axis] - origin) / size + ON_THE_LINE)),
    Math.min(cells + 1, Math.ceil((max[axis] - origin) / size - ON_THE_LINE)),
  ];
  const [left, right] = span(0, grid.x, grid.cellWidth, grid.columns),
    [down, up] = span(1, grid.y, grid.cellHeight, grid.rows);
  const columns = right - left, rows = up - down, kept = new Float64Array(columns * rows).fill(NaN);
  const first = Math.max(left, 0), end = Math.min(right, grid.columns);
  for (let row = Math.max(down, 0); row < Math.min(up, grid.rows); row++) {
    kept.set(
      values.subarray(row * grid.columns + first, row * grid.columns + end),
      (row - down) * columns + first - left,
    );
  }
  return {
    grid: { ...grid, x: grid.x + left * grid.cellWidth, y: grid.y + down * grid.cellHeight, columns, rows },
    values: kept,
  };
}

/**
 * A raster that was cut to a plot's outline is blank wherever a cell's centre falls outside it. Each such cell takes the
 * mean of its neighbours, in place. Returns how many did.
 */
function fillRim({ grid, values }: Raster, window: StudyWindow): number {
  if (!values.some(Number.isNaN)) return 0;
  const { columns, rows } = grid, given = values.slice();
  let filled = 0;
  gridCoverage(window.shape, grid).forEach((share, cell) => {
    if (share === 0 || share === 1 || !Number.isNaN(given[cell])) return;
    let total = 0, count = 0;
    for (let k = 0; k < 9; k++) {
      const column = cell % columns + k % 3 - 1, row = Math.floor(cell / columns) + Math.floor(k / 3) - 1;
      const value = column >= 0 && column < columns && row >= 0 && row < rows ? given[row * columns + column] : NaN;
      if (!Number.isNaN(value)) [total, count] = [total + value, count + 1];
    }
    values[cell] = total / count;
    filled += Number(count > 0);
  });
  return filled;
}

/** A map made ready for one window, and how many blank cells on the window's boundary were filled. */
export function mapInWindow(map: InputMap, window: StudyWindow): { map: InputMap; filled: number } {
  if (map.kind !== "raster") return { map, filled: 0 };
  const raster = cropRaster(map.raster, window);
  return { map: { ...map, raster }, filled: fillRim(raster, window) };
}
