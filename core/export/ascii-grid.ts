import type { RasterGrid } from "../geometry/raster.ts";
import type { Cell } from "../results/result.ts";

/** A code that is none of the values. */
function noDataCode(cells: Cell[]): number {
  let code = -9999;
  while (cells.includes(code)) code = 10 * code - 9;
  return code;
}

/** A raster as an ESRI ASCII grid. That format has square cells, so oblong ones are sampled at the step of their shorter side. */
export function rasterToAsciiGrid({ x, y, cellWidth, cellHeight, columns, rows }: RasterGrid, cells: Cell[]): string {
  const size = Math.min(cellWidth, cellHeight), noData = noDataCode(cells);
  const sources = (count: number, side: number) =>
    Array.from(
      { length: Math.round(count * side / size) },
      (_, i) => Math.min(count - 1, Math.floor((i + 0.5) * size / side)),
    );
  const across = sources(columns, cellWidth), down = sources(rows, cellHeight).reverse();
  const header = {
    ncols: across.length,
    nrows: down.length,
    xllcorner: x,
    yllcorner: y,
    cellsize: size,
    NODATA_value: noData,
  };
  return [
    ...Object.entries(header).map((entry) => entry.join(" ")),
    ...down.map((row) => across.map((column) => Number(cells[row * columns + column] ?? noData)).join(" ")),
    "",
  ].join("\n");
}
