import { InputError } from "../errors.ts";
import { formatNumber } from "../text/format.ts";

/** The most that a file may hold. Below these, time and memory grow in proportion to its size. */
export const LIMITS = {
  bytes: 2 ** 30,
  rows: 10_000_000,
  columns: 10_000,
  jsonDepth: 64,
  workbookBytes: 400 * 2 ** 20,
  workbookCells: 30_000_000,
  sheets: 1000,
} as const;

const MEASURES: Record<keyof typeof LIMITS, string> = {
  bytes: "bytes",
  rows: "rows",
  columns: "columns",
  jsonDepth: "levels of nesting",
  workbookBytes: "bytes when unpacked",
  workbookCells: "cells, counting the empty ones between its data",
  sheets: "sheets",
};

export function checkLimit(limit: keyof typeof LIMITS, found: number): void {
  if (found <= LIMITS[limit]) return;
  throw new InputError(`The file is over the limit of ${formatNumber(LIMITS[limit])} ${MEASURES[limit]}.`);
}
