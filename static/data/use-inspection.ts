import type { DataOptions } from "../../core/data/options.ts";
import type { DataKind, ReadingFault } from "../../core/data/types.ts";
import type { Inspection } from "../../core/data/inspection.ts";
import { findGap } from "../form/gaps.ts";
import { datasets } from "../lib/api.ts";
import { type Loaded, useLoad } from "../lib/use-load.ts";

/** A file that is yet to be saved, or a dataset's id. */
export type DataSource = File | string;

const TYPING_PAUSE = 400;

/** Without what is still being filled in. */
function finishedOptions({ filter, ...others }: DataOptions): DataOptions {
  const finished = Object.fromEntries(Object.entries(others).filter(([name, value]) => !findGap(value, name)));
  return { ...finished, filter: filter?.filter((condition) => !findGap(condition)) };
}

/** How the source reads under the options, kept up to date as they change. */
export function useInspection(source: DataSource | undefined, options: DataOptions): Loaded<Inspection> {
  const finished = finishedOptions(options);
  const key = JSON.stringify([source instanceof File ? source.name : source, finished]);
  return useLoad((signal) => source ? datasets.inspect(source, finished, signal) : undefined, key, TYPING_PAUSE);
}

/** Why a file cannot be read, or cannot be read as `only` that kind of data. */
export function readingProblem({ value, error }: Loaded<Inspection>, only?: DataKind): ReadingFault | undefined {
  return error ?? value?.problem ?? (only ? value?.faults?.[only] : value?.faults?.pattern ?? value?.faults?.events);
}
