import type { DataOptions } from "../../core/data/options.ts";
import { uploads } from "../lib/api.ts";
import type { ChosenFile } from "./chosen-file.ts";

/** What a file that is dropped on an import can be, besides the data themselves. */
export type Extent = "window" | "period";

const CALLED = {
  window: /outline|boundar|border|window|polygon|perimeter|corners/i,
  period: /period|interval|effort|deployment/i,
};

/** A file of polygons is an outline. A small table may be one, or a list of intervals, by its name or its columns. */
export async function extentIn(file: ChosenFile): Promise<Extent | undefined> {
  const { hasAreas, columns, rows } = await file.use((id) => uploads.inspect(id, {}));
  const has = (name: RegExp): boolean => columns.some((column) => name.test(column.name));
  if (hasAreas) return "window";
  if (columns.length === 0 || columns.length > 4 || rows > 100_000) return undefined;
  if (columns.length === 2 && has(/^start/i) && has(/^(end|stop)/i)) return "period";
  return (["window", "period"] as const).find((extent) => CALLED[extent].test(file.name));
}

/** The options with a window or a period from a file. */
export async function withExtent(options: DataOptions, extent: Extent, file: ChosenFile): Promise<DataOptions> {
  return {
    ...options,
    [extent]: await file.use<unknown>((id) => uploads[extent](id, { dateOrder: options.dateOrder })),
  };
}
