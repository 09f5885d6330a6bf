import type { Analysis } from "../core/analysis/analysis.ts";
import { checkResultSize, type Cost } from "../core/tasks/cost.ts";
import { analyses, findAnalysis } from "../core/registry.ts";
import { type AnalysisRequest, runAnalysis } from "../core/run.ts";
import { InputError } from "../core/errors.ts";
import { plural } from "../core/text/format.ts";
import { resultToJson } from "../core/results/result-size.ts";
import type { Result } from "../core/results/result.ts";
import { SoloHost } from "../workers/engine/solo-host.ts";
import { readArguments, type RunArguments } from "./run/arguments.ts";
import { analysesHelp, analysisHelp, USAGE } from "./run/help.ts";
import { workersThatFit } from "./run/memory.ts";
import { ProgressDisplay } from "./run/progress-display.ts";
import { readSourceFile, resolvePeriod, resolveWindow } from "./run/read-files.ts";
import { summarise } from "./run/summary.ts";
import { makeFolder, writeResult } from "./run/write-result.ts";
import { didYouMean, print, printError } from "./terminal.ts";

export const usage = USAGE;

const startMilliseconds = performance.now();

function chooseAnalysis(name: string): Analysis {
  const names = analyses.map((analysis) => analysis.name);
  if (names.includes(name)) return findAnalysis(name);
  const example = names.includes("explore") ? "explore" : "classify";
  const problem = /[./\\]/.test(name)
    ? `Name an analysis before the file, as in "stipple run ${example} ${name}".`
    : `There is no analysis named "${name}".${didYouMean(name, names)}`;
  throw new InputError(`${problem} "stipple run --help" lists the analyses.`, "analysis");
}

export function help([name]: string[]): string {
  return name.startsWith("-") ? analysesHelp() : analysisHelp(chooseAnalysis(name));
}

async function compute(request: AnalysisRequest, { workers, out, json }: RunArguments): Promise<Result> {
  const display = new ProgressDisplay();
  function admit(cost: Cost): number {
    if (json || out !== undefined) checkResultSize(cost);
    const fitting = workersThatFit(cost, workers);
    if (fitting < workers) printError(`Using ${plural(fitting, "worker")}, as there is no memory for ${workers}.`);
    if (out !== undefined) makeFolder(out);
    return fitting;
  }
  const host = new SoloHost({ admit, onProgress: (progress) => display.show(progress), startMilliseconds });
  try {
    return await runAnalysis(request, host);
  } finally {
    host.close();
    display.clear();
  }
}

/** Ctrl-C has no handler, since none could run while this thread computes: the signal itself ends every thread. */
export async function command([name, ...args]: string[]): Promise<void> {
  if (name === undefined || name.startsWith("-")) throw new InputError(`Name an analysis first.\n\n${analysesHelp()}`);
  const given = readArguments(chooseAnalysis(name), args), { file, inputs, params, json, out } = given;
  if ("window" in params) params.window = await resolveWindow(params.window);
  if ("period" in params) params.period = await resolvePeriod(params.period, params.dateOrder);
  const request = {
    analysis: name,
    params,
    data: file === undefined ? undefined : readSourceFile(file),
    inputs: inputs.map(readSourceFile),
  };
  const result = await compute(request, given);
  await print(json ? resultToJson(result) : summarise(result, { saved: out !== undefined }));
  for (const warning of result.warnings) printError(`Warning: ${warning}`);
  if (out !== undefined) await writeResult(result, out, [file ?? [], inputs].flat());
}
