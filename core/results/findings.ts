import type { DraftTable, Findings, Preview } from "./result.ts";
import type { Report, Section } from "./section.ts";

/** For analyses that do not yet return a `Report`. */
export function asReport(given: Findings | Report): Report {
  if (!("summary" in given)) return given;
  const { headline, summary, tables, plots, warnings, labels, methods, resolved } = given;
  return {
    headline,
    values: Object.fromEntries(
      Object.entries(summary).map(([name, value]) => [name, { ...labels.summary[name], value }]),
    ),
    tables: Object.fromEntries(
      Object.entries(tables).map(([name, columns]) => [name, { ...labels.tables[name], columns }]),
    ),
    plots,
    warnings,
    methods: [methods.text],
    references: methods.references,
    resolved,
  };
}

export function asSection(given: Preview<DraftTable> | Section): Section {
  const tables = Object.entries(given.tables ?? {}).map(([name, table]) => [
    name,
    typeof table.title === "string" ? table : { title: name, columns: table },
  ]);
  return { tables: Object.fromEntries(tables), plots: given.plots };
}
