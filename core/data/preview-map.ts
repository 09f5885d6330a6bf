import type { Raster } from "../geometry/raster.ts";
import { sum } from "../numeric/summaries.ts";
import type { MapPreview } from "./inspection.ts";
import type { MapContents } from "./types.ts";

const MAX_SIDE = 256, MAX_PLACES = 20_000;

function previewRaster({ grid, values }: Raster): MapPreview {
  const columns = Math.min(grid.columns, MAX_SIDE), rows = Math.min(grid.rows, MAX_SIDE);
  const across = grid.columns / columns, up = grid.rows / rows;
  return {
    kind: "raster",
    grid: { ...grid, columns, rows, cellWidth: grid.cellWidth * across, cellHeight: grid.cellHeight * up },
    values: Array.from({ length: columns * rows }, (_, cell) => {
      const row = Math.floor((Math.floor(cell / columns) + 0.5) * up);
      const value = values[row * grid.columns + Math.floor((cell % columns + 0.5) * across)];
      return Number.isFinite(value) ? Number(value.toPrecision(5)) : null;
    }),
  };
}

/** Every `step`th place, and the last. */
function everyNth(places: Float64Array, step: number): number[] {
  return [...places.filter((_, i) => (i >> 1) % step === 0 || i >= places.length - 2)];
}

export function previewMap(map: MapContents): MapPreview {
  if (map.kind === "raster") return previewRaster(map.raster);
  const stepFor = (lines: Float64Array[]): number => Math.ceil(sum(lines.map(({ length }) => length / 2)) / MAX_PLACES);
  if (map.kind === "points") {
    return { kind: "points", coordinates: everyNth(map.coordinates, stepFor([map.coordinates])) };
  }
  const lines = map.lines.filter((_, i) => i % Math.ceil(map.lines.length / MAX_PLACES) === 0), step = stepFor(lines);
  return { kind: "lines", lines: lines.map((line) => everyNth(line, step)) };
}
