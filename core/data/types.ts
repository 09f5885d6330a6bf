import type { PointSet } from "../geometry/point-set.ts";
import type { Raster } from "../geometry/raster.ts";
import type { WindowShape } from "../geometry/window-shape.ts";
import type { FileRecord } from "../results/result.ts";
import type { Section } from "../results/section.ts";
import type { DataOptions, InputRole } from "./options.ts";
import type { ReadingOffer } from "./reading.ts";

/** A file as it was uploaded, with the options that were saved beside it. */
export interface Source {
  name: string;
  bytes: Uint8Array;
  options?: DataOptions;
}

/** Where each point or event stands in the user's file. Simulated ones have neither. */
export interface RowOrigins {
  lines?: Uint32Array;
  ids?: string[];
}

/** The type of a row whose cell is blank. */
export const NO_TYPE = 0xffff;

export interface Types {
  types: Uint16Array;
  /** In alphabetical order. Users' text. */
  typeNames: string[];
  typeColumn: string;
}

export interface Marks {
  /** NaN where the cell is blank. */
  marks: Float64Array;
  markColumn: string;
  markUnit?: string;
}

/** Points in a window, in the order of the file. Types and marks are there where they are named or plainly present. Plain data. */
export interface Pattern extends PointSet, Partial<Types>, Partial<Marks>, RowOrigins {
  dimension: number;
  count: number;
  /** Holds every point, and always has a positive volume. */
  window: WindowShape;
  windowEstimated: boolean;
  /** Of length, where the file or a projection tells it. */
  unit?: string;
  /** Where degrees were projected to kilometres: the longitude and latitude of (0, 0), which `unproject` takes. */
  projectionCentre?: [number, number];
  /** The coordinate system of the file's positions, where it is known. */
  crs?: string;
  /** The frame in which each point was seen, unless the sightings have been merged. */
  frames?: Float64Array;
  times?: Float64Array;
}

/** Every point has a type. */
export type TypedPattern = Pattern & Types;

/** Every point has a mark. */
export type MarkedPattern = Pattern & Marks;

/** Places with the times of the same rows, in the same order, and counted as `Events` counts them. */
export interface DatedPattern extends Pattern, Pick<Events, "period" | "periodEstimated" | "intervals" | "origin"> {
  times: Float64Array;
  timeUnit?: string;
}

/** A covariate. Lines and points stand for the distance to them. Plain data. */
export type MapContents =
  | { kind: "raster"; raster: Raster }
  /** Each line is x, y, x, y, …. */
  | { kind: "lines"; lines: Float64Array[] }
  | { kind: "points"; coordinates: Float64Array };

/** In the coordinates of the job's pattern. */
export type InputMap = MapContents & { name: string };

export type TimeInterval = [start: number, end: number];

/** Events, or a series sampled at these times where it has `values`. Plain data. */
export interface Series extends Partial<Types>, RowOrigins {
  name: string;
  /** Its filter in a few words, such as "magnitude ≥ 4.5", which tells apart two series from one file. */
  selection?: string;
  /** Ascending, trial by trial. Dates are counted in `unit` from the period's start; numbers stay as they are in the file. */
  times: Float64Array;
  values?: Float64Array;
  /** NaN where the cell holds no number. */
  magnitudes?: Float64Array;
  magnitudeColumn?: string;
  /** The trial of each time, counted from 0. Ascending. */
  trials?: Uint32Array;
  /** When it was observed, where that is not the whole period. */
  intervals?: TimeInterval[];
}

/** An event series and its inputs, on one clock. */
export interface Events {
  output: Series;
  inputs: Series[];
  /** Holds every time of every series. */
  period: [number, number];
  periodEstimated: boolean;
  /** When all the series were observed, where that is not the whole period. Events outside these act, but are not fitted. */
  intervals?: TimeInterval[];
  /** Of every trial, those without events too. Each is a run over the same period, with an empty history. */
  trialNames?: string[];
  unit?: string;
  /** For dated events, the ISO date of time 0. */
  origin?: string;
  /** In which to read dates that name no zone. */
  timeZone?: string;
}

/** Every event of the output has a type. */
export type TypedEvents = Events & { output: Types };

/** Without `needsArea` an estimated window draws no warning. `minimum` is the fewest points of use, by default 2. */
export interface PatternNeeds {
  needsArea?: boolean;
  minimum?: number;
}

export type DataKind = "pattern" | "events";

/** What a stored file can serve as. */
export type FileKind = DataKind | "map";

export interface GroupOptions {
  /** Where the column is known to name images or plots. */
  picksRegion?: boolean;
  /** Keeps a group in which a filter on a type or a size leaves no event: its rate is zero, not unknown. */
  keepsEmpty?: boolean;
}

/** A job's files. Each analysis takes what it needs; what cannot be had is an `InputError`. */
export interface Data {
  readonly name: string;
  /** What was noticed in reading whatever has been taken so far. They lead the result's own. */
  readonly warnings: string[];
  /** Those of the warnings that only tell how the files were read. */
  readonly notes: string[];
  /** Ways to settle some of the warnings. */
  readonly offers: ReadingOffer[];
  /** What shows how the data were treated, such as the check of a merger. */
  figures(): Section;
  /** How each file has been read so far: the main one, if any, and then the inputs. */
  records(): FileRecord[];
  /** What the main file has the columns for. */
  kinds(): DataKind[];
  /** What each input serves as. */
  roles(): InputRole[];
  /** Finds the inputs' roles afresh among these, the likeliest first. One with the column `groupedBy` is a dataset. */
  accept(roles: readonly InputRole[], groupedBy?: string): void;
  pattern(needs?: PatternNeeds): Pattern;
  /** For an analysis of types, or of marks. Points that lack one are left out, with a warning. */
  typedPattern(needs?: PatternNeeds): TypedPattern;
  markedPattern(needs?: PatternNeeds): MarkedPattern;
  datedPattern(needs?: PatternNeeds): DatedPattern;
  /** The inputs that are maps, placed over the main file's pattern unless another is given. */
  maps(over?: Pattern): InputMap[];
  events(): Events;
  /** For an analysis of many series in one file. */
  typedEvents(): TypedEvents;
  /** The input series alone, for a job that has no main file. */
  inputs(period: [number, number]): Series[];
  /** The main file split by the values of a column, in order of first appearance. Each group has its own warnings. */
  groups(column: string, options?: GroupOptions): Data[];
  /** The main file and each further dataset, every one as the main file of its own `Data` under the job's overrides. */
  files(): Data[];
  /** The distinct values of a column in the main file. */
  valuesOf(column: string): string[];
  /** A column whose name says that it tells one animal or patient from another. */
  subjectColumn(): string | undefined;
  /** Whether a column of trials is named. */
  hasTrials(): boolean;
}

/** What is wrong, and the option that settles it. */
export interface ReadingFault {
  message: string;
  field?: string;
}
