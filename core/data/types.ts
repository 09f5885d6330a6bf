import type { PointSet } from "../geometry/point-set.ts";
import type { WindowShape } from "../geometry/window-shape.ts";
import type { Cell } from "../results/result.ts";
import type { DataOptions, InputRole } from "./options.ts";

/** A file as it was uploaded, with the options that were saved beside it. */
export interface Source {
  name: string;
  bytes: Uint8Array;
  options?: DataOptions;
}

/** Points in a window, in the order of the file. Plain data, so it can be a task's input. */
export interface Pattern extends PointSet {
  dimension: number;
  count: number;
  /** Holds every point, and always has a positive volume. */
  window: WindowShape;
  windowEstimated: boolean;
  /** Of length, where the file or a projection tells it. */
  unit?: string;
  /** Where degrees were projected to kilometres: the longitude and latitude of (0, 0), which `unproject` takes. */
  projectionCentre?: [number, number];
}

/** Events, or a series sampled at these times where it has `values`. Plain data. */
export interface Series {
  name: string;
  /** Its filter in a few words, such as "magnitude ≥ 4.5", which tells apart two series from one file. */
  selection?: string;
  /** Ascending. Dates are counted in `unit` from the period's start; numbers stay as they are in the file. */
  times: Float64Array;
  values?: Float64Array;
}

/** An event series and its inputs, on one clock. */
export interface Events {
  output: Series;
  inputs: Series[];
  /** Holds every time of every series. */
  period: [number, number];
  periodEstimated: boolean;
  unit?: string;
  /** For dated events, the ISO date of time 0. */
  origin?: string;
}

export type DataKind = "pattern" | "events";

/** A job's files. Each analysis takes what it needs; what cannot be had is an `InputError`. */
export interface Data {
  readonly name: string;
  /** What was noticed in reading whatever has been taken so far. They lead the result's own. */
  readonly warnings: string[];
  /** What the main file has the columns for. */
  kinds(): DataKind[];
  /** What each input serves as. */
  roles(): InputRole[];
  /** The same files for an analysis whose inputs may have these roles, the likeliest first. */
  accepting(roles: readonly InputRole[]): Data;
  /** Without `needsArea` an estimated window draws no warning. `minimum` is the fewest points of use, by default 2. */
  pattern(needs?: { needsArea?: boolean; minimum?: number }): Pattern;
  events(): Events;
  /** The input series alone, for a job that has no main file. */
  inputs(period: [number, number]): Series[];
  /** The main file split by the values of a column, in order of first appearance. Each group has its own warnings. */
  groups(column: string): Data[];
  /** The main file and each further dataset, every one as the main file of its own `Data` under the job's overrides. */
  files(): Data[];
  /** The distinct values of a column in the main file. */
  valuesOf(column: string): string[];
}

/** What is wrong, and the option that settles it. */
export interface ReadingFault {
  message: string;
  field?: string;
}

/** What the importer makes of a file under given options. */
export interface Inspection {
  /** In words: "Semicolon-separated text, Windows-1252, decimal commas". */
  format: string;
  /** `values` lists a column's distinct values where they are few. */
  columns: { name: string; type: "number" | "date" | "text"; values?: string[] }[];
  rows: number;
  firstRows: Cell[][];
  /** A workbook's sheets. */
  sheets?: string[];
  /** The options in force, with what was detected filled in. An estimated window or period is not filled in. */
  options: DataOptions;
  /** What can be read under these options. */
  kinds: DataKind[];
  /**
   * `points` has a column for each dimension, thinned evenly past 100,000 points. It is there, to show the fault,
   * even where points outside the window keep "pattern" out of `kinds`.
   */
  pattern?: Omit<Pattern, "coordinates"> & { points: number[][] };
  /** `times` and `values` are thinned likewise. */
  events?: Omit<Events, "output" | "inputs"> & { count: number; times: number[]; values?: number[] };
  warnings: string[];
  /** Why neither points nor events can be read yet, and the option that settles it. */
  problem?: ReadingFault;
  /** Why the points or the events cannot be read, although the file has columns for them. */
  faults?: Partial<Record<DataKind, ReadingFault>>;
}
