import { formatNumber, plural } from "../../core/text/format.ts";
import type { Dataset } from "../lib/api.ts";

export function describeKinds({ kinds }: Dataset): string {
  if (kinds.includes("map")) return "Map";
  if (kinds.length === 2) return "Points and times";
  return kinds.length === 0 ? "Columns not settled" : kinds[0] === "pattern" ? "Points" : "Times";
}

/** @param used How many of its rows pass the filter, where that is known. */
export function describeDataset(dataset: Dataset, used?: number): string {
  const { selection } = dataset, all = plural(dataset.rows, "row");
  const rows = !selection ? all : `${used === undefined ? "those" : formatNumber(used)} of ${all} where ${selection}`;
  return [describeKinds(dataset), ...dataset.kinds.includes("map") ? [] : [rows], dataset.owner ?? "example"].join(
    " · ",
  );
}
