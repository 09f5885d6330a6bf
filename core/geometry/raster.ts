/** Equal cells, numbered row by row from the one with the least x and y. */
export interface RasterGrid {
  /** The outer corner of cell 0. */
  x: number;
  y: number;
  cellWidth: number;
  cellHeight: number;
  columns: number;
  rows: number;
}

/** A map that is constant in each cell, and NaN where it has no value. */
export interface Raster {
  grid: RasterGrid;
  values: Float64Array;
}
