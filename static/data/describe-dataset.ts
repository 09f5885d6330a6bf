import { plural } from "../../core/text/format.ts";
import type { Dataset } from "../lib/api.ts";

export function describeKinds({ kinds }: Dataset): string {
  if (kinds.length === 2) return "Points and times";
  return kinds.length === 0 ? "Columns not settled" : kinds[0] === "pattern" ? "Points" : "Times";
}

export function describeDataset(dataset: Dataset): string {
  return [describeKinds(dataset), plural(dataset.rows, "row"), dataset.owner ?? "example"].join(" · ");
}
