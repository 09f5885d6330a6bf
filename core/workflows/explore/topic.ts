import type { Analysis } from "../../analysis/analysis.ts";
import type { Data } from "../../data/types.ts";
import { tableOfRows } from "../../results/result.ts";
import { definedValues, joinSections, prefixFigures, type Section, tableSection } from "../../results/section.ts";
import type { Context } from "../../tasks/context.ts";
import { capitalise } from "../../text/format.ts";
import { prepareStep, type Step, type StepReport } from "../steps.ts";

export interface ExploreSettings {
  simulations?: number;
  bootstrap?: number;
  alpha: number;
  explain: boolean;
}

/** One question that the file raises. */
export interface Topic {
  /** Those that may run. */
  steps: Step[];
  /** Of what it adds to their results. */
  resultBytes?: number;
  run(context: Context): Promise<Answer>;
}

export interface Answer {
  /** The headline, if this answer leads, and else a finding. */
  sentence: string;
  /** The same in a few words, to end another answer's headline. */
  brief?: string;
  /** Makes it the page's answer ahead of likelier questions, or keeps it from being that. */
  standing?: "first" | "last" | "unasked";
  /** The step that gave the sentence comes first. */
  steps: TakenStep[];
  /** Stays in view while the later topics run. */
  inView?: Section;
  /** What stands beside its steps. */
  section?: Section;
}

export interface StepStyle {
  /** Leads the names of its tables and plots. */
  prefix: string;
  /** Leads their titles. */
  heading: string;
  /** The entries of the step's summary that go into the whole's, each under the name that it takes there. */
  values: Record<string, string>;
  /** Whether its table of points is the page's own. */
  sharesPoints?: boolean;
}

/** A step's report, with its figures and values under names of their own. */
export interface TakenStep extends StepReport {
  /** The values of its own summary. */
  summary: Record<string, unknown>;
  analysis: string;
  params: Record<string, unknown>;
}

export function underOwnNames(...keys: string[]): StepStyle["values"] {
  return Object.fromEntries(keys.map((key) => [key, key]));
}

/** "verdict" under "type" is "typeVerdict". */
export function underPrefix(prefix: string, ...keys: string[]): StepStyle["values"] {
  return Object.fromEntries(keys.map((key) => [key, prefix + capitalise(key)]));
}

/** The analysis, with those of the exploration's settings that it has. */
export function exploringStep(analysis: Analysis, data: Data, settings: object, own: object = {}): Step {
  const shared = Object.entries(settings).filter(([name]) => name in analysis.params.shape);
  return prepareStep(analysis, data, { ...Object.fromEntries(shared), ...own });
}

/** Runs a step. Its whole summary becomes the table `PREFIX-summary`. */
export async function takeStep(step: Step, style: StepStyle, context: Context): Promise<TakenStep> {
  const report = await step.run(context),
    values = definedValues(report.values),
    shared = style.sharesPoints ? "points" : undefined;
  const rows = Object.entries(values).map(([name, { title, value, unit }]) => ({ name, meaning: title, value, unit }));
  const figures = joinSections(tableSection("summary", { title: "All its numbers" }, tableOfRows(rows)), report);
  const kept = Object.entries(style.values).filter(([key]) => key in values);
  return {
    ...report,
    ...prefixFigures(figures, style.prefix, style.heading, shared),
    values: Object.fromEntries(kept.map(([key, name]) => [name, values[key]])),
    summary: Object.fromEntries(rows.map(({ name, value }) => [name, value])),
    analysis: step.analysis,
    params: { ...step.params, ...report.resolved },
  };
}

/** The step without its key numbers, apart from the one named. */
export function withoutKeys(step: TakenStep, kept?: string): TakenStep {
  const values = Object.entries(step.values).map((
    [name, value],
  ) => [name, { ...value, key: name === kept || undefined }]);
  return { ...step, values: Object.fromEntries(values) };
}

/** A step whose numbers the page does not put forward, so that doubts about them do not change its answer. */
export function asideStep(step: TakenStep, heading: string): TakenStep {
  const notes = [...step.notes, ...step.warnings.map((warning) => `${heading}: ${warning}`)];
  return { ...withoutKeys(step), warnings: [], notes, nextSteps: [] };
}

/** A topic that one analysis answers. */
export function topicOf(step: Step, style: StepStyle, standingOf?: (taken: TakenStep) => Answer["standing"]): Topic {
  return {
    steps: [step],
    async run(context) {
      const taken = await takeStep(step, style, context.step(style.heading));
      return { sentence: taken.headline, standing: standingOf?.(taken), steps: [taken] };
    },
  };
}
