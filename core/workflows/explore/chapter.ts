import { type Exhibit, joinExhibits, prefixExhibit } from "../../methods/events/report/exhibit.ts";
import { type Findings, tableOfRows } from "../../results/result.ts";
import type { Step } from "../steps.ts";

/** What one step adds to an exploration's page. */
export interface Chapter extends Exhibit {
  /** Its sentence in the headline. */
  finding: string;
  summary: Findings["summary"];
  summaryLabels: Findings["labels"]["summary"];
  warnings: string[];
  methods?: Findings["methods"];
  /** Its row in the table of steps. */
  record?: { analysis: string; finding: string; params: string };
}

export interface ChapterStyle {
  /** Leads the names of its tables and plots. */
  prefix: string;
  /** Leads their titles. */
  heading: string;
  /** The entries of the step's summary that go into the whole's, each under the name that it takes there. */
  leading: Record<string, string>;
}

export const BLANK_CHAPTER: Chapter = {
  finding: "",
  summary: {},
  summaryLabels: {},
  warnings: [],
  tables: {},
  labels: {},
  plots: [],
};

export function underOwnNames(...keys: string[]): ChapterStyle["leading"] {
  return Object.fromEntries(keys.map((key) => [key, key]));
}

/** A step's findings under names of their own. Its whole summary becomes the table `PREFIX-summary`. */
export function chapterOf(step: Step, findings: Findings, { prefix, heading, leading }: ChapterStyle): Chapter {
  const { headline, summary, tables, plots, labels, warnings, methods, resolved } = findings;
  const entries = Object.entries(summary).filter(([, value]) => value !== undefined);
  const rows = entries.map(([name, value]) => {
    const { title, unit } = labels.summary[name];
    return { name, meaning: title, value, unit };
  });
  // Spaces let it wrap in a table's cell.
  const params = JSON.stringify({ ...step.params, ...resolved }, null, 1).replace(/\n */g, " ");
  const kept = Object.entries(leading).filter(([key]) => summary[key] !== undefined);
  const exhibit = {
    tables: { summary: tableOfRows(rows), ...tables },
    labels: { summary: { title: "All its numbers" }, ...labels.tables },
    plots,
  };
  return {
    ...prefixExhibit(exhibit, prefix, heading),
    finding: headline,
    summary: Object.fromEntries(kept.map(([key, name]) => [name, summary[key]])),
    summaryLabels: Object.fromEntries(kept.map(([key, name]) => [name, labels.summary[key]])),
    warnings,
    methods,
    record: { analysis: step.analysis, finding: headline, params },
  };
}

/** A step that could not be taken. The headline owns up to it, and a warning gives the cause. */
export function missingChapter(finding: string, cause: Error): Chapter {
  return { ...BLANK_CHAPTER, finding: `${finding}.`, warnings: [`${finding}. ${cause.message}`] };
}

/** All the chapters on one page. */
export function joinChapters(chapters: Chapter[]): Findings {
  const { tables, labels, plots } = joinExhibits(chapters), methods = chapters.flatMap(({ methods }) => methods ?? []);
  const note = "Each is an analysis that can be run alone, with these parameters or others.";
  return {
    headline: chapters.map(({ finding }) => finding).filter(Boolean).join(" "),
    summary: Object.assign({}, ...chapters.map(({ summary }) => summary)),
    tables: { steps: tableOfRows(chapters.flatMap(({ record }) => record ?? [])), ...tables },
    plots,
    warnings: chapters.flatMap(({ warnings }) => warnings),
    labels: {
      summary: Object.assign({}, ...chapters.map(({ summaryLabels }) => summaryLabels)),
      tables: { steps: { title: "The steps taken", note }, ...labels },
    },
    methods: {
      text: methods.map(({ text }) => text).join(" "),
      references: [...new Set(methods.flatMap(({ references }) => references))],
    },
  };
}
