import { type Files, openData } from "./data/open-data.ts";
import type { DataOptions } from "./data/options.ts";
import type { Data } from "./data/types.ts";
import { type ExactOptions, usedOptions } from "./data/used-options.ts";
import { InputError } from "./errors.ts";
import { sum } from "./numeric/summaries.ts";
import { plural } from "./text/format.ts";
import { presentReport, throughJson } from "./results/present.ts";
import type { Result } from "./results/result.ts";
import { joinSections } from "./results/section.ts";
import { Context } from "./tasks/context.ts";
import { type Host, inlineHost } from "./tasks/host.ts";
import { VERSION } from "./version.ts";
import type { Analysis, Futility } from "./analysis/analysis.ts";
import type { Cost } from "./tasks/cost.ts";
import { jobParams, parseParams } from "./analysis/params.ts";
import { findAnalysis } from "./registry.ts";
import { offeredSteps } from "./workflows/offered-steps.ts";

/** What to compute, and on which files. */
export interface AnalysisRequest extends Files {
  analysis: string;
  params?: Record<string, unknown>;
}

export async function sha256(bytes: Uint8Array): Promise<string> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource)).toHex();
}

function checkFiles({ name, needs }: Analysis, { data, inputs = [] }: Files): void {
  if (needs.data === "none" && data) throw new InputError(`${name} takes no dataset.`, "dataset");
  if (needs.data !== "none" && !data) throw new InputError(`${name} needs a dataset, and none was given.`, "dataset");
  if (!needs.inputs && inputs.length > 0) throw new InputError(`${name} takes no inputs.`, "inputs");
  if (needs.inputCount && inputs.length !== 1) {
    throw new InputError(
      `${name} needs exactly one input series, but got ${plural(inputs.length, "input")}.`,
      "inputs",
    );
  }
}

/** The files and the overrides to open them with. Exact options take the place of the saved ones, and override nothing. */
function layOut({ data, inputs }: Files, { exactOptions, ...overrides }: ExactOptions): [Files, DataOptions] {
  if (!exactOptions) return [{ data, inputs }, overrides];
  const { inputOptions, ...options } = overrides;
  return [{ data: data && { ...data, options }, inputs: inputs?.map((input) => ({ ...input, options: {} })) }, {
    inputOptions,
  }];
}

/** What the files take once they are read, which no analysis counts: their text, and the columns in use. */
function readingBytes({ data: main, inputs = [] }: Files, data: Data): number {
  const fileBytes = sum([main ?? [], inputs].flat().map(({ bytes }) => bytes.length));
  return 2 * fileBytes + 60 * sum(data.records().map(({ rows = 0 }) => rows));
}

async function prepare(request: AnalysisRequest) {
  const analysis = findAnalysis(request.analysis);
  const given = parseParams(jobParams(analysis), request.params ?? {});
  checkFiles(analysis, request);
  const seed = given.seed as number | undefined ?? crypto.getRandomValues(new Uint32Array(1))[0] >>> 1;
  const isOverride = (key: string) => key !== "seed" && !(key in analysis.params.shape) && given[key] !== undefined;
  const [files, overrides] = layOut(
    request,
    Object.fromEntries(Object.entries(given).filter(([key]) => isOverride(key))),
  );
  const data = await openData(files, overrides, seed, analysis.needs.inputs);
  const params = { ...given, seed }, prepared = analysis.prepare(data, params);
  const own = analysis.cost(prepared, params), cost = { ...own, bytes: own.bytes + readingBytes(request, data) };
  return { analysis, params, data, prepared, cost, options: usedOptions(files, overrides, data.roles()) };
}

/**
 * Finds what is wrong with a request without running it. Its `params` come back with defaults and a seed, and `options`
 * are those under which its files are read.
 */
export async function checkRequest(
  request: AnalysisRequest,
): Promise<{ params: Record<string, unknown>; cost: Cost; options: ExactOptions; futility?: Futility }> {
  const { analysis, params, prepared, cost, options } = await prepare(request);
  return { params, cost, options, futility: analysis.futility?.(prepared, params) };
}

/** Runs an analysis. The result is the same, bit for bit, whichever host runs its tasks. */
export async function runAnalysis(request: AnalysisRequest, host: Host = inlineHost()): Promise<Result> {
  const { analysis, params, data, prepared, cost, options } = await prepare(request);
  host.admit?.(cost);
  const report = await analysis.run(prepared, params, new Context(host, params.seed));
  const nextSteps = offeredSteps(analysis, request.params ?? {}, data.offers, report.nextSteps);
  return {
    analysis: analysis.name,
    params: throughJson({ ...params, ...options, ...report.resolved }),
    ...presentReport({
      ...report,
      ...joinSections({ warnings: data.warnings, notes: data.notes, nextSteps }, report, data.figures()),
    }),
    provenance: {
      version: VERSION,
      dataSha256: request.data ? await sha256(request.data.bytes) : null,
      inputSha256: await Promise.all((request.inputs ?? []).map(({ bytes }) => sha256(bytes))),
      title: analysis.title,
      files: throughJson(data.records()),
    },
  };
}
