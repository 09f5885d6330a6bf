import { tableOfRows } from "../../results/result.ts";
import {
  definedValues,
  joinSections,
  prefixFigures,
  type Report,
  type Section,
  tableSection,
} from "../../results/section.ts";
import type { Step, StepReport } from "../steps.ts";

/** What one step adds to an exploration's page. */
export interface StepSection extends Section {
  /** Its sentence in the headline. */
  sentence?: string;
  /** Its row in the table of steps. */
  record?: { analysis: string; finding: string; params: string };
}

export interface StepStyle {
  /** Leads the names of its tables and plots. */
  prefix: string;
  /** Leads their titles. */
  heading: string;
  /** The entries of the step's summary that go into the whole's, each under the name that it takes there. */
  leading: Record<string, string>;
}

export function underOwnNames(...keys: string[]): StepStyle["leading"] {
  return Object.fromEntries(keys.map((key) => [key, key]));
}

/** A step's report under names of its own. Its whole summary becomes the table `PREFIX-summary`. */
export function stepSection(step: Step, report: StepReport, { prefix, heading, leading }: StepStyle): StepSection {
  const { headline, warnings, notes, methods, references, resolved } = report, values = definedValues(report.values);
  const rows = Object.entries(values).map(([name, { title, value, unit }]) => ({ name, meaning: title, value, unit }));
  const summary = tableSection("summary", { title: "All its numbers" }, tableOfRows(rows));
  // Spaces let it wrap in a table's cell.
  const params = JSON.stringify({ ...step.params, ...resolved }, null, 1).replace(/\n */g, " ");
  const kept = Object.entries(leading).filter(([key]) => key in values);
  return {
    ...prefixFigures(joinSections(summary, report), prefix, heading),
    sentence: headline,
    values: Object.fromEntries(kept.map(([key, name]) => [name, values[key]])),
    warnings,
    notes,
    methods,
    references,
    record: { analysis: step.analysis, finding: headline, params },
  };
}

/** A step that could not be taken. The headline owns up to it, and a warning gives the cause. */
export function missingStep(sentence: string, cause: Error): StepSection {
  return { sentence: `${sentence}.`, warnings: [`${sentence}. ${cause.message}`] };
}

/** All the steps on one page. */
export function joinSteps(sections: StepSection[]): Report {
  const note = "Each is an analysis that can be run alone, with these parameters or others.";
  const records = tableOfRows(sections.flatMap(({ record }) => record ?? []));
  return {
    headline: sections.flatMap(({ sentence }) => sentence ?? []).join(" "),
    ...joinSections(tableSection("steps", { title: "The steps taken", note }, records), ...sections),
  };
}
