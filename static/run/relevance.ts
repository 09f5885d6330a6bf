import type { AnalysisDescription } from "../../core/analysis/describe.ts";
import type { Inspection } from "../../core/data/inspection.ts";
import { chosenVariant, type FormSchema, type ModelKind, pickProperties, withValue } from "../form/schema.ts";
import type { FormProblem } from "../lib/request.ts";
import { filesOf, type JobDraft, withInputs } from "./job-draft.ts";

/** The columns that hold neither positions nor times. */
export function groupingColumns({ columns, options }: Inspection): Inspection["columns"] {
  const { columns: roles = [] } = options;
  const used = Array.isArray(roles) ? roles : [roles.x, roles.y, roles.z, roles.time].flat();
  return columns.filter(({ name }) => !used.includes(name));
}

/** What the draft's model draws, for an analysis that has models of both kinds. */
export function modelKind({ params }: AnalysisDescription, draft: JobDraft): ModelKind {
  return chosenVariant((params as FormSchema).properties!.model ?? {}, draft.params.model)?.kind ?? "points";
}

export function isSetting({ ownParams }: AnalysisDescription, name: string): boolean {
  return name === "seed" || ownParams.includes(name);
}

/** The settings that bear on these files and this model. One that has a value stays in view, so that it can be cleared. */
export function relevantSettings(
  analysis: AnalysisDescription,
  draft: JobDraft,
  columns?: Inspection["columns"],
): FormSchema {
  const schema = analysis.params as FormSchema;
  function bears({ widget, onlyFor }: FormSchema): boolean {
    if (widget === "column" || widget === "columns") return columns?.length !== 0;
    if (widget === "per-file") return filesOf(draft).length > 1;
    return !onlyFor || onlyFor === modelKind(analysis, draft);
  }
  return pickProperties(
    schema,
    (name) => isSetting(analysis, name) && (name in draft.params || bears(schema.properties![name])),
  );
}

/** What a draft lacks among its files. The server would say so too, but in a script's terms. */
export function missingFiles(
  { needs }: AnalysisDescription,
  draft: JobDraft,
  columns?: Inspection["columns"],
): FormProblem | undefined {
  if (needs.data !== "none" && !draft.dataset) {
    return { field: "dataset", message: "Choose a dataset, or upload a file." };
  }
  if (draft.inputs.length > 0) return undefined;
  if (needs.inputs === "one-series") return { field: "inputs", message: "Add the second series." };
  if (needs.inputs === "datasets" && columns?.length === 0) {
    return { field: "inputs", message: "The first file has no column that names groups, so add the other files." };
  }
}

/** Brings the settings that depend on others, or on the files, into line after a change. */
export function settleDraft(analysis: AnalysisDescription, before: JobDraft, after: JobDraft): JobDraft {
  const kind = modelKind(analysis, after), hasNewKind = kind !== modelKind(analysis, before);
  const [oldFiles, files] = [before, after].map(filesOf);
  function settle({ widget, onlyFor, examples }: FormSchema, value: unknown): unknown {
    if (onlyFor && hasNewKind) return onlyFor === kind ? examples?.[0] : undefined;
    if (widget === "analysis-params" && after.params.analysis !== before.params.analysis) return undefined;
    if (widget !== "per-file" || !Array.isArray(value) || String(files) === String(oldFiles)) return value;
    return files.length > 1 ? files.map((id) => value[oldFiles.indexOf(id)] ?? null) : undefined;
  }
  const params = Object.entries((analysis.params as FormSchema).properties!)
    .reduce((all, [name, property]) => withValue(all, name, settle(property, all[name])), after.params);
  return hasNewKind ? withInputs({ ...after, params }, [], []) : { ...after, params };
}
