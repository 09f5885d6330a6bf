import { InputError } from "./errors.ts";
import { listWords } from "./text/format.ts";
import type { Analysis } from "./analysis/analysis.ts";
import { clusterAnalyses } from "./methods/clusters/mod.ts";
import { eventAnalyses } from "./methods/events/mod.ts";
import { patternAnalyses } from "./methods/patterns/mod.ts";
import { potentialAnalyses } from "./methods/potentials/mod.ts";
import { workflows } from "./workflows/mod.ts";

/** Every analysis, in the order in which menus list them. */
export const analyses: readonly Analysis[] = [
  ...workflows,
  ...patternAnalyses,
  ...clusterAnalyses,
  ...potentialAnalyses,
  ...eventAnalyses,
];

export function findAnalysis(name: string): Analysis {
  const analysis = analyses.find((candidate) => candidate.name === name);
  if (analysis) return analysis;
  const names = listWords(analyses.map((known) => known.name));
  throw new InputError(`There is no analysis named "${name}". The analyses are ${names}.`, "analysis");
}
