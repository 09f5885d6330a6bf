import type { DataOptions } from "../../core/data/options.ts";
import { uploads } from "../lib/api.ts";
import type { ChosenFile } from "./chosen-file.ts";

export type Extent = "window" | "period";

/** A larger file is not read on the chance that it is an outline or a list of intervals. */
export const MAX_COMPANION_BYTES = 5e6;

const CALLED = {
  window: /outline|boundar|border|window|polygon|perimeter|corners/i,
  period: /period|interval|effort|deployment/i,
};

/**
 * What a file that comes beside some data is, if not more data. One of polygons is an outline. A small table may be
 * one too, or a list of intervals, by its name or its columns.
 */
export async function companionIn(file: ChosenFile): Promise<Extent | "map" | undefined> {
  const found = await file.use((id) => uploads.inspect(id, {})).catch(() => undefined);
  if (!found) return undefined;
  const { map, hasAreas, columns, rows } = found,
    has = (name: RegExp) => columns.some((column) => name.test(column.name));
  if (map) return hasAreas ? "window" : "map";
  if (columns.length > 4 || rows > 100_000) return undefined;
  if (columns.length === 2 && has(/^start/i) && has(/^(end|stop)/i)) return "period";
  return (["window", "period"] as const).find((extent) => CALLED[extent].test(file.name));
}

/** A file as the option that it is to be. Nothing is left of it on the server. */
export async function takeExtent(extent: Extent, file: ChosenFile, { dateOrder }: DataOptions): Promise<DataOptions> {
  const value = await file.use<unknown>((id) => uploads[extent](id, { dateOrder }));
  file.discard();
  return { [extent]: value };
}
