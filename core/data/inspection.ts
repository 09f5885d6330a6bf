import type { RasterGrid } from "../geometry/raster.ts";
import type { Cell } from "../results/result.ts";
import type { Attribute } from "./columns/find-attributes.ts";
import type { DataOptions, PeriodOption } from "./options.ts";
import type { PooledColumn } from "./pooled-rows.ts";
import type { MergeRule } from "./space/blinking.ts";
import type { DataKind, Events, FileKind, Pattern, ReadingFault, Series } from "./types.ts";

/** Rows to point out. `points` are in the map's coordinates, and the first thousand are `listed` in the file's own. */
export interface MarkedRows {
  count: number;
  points: number[][];
  listed: { line: number; place: number[] }[];
}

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
  /** Those outside a stated window, whether they are refused or left out. */
  outside?: MarkedRows;
  /** A few far points that stretch an estimated window, and the conditions that would leave them out. */
  strays?: MarkedRows & { filter: NonNullable<DataOptions["filter"]> };
  /** Where the points fill little of their estimated box. */
  suitsOutline?: boolean;
  /** By which sightings were merged. */
  mergeRule?: MergeRule;
}

/** Thinned as points are. */
export interface EventsPreview
  extends Omit<Events, "output" | "inputs">, Pick<Series, "typeNames" | "typeColumn" | "magnitudeColumn"> {
  count: number;
  times: number[];
  values?: number[];
  trials?: number[];
  /** Where times of day name no zone, and were read as UTC. */
  lacksZone?: boolean;
  /** Where long silences look like gaps in the recording: the period without them. */
  proposedPeriod?: PeriodOption;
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
  /** Whether a map has polygons, which could be a window. */
  hasAreas?: boolean;
  /** The map that was asked for beside the points. */
  underlay?: { preview?: MapPreview; fault?: ReadingFault };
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

/** For a file of which something else can be read: what cannot, and why. */
export function unreadKinds(faults: Inspection["faults"] = {}): string[] {
  return Object.entries(faults).map(([kind, { message }]) =>
    `Its ${kind === "pattern" ? "positions" : "times"} cannot be read. ${message}`
  );
}
