import type { RasterGrid } from "../geometry/raster.ts";
import type { Cell } from "../results/result.ts";
import type { Attribute } from "./columns/find-attributes.ts";
import type { DataOptions } from "./options.ts";
import type { PooledColumn } from "./pooled-rows.ts";
import type { DataKind, Events, FileKind, Pattern, ReadingFault } from "./types.ts";

/** `points` has a column for each dimension. Those, and the types and marks, are thinned evenly past 100,000 points. */
export interface PatternPreview extends
  Pick<
    Pattern,
    | "dimension"
    | "count"
    | "window"
    | "windowEstimated"
    | "unit"
    | "projectionCentre"
    | "typeNames"
    | "typeColumn"
    | "markColumn"
  > {
  points: number[][];
  types?: number[];
  marks?: (number | null)[];
}

/** Thinned as points are. */
export interface EventsPreview extends Omit<Events, "output" | "inputs"> {
  count: number;
  times: number[];
  values?: number[];
  trials?: number[];
}

/** A map, made coarse enough to send. */
export type MapPreview =
  | { kind: "raster"; grid: RasterGrid; values: (number | null)[] }
  | { kind: "lines"; lines: number[][] }
  | { kind: "points"; coordinates: number[] };

/** What the importer makes of a file under given options. */
export interface Inspection {
  /** In words: "Semicolon-separated text, Windows-1252, decimal commas". */
  format: string;
  /** The program's layout that was recognised. It completes "Read as …". */
  layout?: string;
  /** The columns by which the rows fall into several images, times, tracks, units or trials, and that nothing uses yet. */
  pooled?: PooledColumn[];
  /** `values` lists a column's distinct values where they are few. A map has none. */
  columns: { name: string; type: "number" | "date" | "text"; values?: string[] }[];
  /** For a map, its cells, lines or points. */
  rows: number;
  firstRows: Cell[][];
  /** A workbook's sheets, a GeoPackage's layers, or an archive's files. */
  sheets?: string[];
  /** The options in force, with what was detected filled in. An estimated window or period is not filled in. */
  options: DataOptions;
  /** What can be read under these options. */
  kinds: FileKind[];
  /** It is there, to show the fault, even where points outside the window keep "pattern" out of `kinds`. */
  pattern?: PatternPreview;
  events?: EventsPreview;
  map?: MapPreview;
  /** The columns that the file suggests for each attribute, the likeliest first. */
  proposals?: Partial<Record<Attribute, string[]>>;
  warnings: string[];
  /** Those of the warnings that only tell how the file was read. */
  notes: string[];
  /** Why neither points nor events can be read yet, and the option that settles it. */
  problem?: ReadingFault;
  /** Why the points or the events cannot be read, although the file has columns for them. */
  faults?: Partial<Record<DataKind, ReadingFault>>;
}
