import type { FormSchema, FormValues } from "../form/schema.ts";
import type { JobDetail } from "../lib/api.ts";
import type { Lab } from "../lib/lab.ts";
import { link, type PageAddress } from "../lib/route.ts";

/** A run form's whole state. It lives in the address, so a half-filled form survives a reload and can be shared. */
export interface JobDraft {
  analysis: string;
  dataset?: string;
  inputs: string[];
  params: FormValues;
  private?: boolean;
  project?: string;
  /** The data options in `params` are for the main file alone, and not for the further datasets too. */
  firstOnly?: boolean;
}

/** `ask` names a field at which the form is to open. */
export function runLink(
  { analysis, dataset, inputs = [], params = {}, private: isPrivate, project, firstOnly }: Partial<JobDraft>,
  ask?: string,
): string {
  return link(`run/${analysis}`, {
    dataset,
    inputs: inputs.join(","),
    params: Object.keys(params).length > 0 ? JSON.stringify(params) : undefined,
    private: isPrivate ? "true" : undefined,
    project,
    firstOnly: firstOnly ? "true" : undefined,
    ask,
  });
}

function parseParams(json: string | null): FormValues {
  try {
    return { ...JSON.parse(json ?? "{}") };
  } catch {
    throw new Error("The settings in this link are cut short or damaged.");
  }
}

export function draftOfRoute({ path, query }: PageAddress): JobDraft {
  return {
    analysis: path[1],
    dataset: query.get("dataset") ?? undefined,
    inputs: query.get("inputs")?.split(",") ?? [],
    params: parseParams(query.get("params")),
    private: query.has("private"),
    project: query.get("project") ?? undefined,
    firstOnly: query.has("firstOnly"),
  };
}

/** It reads the files as the job did, whatever has been saved with them since. */
export function draftOfJob(
  { analysis, dataset, inputs, params, usedOptions, private: isPrivate, project }: JobDetail,
): JobDraft {
  const files = { dataset: dataset?.id, inputs: inputs.map(({ id }) => id) };
  return {
    analysis,
    ...files,
    params: { ...params, ...usedOptions },
    private: isPrivate,
    project: project || undefined,
  };
}

/** The form of the analysis that runs another over the groups of a column: `inner`, or else its usual one. */
export function batchDraft(
  { analyses }: Lab,
  column: string,
  inner?: { analysis: string; params: FormValues },
): JobDraft {
  const named = (schema: FormSchema, wanted: string) =>
    Object.keys(schema.properties!).find((name) => schema.properties![name].widget === wanted)!;
  const batch = [...analyses.values()].find(({ params }) => named(params as FormSchema, "analysis"))!,
    schema = batch.params as FormSchema;
  const chosen = inner &&
    { [named(schema, "analysis")]: inner.analysis, [named(schema, "analysis-params")]: inner.params };
  return { analysis: batch.name, inputs: [], params: { [named(schema, "columns")]: column, ...chosen } };
}

/** The ids of the main dataset and then each input. */
export function filesOf({ dataset, inputs }: JobDraft): string[] {
  return [dataset ?? [], inputs].flat();
}

const DESCRIBE_ONE_FILE = [
  "columns",
  "filter",
  "window",
  "period",
  "merge",
  "trialCount",
  "timeZone",
  "crs",
  "coordinates",
  "sheet",
  "headerLine",
  "exactOptions",
];

/** What was said of the old dataset's columns and extent would be wrong for the new one. */
export function withDataset(draft: JobDraft, dataset: string): JobDraft {
  const kept = Object.entries(draft.params).filter(([name]) => !draft.dataset || !DESCRIBE_ONE_FILE.includes(name));
  return { ...draft, dataset, params: Object.fromEntries(kept) };
}

export function inputOptionsOf({ inputs, params }: JobDraft): FormValues[] {
  return inputs.map((_, i) => (params.inputOptions as FormValues[] | undefined)?.[i] ?? {});
}

export function withInputs(draft: JobDraft, inputs: string[], options: FormValues[]): JobDraft {
  const { inputOptions: _, ...params } = draft.params, hasOptions = options.some((one) => Object.keys(one).length > 0);
  return { ...draft, inputs, params: hasOptions ? { ...params, inputOptions: options } : params };
}

export function withMoreInputs(draft: JobDraft, added: string[]): JobDraft {
  return withInputs(draft, [...draft.inputs, ...added], [...inputOptionsOf(draft), ...added.map(() => ({}))]);
}
