import { formatNumber } from "../core/text/format.ts";

export interface Bound {
  min?: number;
  max?: number;
}

/** Marks a figure that is outside its bound, in the tables that are printed and kept. */
export const MISSED = "**missed**";

/** A figure with its bound, as a table's cell: "4.5% (≤ 10%)". A command that prints a missed one fails. */
export function bounded(value: number, { min, max }: Bound, show: (value: number) => string = formatNumber): string {
  const holds = value >= (min ?? -Infinity) && value <= (max ?? Infinity);
  const bound = min === undefined
    ? `≤ ${show(max!)}`
    : max === undefined
    ? `≥ ${show(min)}`
    : `${show(min)} to ${show(max)}`;
  return `${show(value)} (${bound}${holds ? "" : `, ${MISSED}`})`;
}

export function percent(share: number): string {
  return `${Number((100 * share).toFixed(1))}%`;
}

/** Ends a command: it fails, and lists them, if any of the lines that it printed has a missed bound. */
export function exitOnMisses(lines: string[]): void {
  const misses = lines.filter((line) => line.includes(MISSED));
  if (misses.length === 0) return;
  console.error(`\nOutside their bounds:\n${misses.join("\n")}`);
  Deno.exit(1);
}
