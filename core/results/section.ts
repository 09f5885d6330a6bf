import type { Plot } from "./plot.ts";
import type { Cell, DraftTable, NextStep, TableLabel, ValueLabel } from "./result.ts";

/** An entry of the summary. One whose value is undefined is left out of the result. */
export interface Value extends ValueLabel {
  value: Cell | undefined;
  /** Its 95% interval, unless its note says otherwise. */
  interval?: readonly [number, number];
}

export interface LabelledTable extends TableLabel {
  columns: DraftTable;
}

/** A part of a result. Analyses build theirs from these, and from nothing else. */
export interface Section {
  /** Short sentences that stand below the headline. */
  findings?: string[];
  /** In the order of importance. */
  values?: Record<string, Value>;
  tables?: Record<string, LabelledTable>;
  plots?: Plot[];
  /** What may change the answer. */
  warnings?: string[];
  /** What is worth knowing and does not change the answer, such as how the file was read. */
  notes?: string[];
  nextSteps?: NextStep[];
  /** Sentences for a paper's methods section. */
  methods?: string[];
  references?: string[];
}

/** What an analysis's `run` returns. */
export interface Report extends Section {
  /** The answer and how sure it is, in at most 30 words. */
  headline: string;
  /** The defaults that depended on the data, as they were chosen. Passing them back must give the same numbers. */
  resolved?: Record<string, unknown>;
}

function byName<Item>(kind: string, entries: [string, Item][]): Record<string, Item> {
  const named = new Map<string, Item>();
  for (const [name, item] of entries) {
    if (named.has(name)) throw new Error(`Two sections have a ${kind} named "${name}".`);
    named.set(name, item);
  }
  return Object.fromEntries(named);
}

/** The sections in order, as one. Those that are false or undefined are skipped. Throws on a repeated name. */
export function joinSections(...given: (Section | false | undefined)[]): Required<Section> {
  const sections = given.filter((section) => !!section), plots = sections.flatMap(({ plots = [] }) => plots);
  byName("plot", plots.map((plot) => [plot.name, plot]));
  return {
    findings: sections.flatMap(({ findings = [] }) => findings),
    values: byName("value", sections.flatMap(({ values = {} }) => Object.entries(values))),
    tables: byName("table", sections.flatMap(({ tables = {} }) => Object.entries(tables))),
    plots,
    warnings: sections.flatMap(({ warnings = [] }) => warnings),
    notes: sections.flatMap(({ notes = [] }) => notes),
    nextSteps: sections.flatMap(({ nextSteps = [] }) => nextSteps),
    methods: sections.flatMap(({ methods = [] }) => methods),
    references: [...new Set(sections.flatMap(({ references = [] }) => references))],
  };
}

/** The values that a result will hold. */
export function definedValues(values: Record<string, Value>): Record<string, Value> {
  return Object.fromEntries(Object.entries(values).filter(([, { value }]) => value !== undefined));
}

/** One table, with the plots that draw on it. */
export function tableSection(name: string, label: TableLabel, columns: DraftTable, ...plots: Plot[]): Section {
  return { tables: { [name]: { ...label, columns } }, plots };
}

/** Every part of a plot that draws on a table names it under the key `table`. */
function renameTables<Part>(part: Part, rename: (name: string) => string): Part {
  if (typeof part !== "object" || part === null) return part;
  if (Array.isArray(part)) return part.map((item) => renameTables(item, rename)) as Part;
  const entries = Object.entries(part).map(([key, value]) => [
    key,
    key === "table" ? rename(value) : key === "window" ? value : renameTables(value, rename),
  ]);
  return Object.fromEntries(entries);
}

/**
 * A section's tables and plots alone, under names and titles of their own, so that two can stand in one result. The
 * table and the plot named `shared` are left out, as the whole has its own.
 */
export function prefixFigures(
  { tables = {}, plots = [] }: Section,
  prefix: string,
  heading: string,
  shared?: string,
): Section {
  const rename = (name: string) => name === shared ? name : `${prefix}-${name}`;
  const retitle = <Titled extends { title: string }>(item: Titled) => ({ ...item, title: `${heading}: ${item.title}` });
  return {
    tables: Object.fromEntries(
      Object.entries(tables).filter(([name]) => name !== shared).map(([name, table]) => [rename(name), retitle(table)]),
    ),
    plots: plots.filter(({ name }) => name !== shared).map((plot) =>
      retitle({ ...renameTables(plot, rename), name: rename(plot.name) })
    ),
  };
}

/** The same section, opening on the plot of this name and on no other. */
export function withLead<Whole extends Section>(section: Whole, name: string): Whole {
  const rankOf = ({ name: own, rank }: Plot) => own === name ? "lead" : rank === "lead" ? undefined : rank;
  return { ...section, plots: section.plots?.map((plot) => ({ ...plot, rank: rankOf(plot) })) };
}
