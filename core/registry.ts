import { InputError } from "./errors.ts";
import { listWords } from "./text/format.ts";
import type { Analysis } from "./analysis/analysis.ts";
import { clusterAnalyses } from "./methods/clusters/mod.ts";
import { eventAnalyses } from "./methods/events/mod.ts";
import { markAnalyses } from "./methods/marks/mod.ts";
import { patternAnalyses, patternTheories } from "./methods/patterns/mod.ts";
import { potentialAnalyses } from "./methods/potentials/mod.ts";
import { defineBatch } from "./workflows/batch/batch.ts";
import { compareGroups } from "./workflows/compare-groups/compare-groups.ts";
import { explore } from "./workflows/explore/explore.ts";
import { trendAnalysis } from "./workflows/fit-trend/fit-trend.ts";
import { power } from "./workflows/power/power.ts";
import { simulate } from "./workflows/simulate/simulate.ts";

/** Those that take one dataset, or none. `batch` offers the former. */
const single: Analysis[] = [
  ...patternAnalyses,
  trendAnalysis,
  simulate,
  power,
  ...patternTheories,
  ...clusterAnalyses,
  ...potentialAnalyses,
  ...eventAnalyses,
  ...markAnalyses,
];

/** Every analysis, in the order in which menus list them. */
export const analyses: readonly Analysis[] = [explore, defineBatch([explore, ...single]), compareGroups, ...single];

export function findAnalysis(name: string): Analysis {
  const analysis = analyses.find((candidate) => candidate.name === name);
  if (analysis) return analysis;
  const names = listWords(analyses.map((known) => known.name));
  throw new InputError(`There is no analysis named "${name}". The analyses are ${names}.`, "analysis");
}
