import type { RasterGrid } from "../geometry/raster.ts";
import type { WindowShape } from "../geometry/window-shape.ts";

/** A figure, declared as data. It holds no numbers of its own: it names a table of its result, and columns in it. */
export type Plot = Chart | PointMap | Heatmap;

interface Figure {
  /** Unique within a result, in lower case with hyphens: it names the figure's files. */
  name: string;
  title: string;
  /** How to read the figure, in a sentence or two. */
  caption?: string;
  /** The one `lead` figure shows the headline, and a result opens on it. The others are folded. */
  rank?: "lead" | "detail";
}

export interface Axis {
  label: string;
  unit?: string;
  log?: boolean;
  /** Fixed ends. Marks beyond them are clipped. */
  min?: number;
  max?: number;
  /** Names for the positions 1, 2, …, shown in place of numbers. */
  categories?: string[];
}

export interface Chart extends Figure {
  kind: "chart";
  x: Axis;
  y: Axis;
  /** Drawn in order. A layer's x column must ascend, except for `points` and `segments`. */
  layers: Layer[];
}

/** What a layer stands for, which sets its look. A layer without a role takes the next colour of the palette. */
export type Role = "observed" | "fitted" | "theory" | "simulated";

interface Mark {
  /** The legend's text. */
  label: string;
  role?: Role;
}

export type Layer =
  /** Bars are centred on x. Steps hold each y until the next x. */
  | Mark & { mark: "line" | "steps" | "points" | "bars"; table: string; x: string; y: string }
  /** Where the column `observed` lies outside the band, the stretch is highlighted. */
  | Mark & { mark: "band"; table: string; x: string; lower: string; upper: string; observed?: string }
  /** Error bars. */
  | Mark & { mark: "intervals"; table: string; x: string; lower: string; upper: string }
  /** Ticks along the x axis, such as the times of events. */
  | Mark & { mark: "rug"; table: string; x: string }
  /** Loose straight lines, such as the branches of a dendrogram. */
  | Mark & { mark: "segments"; table: string; x: string; y: string; xEnd: string; yEnd: string }
  /** A vertical line at `x`, or a horizontal one at `y`. */
  | Mark & { mark: "rule"; x?: number; y?: number };

/** Drawn in order, under a map's window and points. */
export type MapLayer =
  /** `value` is a column of a table that has a row for each cell. Colours diverge from `centre`, where it is given. */
  | { mark: "raster"; table: string; value: Axis & { column: string }; grid: RasterGrid; centre?: number }
  /** Rows with one value of `path` are joined in order. `colourBy` shares its colours with the points' categories. */
  | Mark & { mark: "paths"; table: string; x: string; y: string; path: string; closed?: boolean; colourBy?: string };

export interface PointMap extends Figure {
  kind: "map";
  table: string;
  /** One column for each dimension. More than two are shown as projections. */
  coordinates: string[];
  unit?: string;
  window?: WindowShape;
  layers?: MapLayer[];
  /** A column of categories. A point without one is grey. */
  colourBy?: string;
  sizeBy?: Axis & { column: string };
  /** A column of times, which gives the map a slider. */
  timeBy?: Axis & { column: string };
  /** A column of names, written beside the points. With `edges`, and no window, the map is a graph without axes. */
  nameBy?: string;
  /**
   * `from` and `to` are columns of row numbers in the table of points, counted from 1. Signed `weight`s make arrows.
   * `label` names the edges in the legend, or their weights where they have any.
   */
  edges?: { table: string; from: string; to: string; weight?: string; label?: string };
}

/** One cell for each row of the table. Null values are left blank. */
export interface Heatmap extends Figure {
  kind: "heatmap";
  table: string;
  x: Axis & { column: string };
  y: Axis & { column: string };
  value: Axis & { column: string };
  /** Which cell to outline. */
  best?: "lowest" | "highest";
  /** Colours diverge from this value: blue below it, and red above. */
  centre?: number;
  /** A column that is true for the cells to mark, and what the mark means. */
  flag?: { column: string; label: string };
  /** A chart that a click on a cell opens, drawn from the rows of its tables whose column `key` equals the cell's. */
  detail?: { key: string; chart: Chart };
}
