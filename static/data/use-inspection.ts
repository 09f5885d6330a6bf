import type { DataOptions } from "../../core/data/options.ts";
import type { DataKind, ReadingFault } from "../../core/data/types.ts";
import type { Inspection } from "../../core/data/inspection.ts";
import { findGap } from "../form/gaps.ts";
import { datasets, type MapChoice, uploads } from "../lib/api.ts";
import { isOutage } from "../lib/request.ts";
import { type Loaded, useLoad } from "../lib/use-load.ts";
import type { ChosenFile } from "./chosen-file.ts";

/** A file that is yet to be saved, or a dataset's id. */
export type DataSource = ChosenFile | string;

const TYPING_PAUSE = 400;

/** Without what is still being filled in. */
function finishedOptions({ filter, ...others }: DataOptions): DataOptions {
  const finished = Object.fromEntries(Object.entries(others).filter(([name, value]) => !findGap(value, name)));
  return { ...finished, filter: filter?.filter((condition) => !findGap(condition)) };
}

/** How the source reads under the options, kept up to date as they change. */
export function useInspection(
  source: DataSource | undefined,
  options: DataOptions,
  under?: MapChoice,
): Loaded<Inspection> {
  const finished = finishedOptions(options), map = under && { ...under, options: finishedOptions(under.options ?? {}) };
  const load = (signal: AbortSignal) =>
    typeof source === "string"
      ? datasets.inspect(source, finished, signal, map)
      : source?.use((id) => uploads.inspect(id, finished, signal));
  return useLoad(load, JSON.stringify([typeof source === "object" ? source.key : source, finished, map]), TYPING_PAUSE);
}

/** The inspection under the options in force. The last one that came says nothing of options that were refused. */
export function currentInspection({ value, error }: Loaded<Inspection>): Inspection | undefined {
  return error && !isOutage(error) ? undefined : value;
}

/** Why a file cannot be read, or cannot be read as `only` that kind of data. */
export function readingProblem({ value, error }: Loaded<Inspection>, only?: DataKind): ReadingFault | undefined {
  return error ?? value?.problem ?? (only ? value?.faults?.[only] : value?.faults?.pattern ?? value?.faults?.events);
}
