import { InputError } from "../errors.ts";
import { formatNumber } from "../text/format.ts";

/** The most that a file may hold. Below these, time and memory grow in proportion to its size. */
export const LIMITS = {
  bytes: 2 ** 30,
  rows: 10_000_000,
  columns: 10_000,
  nesting: 64,
  unpacked: 2 ** 30,
  entries: 10_000,
  packings: 2,
  cells: 100_000_000,
  vertices: 2_000_000,
  rasterCells: 25_000_000,
  databaseBytes: 500 * 2 ** 20,
  workbookBytes: 400 * 2 ** 20,
  workbookCells: 30_000_000,
  sheets: 1000,
} as const;

const MEASURES: Record<keyof typeof LIMITS, string> = {
  bytes: "bytes",
  rows: "rows",
  columns: "columns",
  nesting: "levels of nesting",
  unpacked: "bytes when unpacked",
  entries: "files in an archive",
  packings: "archives inside one another",
  cells: "cells",
  vertices: "corners in its lines and polygons",
  rasterCells: "cells in a map",
  databaseBytes: "bytes in a GeoPackage",
  workbookBytes: "bytes when unpacked",
  workbookCells: "cells, counting the empty ones between its data",
  sheets: "sheets or layers",
};

export function checkLimit(limit: keyof typeof LIMITS, found: number): void {
  if (found <= LIMITS[limit]) return;
  throw new InputError(`The file is over the limit of ${formatNumber(LIMITS[limit])} ${MEASURES[limit]}.`);
}
