import { checkpoint } from "../../checkpoint.ts";
import { InputError } from "../../errors.ts";
import type { Raster, RasterGrid } from "../../geometry/raster.ts";
import { range } from "../reading.ts";
import type { PlaceTransform } from "./crs.ts";
import type { Shapes } from "./format.ts";

/** A warped raster has about this many cells, or as many as its source has within the bounds if that is more. */
const FINE_CELLS = 2 ** 20;

/** The most new cells along the side of an old one. */
const MAX_REFINEMENT = 4;

/** Cells in a row between two that are transformed exactly. Over so few, a projection is a straight line. */
const STRIDE = 16;

/** A rectangle's least and greatest corners. */
interface Bounds {
  min: readonly number[];
  max: readonly number[];
}

function boundsAfter({ min, max }: Bounds, move: PlaceTransform): Bounds {
  const steps = Array.from({ length: 17 }, (_, i) => i / 16);
  const places = steps.flatMap((u) =>
    steps.map((v) => move(min[0] + u * (max[0] - min[0]), min[1] + v * (max[1] - min[1])))
  );
  const [xs, ys] = [0, 1].map((axis) => range(Float64Array.from(places, (place) => place[axis])));
  return { min: [xs[0], ys[0]], max: [xs[1], ys[1]] };
}

function gridOver(bounds: Bounds, source: RasterGrid, toSource: PlaceTransform): RasterGrid {
  const [x, y] = bounds.min,
    width = bounds.max[0] - x,
    height = bounds.max[1] - y,
    seen = boundsAfter(bounds, toSource);
  const across = (seen.max[0] - seen.min[0]) / source.cellWidth, down = (seen.max[1] - seen.min[1]) / source.cellHeight;
  if (!(across * down > 0 && width * height > 0)) {
    throw new InputError("The map's coordinate system has no place for the points' window. Check both systems.");
  }
  const covered = Math.min(across * down, source.columns * source.rows);
  const cells = Math.max(covered, Math.min(FINE_CELLS, MAX_REFINEMENT ** 2 * Math.max(256, across * down)));
  const side = Math.sqrt(width * height / cells);
  return { x, y, cellWidth: side, cellHeight: side, columns: Math.ceil(width / side), rows: Math.ceil(height / side) };
}

/**
 * A raster in other coordinates, over `bounds` in those, with square cells. Each takes the value of the old cell under its
 * centre, so no value is made up, and they are smaller than the old ones where memory allows.
 */
export function warpRaster({ grid: source, values: old }: Raster, toSource: PlaceTransform, bounds: Bounds): Raster {
  const grid = gridOver(bounds, source, toSource), { columns, rows } = grid, values = new Float64Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    checkpoint();
    const exact = (column: number) =>
      toSource(grid.x + (column + 0.5) * grid.cellWidth, grid.y + (row + 0.5) * grid.cellHeight);
    for (let first = 0, from = exact(0); first < columns; first += STRIDE) {
      const to = exact(first + STRIDE), middle = exact(first + STRIDE / 2);
      const isStraight = Math.abs(from[0] + to[0] - 2 * middle[0]) < source.cellWidth / 50 &&
        Math.abs(from[1] + to[1] - 2 * middle[1]) < source.cellHeight / 50;
      for (let step = 0; step < STRIDE && first + step < columns; step++) {
        const place = isStraight ? undefined : exact(first + step);
        const i = Math.floor(
          ((place?.[0] ?? from[0] + (to[0] - from[0]) * step / STRIDE) - source.x) / source.cellWidth,
        );
        const j = Math.floor(
          ((place?.[1] ?? from[1] + (to[1] - from[1]) * step / STRIDE) - source.y) / source.cellHeight,
        );
        const isInside = i >= 0 && i < source.columns && j >= 0 && j < source.rows;
        values[row * columns + first + step] = isInside ? old[j * source.columns + i] : NaN;
      }
      from = to;
    }
  }
  return { grid, values };
}

/** Shapes in other coordinates. */
export function moveShapes({ points, lines, polygons }: Shapes, move: PlaceTransform): Shapes {
  const moved = (flat: number[]): number[] => {
    const places: number[] = [];
    for (let i = 0; i < flat.length; i += 2) {
      if (i % 16_384 === 0) checkpoint();
      const [x, y] = move(flat[i], flat[i + 1]);
      if (Number.isNaN(x)) {
        throw new InputError(`The place (${flat[i]}, ${flat[i + 1]}) cannot be put in the points' coordinate system.`);
      }
      places.push(x, y);
    }
    return places;
  };
  return { points: moved(points), lines: lines.map(moved), polygons: polygons.map((rings) => rings.map(moved)) };
}
