import type { DraftTable } from "../results/result.ts";
import type { RowOrigins } from "./types.ts";

/** The columns by which a table with a row for each point or event is joined to the user's file. */
export function rowColumns({ lines, ids }: RowOrigins): DraftTable {
  return { ...lines && { line: lines }, ...ids && { id: ids } };
}
