import type { Cell, DraftTable, Preview, Result, Table } from "./result.ts";
import { definedValues, joinSections, type Report, type Section } from "./section.ts";

function plainCell(value: Cell | undefined): Cell {
  if (typeof value !== "number") return value ?? null;
  // Adding zero turns −0 into 0, as JSON would.
  return Number.isFinite(value) ? value + 0 : null;
}

function mapValues<From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

/** The trip through JSON removes what is undefined, so that a stored result equals a fresh one. */
export function throughJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}

export function plainTable(table: DraftTable): Table {
  return mapValues(table, (column) => Array.from(column, plainCell));
}

export function presentPreview({ tables = {}, plots = [] }: Section): Preview {
  return { tables: mapValues(tables, ({ columns }) => plainTable(columns)), plots };
}

/** A report as plain data, with its values and their labels apart, as programs read them. */
export function presentReport(report: Report): Omit<Result, "analysis" | "params" | "provenance"> {
  const { findings, tables, plots, warnings, notes, nextSteps, methods, references } = joinSections(report);
  const values = definedValues(report.values ?? {});
  const intervals = Object.entries(values).flatMap(([name, { interval }]) =>
    interval && !interval.some(Number.isNaN) ? [[name, interval.map(plainCell)]] : []
  );
  return {
    headline: report.headline,
    findings,
    summary: mapValues(values, ({ value }) => plainCell(value)),
    intervals: Object.fromEntries(intervals),
    tables: mapValues(tables, ({ columns }) => plainTable(columns)),
    plots: throughJson(plots),
    warnings: [...new Set([...warnings, ...notes])],
    notes: [...new Set(notes)],
    nextSteps: throughJson(nextSteps),
    labels: throughJson({
      summary: mapValues(values, ({ value: _, interval: __, ...label }) => label),
      tables: mapValues(tables, ({ columns: _, ...label }) => label),
    }),
    methods: { text: methods.join(" "), references },
  };
}
