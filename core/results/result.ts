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

/** What an analysis's `run` returns. */
export interface Findings {
  /** One sentence that a scientist would write. */
  headline: string;
  /** In the order of importance. */
  summary: Record<string, Cell | undefined>;
  tables: Record<string, DraftTable>;
  plots: Plot[];
  warnings: string[];
  labels: { summary: Record<string, Label>; tables: Record<string, Label> };
  /** A paragraph for a paper's methods section, and the works that it cites. */
  methods: { text: string; references: string[] };
  /** The defaults that depended on the data, as they were chosen. Passing them back must give the same numbers. */
  resolved?: Record<string, unknown>;
}

/** The outcome of an analysis: plain data, which survives JSON unchanged. */
export interface Result extends Pick<Findings, "headline" | "plots" | "warnings" | "labels" | "methods"> {
  analysis: string;
  /** With every default filled in. */
  params: Record<string, unknown>;
  summary: Record<string, Cell>;
  tables: Record<string, Table>;
  provenance: { version: string; dataSha256: string | null; inputSha256: string[] };
}

/** Figures of work that is still going on. */
export interface Preview<T = Table> {
  tables: Record<string, T>;
  plots: Plot[];
}

function plainCell(value: Cell | undefined): Cell {
  if (typeof value !== "number") return value ?? null;
  // Adding zero turns −0 into 0, as JSON would.
  return Number.isFinite(value) ? value + 0 : null;
}

function mapValues<From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

export function plainSummary(summary: Findings["summary"]): Result["summary"] {
  const given = Object.entries(summary).filter(([, value]) => value !== undefined);
  return mapValues(Object.fromEntries(given), plainCell);
}

export function plainTables(tables: Record<string, DraftTable>): Record<string, Table> {
  return mapValues(tables, (table) => mapValues(table, (column) => Array.from(column, plainCell)));
}

export function rowCount(table: DraftTable): number {
  return Object.values(table)[0]?.length ?? 0;
}

/** Turns rows into columns. A key that a row lacks becomes null there. */
export function tableOfRows(rows: readonly Record<string, Cell | undefined>[]): DraftTable {
  const names = new Set(rows.flatMap((row) => Object.keys(row)));
  return Object.fromEntries([...names].map((name) => [name, rows.map((row) => row[name])]));
}
