import { z } from "zod";
import type { Analysis, Needs } from "./analysis.ts";
import { jobParams } from "./params.ts";

/** An analysis as plain data, for forms, flags and manuals. */
export interface AnalysisDescription {
  name: string;
  title: string;
  description: string;
  needs: Needs;
  /** The JSON Schema of everything that a job's `params` may hold. */
  params: z.core.JSONSchema.JSONSchema;
  /** The parameters that are the analysis's own: neither the seed nor data options. */
  ownParams: string[];
}

export function describeAnalysis(analysis: Analysis): AnalysisDescription {
  const { name, title, description, needs } = analysis;
  const params = z.toJSONSchema(jobParams(analysis), { io: "input" });
  return { name, title, description, needs, params, ownParams: Object.keys(analysis.params.shape) };
}
