import { useRef } from "preact/hooks";
import { type DatasetDetail, datasets } from "../lib/api.ts";
import { isOutage } from "../lib/request.ts";
import { useLoad } from "../lib/use-load.ts";

/** The datasets that a form has asked for, by id: null for one that is gone, and absent until it has come. */
export type KnownDatasets = Map<string, DatasetDetail | null>;

/** Fetches each dataset once, as a form comes to name it. A job that ignores their saved options is shown none. */
export function useKnownDatasets(ids: string[], ignoresOptions = false): KnownDatasets {
  const known = useRef<KnownDatasets>(new Map()).current;
  const fetchOne = (id: string) => datasets.get(id).catch((error) => isOutage(error) ? Promise.reject(error) : null);
  useLoad(
    () => Promise.all(ids.filter((id) => !known.has(id)).map(async (id) => known.set(id, await fetchOne(id)))),
    ids.join(),
  );
  if (!ignoresOptions) return known;
  return new Map(Array.from(known, ([id, dataset]) => [id, dataset && { ...dataset, options: {}, selection: null }]));
}
