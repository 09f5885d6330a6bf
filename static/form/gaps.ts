import type { FormProblem } from "../lib/request.ts";
import { joinPath } from "./schema.ts";

/** A control of several boxes marks each that is still empty with null. This finds the first such box. */
export function findGap(value: unknown, path = ""): FormProblem | undefined {
  if (value === null) return { field: path, message: "Part of this is still empty." };
  if (typeof value !== "object") return undefined;
  // GeoJSON has nulls of its own, and among the columns null means "none".
  if ("type" in value || /(^|\.)columns$/.test(path)) return undefined;
  for (const [key, part] of Object.entries(value)) {
    const gap = findGap(part, joinPath(path, key));
    if (gap) return gap;
  }
}

/** Throws the problem, if there is one. */
export function refuse(problem?: FormProblem): void {
  if (problem) throw Object.assign(new Error(problem.message), problem);
}
