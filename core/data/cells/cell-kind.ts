import { isDate, parseClock } from "./dates.ts";
import { parseDegrees, parseNumber } from "./numbers.ts";

export type CellKind = "missing" | "number" | "date" | "clock" | "text";

const MISSING = /^(?:|n\/?a|n\.a\.?|[+-]?nan|nat|null|none|nil|missing|n\.?d\.?|<na>|#n\/a|#nv|\\n|-{1,3}|[–—.?])$/i;

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** What a cell could be, under any decimal mark and date order. */
export function cellKind(text: string): CellKind {
  if (isMissing(text)) return "missing";
  if (!/\p{Nd}/u.test(text)) return "text";
  if (!Number.isNaN(parseNumber(text, "point")) || !Number.isNaN(parseNumber(text, "comma"))) return "number";
  if (isDate(text)) return "date";
  if (!Number.isNaN(parseClock(text, true))) return "clock";
  // A bare "N1" is more often a label than a latitude, and "1 2" two numbers.
  return /[°º]|^[^ ]*\.|\d[ :d].*[NSEW]$|^[NSEW] ?\d+[ :]\d|\d:\d/.test(text) && !Number.isNaN(parseDegrees(text))
    ? "number"
    : "text";
}

export function isValue(kind: CellKind | undefined): boolean {
  return kind === "number" || kind === "date" || kind === "clock";
}
