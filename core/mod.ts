/**
 * Stipple as a library: the analyses of the server and the command line, run on the calling thread. What this module
 * exports keeps working in later releases. Nothing else in the source is public.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { analyse, tableToCsv } from "./mod.ts";
 *
 * const data = { name: "trees.csv", bytes: new TextEncoder().encode("x,y\n0,0\n3,4\n3,5\n") };
 * const result = await analyse({ analysis: "graph", data, params: { graph: "mst" } });
 * assert.equal(result.summary.totalLength, 6);
 * assert.match(tableToCsv(result.tables.edges), /from,to,length/);
 * ```
 *
 * @module
 */
import { type AnalysisDescription, describeAnalysis } from "./analysis/describe.ts";
import { analyses } from "./registry.ts";
import { type AnalysisRequest, runAnalysis } from "./run.ts";
import type { Result } from "./results/result.ts";
import { inlineHost } from "./tasks/host.ts";

export type { AnalysisDescription, AnalysisRequest, Result };
export type { DataOptions } from "./data/options.ts";
export type { Source } from "./data/types.ts";
export type { PrintOptions } from "./export/drawing/scene.ts";
export type { Occasion } from "./export/provenance.ts";
export type { Plot } from "./results/plot.ts";
export type { Cell, Table } from "./results/result.ts";
export { readPeriod } from "./data/time/read-period.ts";
export { readWindow } from "./data/formats/read-window.ts";
export { tableToCsv } from "./export/csv.ts";
export { InputError } from "./errors.ts";
export { resultToReport } from "./export/report.ts";
export { plotToSvg } from "./export/svg.ts";
export { VERSION } from "./version.ts";

export interface AnalyseOptions {
  /** Called often. `total` is 0 in a stage that cannot count its work. Whatever it throws stops the analysis. */
  onProgress?(progress: { stage: string; done: number; total: number }): void;
}

/** Runs an analysis. It rejects with an `InputError` where the data or the parameters are at fault. */
export function analyse(request: AnalysisRequest, { onProgress }: AnalyseOptions = {}): Promise<Result> {
  return runAnalysis(request, inlineHost(({ stage, done, total }) => onProgress?.({ stage, done, total })));
}

/** Every analysis, with the JSON Schema of its parameters. */
export function listAnalyses(): AnalysisDescription[] {
  return analyses.map(describeAnalysis);
}
