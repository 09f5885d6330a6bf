import { formatNumber } from "../text/format.ts";
import type { Cell } from "../results/result.ts";

/** A cell for people to read. Large numbers keep two decimals, since log-likelihoods are read by their differences. */
export function formatCell(cell: Cell | undefined, digits = 4): string {
  if (cell === null || cell === undefined) return "–";
  if (typeof cell !== "number") return typeof cell === "boolean" ? cell ? "yes" : "no" : cell;
  const isLarge = Math.abs(cell) >= 100 && Math.abs(cell) < 1e15;
  return (isLarge ? cell.toLocaleString("en-US", { maximumFractionDigits: 2 }) : formatNumber(cell, digits)).replace(
    /^-/,
    "−",
  );
}
