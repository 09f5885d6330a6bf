import type { RasterGrid } from "../geometry/raster.ts";
import type { Plot } from "./plot.ts";

export type Cell = number | string | boolean | null;

/** Named columns of one length; null where a value is undefined. */
export type Table = Record<string, Cell[]>;

/** A table as an analysis builds it. Typed arrays are welcome, and NaN and infinities become null. */
export type DraftTable = Record<string, ArrayLike<Cell | undefined>>;

/** How to show a summary entry or a table to someone who has not read the manual. */
export interface Label {
  title: string;
  unit?: string;
  note?: string;
}

export interface ValueLabel extends Label {
  /** The value as people read it, where it is a name for programs: "Thomas" for "thomas". */
  words?: string;
  /** One of the three or four that a result opens on. Never an estimate that the result calls unusable. */
  key?: boolean;
}

export interface TableLabel extends Label {
  /** Makes the table a raster: one row for each cell, in order. Its downloads add each cell's x and y. */
  grid?: RasterGrid;
  /**
   * Makes the table a set of outlines, which downloads as GeoJSON: rows with one value of `path` are the corners of one.
   * `x` and `y` are in the file's own coordinates. Columns that are constant along every outline become its properties.
   */
  outlines?: { x: string; y: string; path: string };
}

/** What to do next: a job on the same files, or a form that waits for what only the user knows. */
export interface NextStep {
  /** A button's text: "Allow for a trend". */
  title: string;
  analysis: string;
  /** Added to the result's data options, and to its own settings where the analysis is the same. */
  params?: Record<string, unknown>;
  /** The parameter that the user has to fill in, such as "window". */
  ask?: string;
}

/** How one of a job's files was read. What does not apply, or was not read, is left out. */
export interface FileRecord {
  name: string;
  rows?: number;
  /** Of the rows, those that the filter kept. */
  kept?: number;
  /** Of those, the ones that were analysed. */
  used?: number;
  /** The columns that were read, by their roles. */
  columns?: Record<string, string>;
  /** These three are in words. */
  filter?: string;
  window?: string;
  period?: string;
}

/** The outcome of an analysis: plain data, which survives JSON unchanged. Old stored ones lack the optional parts. */
export interface Result {
  analysis: string;
  /** With every default filled in. */
  params: Record<string, unknown>;
  /** One sentence that a scientist would write. */
  headline: string;
  findings?: string[];
  /** In the order of importance. */
  summary: Record<string, Cell>;
  /** Of the summary's entries that have one. An end that is unbounded is null. */
  intervals?: Record<string, [number | null, number | null]>;
  tables: Record<string, Table>;
  plots: Plot[];
  warnings: string[];
  /** Those of the warnings that do not change the answer. */
  notes?: string[];
  nextSteps?: NextStep[];
  labels: { summary: Record<string, ValueLabel>; tables: Record<string, TableLabel> };
  /** A paragraph for a paper's methods section, and the works that it cites. */
  methods: { text: string; references: string[] };
  provenance: {
    version: string;
    dataSha256: string | null;
    inputSha256: string[];
    /** The analysis's. */
    title?: string;
    /** The main file, if there is one, and then each input. */
    files?: FileRecord[];
  };
}

/** Figures of work that is still going on. */
export interface Preview {
  tables: Record<string, Table>;
  plots: Plot[];
}

export function rowCount(table: DraftTable): number {
  return Object.values(table)[0]?.length ?? 0;
}

/** Turns rows into columns. A key that a row lacks becomes null there. */
export function tableOfRows(rows: readonly Record<string, Cell | undefined>[]): DraftTable {
  const names = new Set(rows.flatMap((row) => Object.keys(row)));
  return Object.fromEntries([...names].map((name) => [name, rows.map((row) => row[name])]));
}
