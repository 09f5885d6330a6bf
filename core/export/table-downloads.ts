import type { RasterGrid } from "../geometry/raster.ts";
import { type Result, rowCount, type Table } from "../results/result.ts";
import { rasterToAsciiGrid } from "./ascii-grid.ts";
import { tableToCsv } from "./csv.ts";
import { outlinesToGeoJson } from "./geojson.ts";

/** One of the files that a table can be had as. */
export interface TableDownload {
  table: string;
  /** The file's name, without its extension. */
  stem: string;
  extension: "csv" | "asc" | "geojson";
  /** What people call it. */
  format: string;
  write(): string;
}

/** A raster's table, or its rows from `firstRow` on, led by the centre of each cell. Any other table is returned as it is. */
export function withCellCentres(table: Table, grid?: RasterGrid, firstRow = 0): Table {
  if (!grid) return table;
  const cells = Array.from({ length: rowCount(table) }, (_, row) => firstRow + row);
  // Fifteen digits drop the noise of the sums.
  const centres = (start: number, step: number, count: number) =>
    Array.from({ length: count }, (_, i) => Number((start + (i + 0.5) * step).toPrecision(15)));
  const xs = centres(grid.x, grid.cellWidth, grid.columns), ys = centres(grid.y, grid.cellHeight, grid.rows);
  return {
    x: cells.map((cell) => xs[cell % grid.columns]),
    y: cells.map((cell) => ys[Math.floor(cell / grid.columns)]),
    ...table,
  };
}

/** Every table as CSV, each column of a raster as an ASCII grid, and outlines as GeoJSON. */
export function tableDownloads({ tables, labels }: Pick<Result, "tables" | "labels">): TableDownload[] {
  return Object.entries(tables).flatMap(([name, table]) => {
    const { grid, outlines } = labels.tables[name] ?? {}, own = { table: name, stem: name };
    const layers = grid
      ? Object.entries(table).filter(([, cells]) => cells.every((cell) => typeof cell !== "string"))
      : [];
    return [
      { ...own, extension: "csv", format: "CSV", write: () => tableToCsv(withCellCentres(table, grid)) } as const,
      ...layers.map(([column, cells], i): TableDownload => ({
        table: name,
        stem: i === 0 ? name : `${name}-${column}`,
        extension: "asc",
        format: layers.length === 1 ? "ASCII grid" : `ASCII grid of ${column}`,
        write: () => rasterToAsciiGrid(grid!, cells),
      })),
      ...outlines
        ? [
          { ...own, extension: "geojson", format: "GeoJSON", write: () => outlinesToGeoJson(table, outlines) } as const,
        ]
        : [],
    ];
  });
}
