import type { AnalysisDescription } from "../../core/analysis/describe.ts";
import type { DataOptions, InputRole } from "../../core/data/options.ts";
import type { DataKind, FileKind } from "../../core/data/types.ts";
import { layerOptions, usedOptions } from "../../core/data/used-options.ts";
import type { FormSchema, FormValues } from "../form/schema.ts";
import type { Lab } from "../lib/lab.ts";
import { inputOptionsOf, type JobDraft, withInputs } from "./job-draft.ts";
import { isSetting, modelKind } from "./relevance.ts";
import type { KnownDatasets } from "./use-known-datasets.ts";

/** What a draft's further files may serve as, and what each does. */
export interface InputRoles {
  /** The likeliest first. */
  offered: InputRole[];
  /** What a file must hold one of, for each role. */
  kinds: Record<InputRole, FileKind[]>;
  /** What the main file is read as, where that is settled. */
  likeMain?: DataKind;
  /** For each input: the roles that fit it, and the one that it has. */
  inputs: { fitting: InputRole[]; role: InputRole }[];
}

export function kindOf({ data }: AnalysisDescription["needs"]): DataKind | undefined {
  return data === "pattern" || data === "events" ? data : undefined;
}

/** An analysis that runs another on each dataset takes that one's inputs too. */
function acceptedRoles(analysis: AnalysisDescription, { params }: JobDraft, { analyses }: Lab): InputRole[] {
  const [name, schema] =
    Object.entries((analysis.params as FormSchema).properties!).find(([, { widget }]) => widget === "analysis") ?? [];
  const inner = name && analyses.get(String(params[name] ?? schema!.default));
  if (!inner) return analysis.inputRoles;
  return inner.needs.inputs === "one-series" ? ["series", "dataset"] : ["dataset", ...inner.inputRoles];
}

export function inputRolesOf(
  analysis: AnalysisDescription,
  draft: JobDraft,
  known: KnownDatasets,
  lab: Lab,
): InputRoles {
  const { needs } = analysis, held = known.get(draft.dataset ?? "")?.kinds.filter((kind) => kind !== "map");
  const likeMain = kindOf(needs) ?? (held?.length === 1 ? held[0] : undefined),
    accepted = acceptedRoles(analysis, draft, lab);
  // Series act on events and maps on points, so a file that has only the one is not offered the other.
  const drawn = needs.data === "none" && (modelKind(analysis, draft) === "events" ? "events" : "pattern");
  const suited = accepted.filter((role) =>
    role === "dataset" || (drawn || likeMain) !== (role === "series" ? "pattern" : "events")
  );
  const offered = suited.length > 0 || draft.inputs.length === 0 ? suited : accepted;
  const kinds: InputRoles["kinds"] = {
    series: ["events"],
    map: ["map", "pattern"],
    dataset: likeMain ? [likeMain] : ["pattern", "events"],
  };
  const inputs = inputOptionsOf(draft).map((own, i) => {
    const fitting = offered.filter((role) =>
      known.get(draft.inputs[i])?.kinds.some((kind) => kinds[role].includes(kind))
    );
    return { fitting, role: own.role as InputRole | undefined ?? fitting[0] ?? offered[0] };
  });
  return { offered, kinds, likeMain, inputs };
}

/** The options that a draft sets for its main file, in place of the saved ones. */
export function overridesOf(analysis: AnalysisDescription, { params }: JobDraft): DataOptions {
  return Object.fromEntries(
    Object.entries(params).filter(([name]) =>
      !isSetting(analysis, name) && name !== "inputOptions" && name !== "exactOptions"
    ),
  );
}

/** The draft with new parameters from its main file's fields. The first change that is made there is for that file alone. */
export function withOverrides(analysis: AnalysisDescription, draft: JobDraft, params: FormValues): JobDraft {
  return { ...draft, params, firstOnly: draft.firstOnly || Object.keys(overridesOf(analysis, draft)).length === 0 };
}

/** The job that does what the form shows: each file has the role that it is shown with, and the options. */
export function jobOfDraft(
  analysis: AnalysisDescription,
  { firstOnly, ...draft }: JobDraft,
  known: KnownDatasets,
  { offered, inputs }: InputRoles,
): Omit<JobDraft, "firstOnly"> {
  const roles = inputs.map(({ role }) => role), overrides = overridesOf(analysis, draft);
  const inputOptions = inputOptionsOf(draft).map((own, i): FormValues =>
    offered.length > 1 ? { ...own, role: roles[i] } : own
  );
  const job = withInputs(draft, draft.inputs, inputOptions);
  if (!firstOnly || draft.params.exactOptions || !roles.includes("dataset") || Object.keys(overrides).length === 0) {
    return job;
  }
  const files = {
    data: { options: layerOptions(known.get(draft.dataset!)?.options, overrides) },
    inputs: draft.inputs.map((id) => ({ options: known.get(id)?.options })),
  };
  return { ...job, params: { ...job.params, ...usedOptions(files, { inputOptions }, roles) } };
}
