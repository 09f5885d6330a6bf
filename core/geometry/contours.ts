import type { Raster } from "./raster.ts";
import type { Polygons } from "./window-option.ts";

/** The closed rings, each x, y, x, y, …, around the parts of a raster that are above a level. */
export async function ringsAbove({ grid, values }: Raster, level: number): Promise<number[][]> {
  const { contours } = await import("d3-contour");
  const { coordinates }: { coordinates: Polygons } = contours().size([grid.columns, grid.rows]).contour(
    Array.from(values),
    level,
  );
  return coordinates.flat().map((ring) =>
    ring.slice(0, -1).flatMap(([across, up]) => [grid.x + across * grid.cellWidth, grid.y + up * grid.cellHeight])
  );
}
