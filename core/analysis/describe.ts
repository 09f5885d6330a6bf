import { z } from "zod";
import type { InputRole } from "../data/options.ts";
import type { Analysis, Needs } from "./analysis.ts";
import { jobParams } from "./params.ts";

/** An analysis as plain data, for forms, flags and manuals. */
export interface AnalysisDescription extends Pick<Analysis, "name" | "title" | "description" | "question" | "purpose"> {
  /** `inputs` tells of series, or of more datasets like the main one. */
  needs: Pick<Needs, "data"> & { inputs?: "series" | "one-series" | "datasets" };
  /** What further files may serve as, the likeliest first. */
  inputRoles: InputRole[];
  /** The JSON Schema of everything that a job's `params` may hold. */
  params: z.core.JSONSchema.JSONSchema;
  /** The parameters that are the analysis's own: neither the seed nor data options. */
  ownParams: string[];
}

function describeNeeds({ data, inputs = [], inputCount }: Needs): AnalysisDescription["needs"] {
  if (inputs.includes("dataset")) return { data, inputs: "datasets" };
  return inputs.includes("series") ? { data, inputs: inputCount ? "one-series" : "series" } : { data };
}

export function describeAnalysis(analysis: Analysis): AnalysisDescription {
  const { name, title, description, needs, question, purpose } = analysis;
  const params = z.toJSONSchema(jobParams(analysis), { io: "input" });
  const inputRoles = [...needs.inputs ?? []], ownParams = Object.keys(analysis.params.shape);
  const offers = { ...question && { question }, ...purpose && { purpose } };
  return { name, title, description, needs: describeNeeds(needs), inputRoles, ...offers, params, ownParams };
}
