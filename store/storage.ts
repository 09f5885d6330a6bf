import { formatNumber } from "../core/text/format.ts";
import { MEGABYTE } from "./blobs.ts";
import type { Database } from "./database.ts";
import { Refusal } from "./refusal.ts";

export function formatMegabytes(bytes: number): string {
  return `${formatNumber(bytes / MEGABYTE)} MB`;
}

/** A user's files and results, with their options, parameters, names and notes. */
export function storedBytes(database: Database, owner: string): number {
  return database.value(
    `SELECT (SELECT total(stored_bytes) FROM datasets WHERE owner = :owner) +
       (SELECT total(stored_bytes) FROM jobs WHERE owner = :owner)`,
    { owner },
  );
}

function overLimit(used: number, allowance: number): Refusal {
  return new Refusal(
    "over-limit",
    `Your datasets and results take ${formatMegabytes(used)}, and this would pass the storage limit of ` +
      `${formatMegabytes(allowance)} for each user. Delete some of them, or ask an admin to raise the limit.`,
  );
}

/** Refuses to go on unless the owner has room for `size` more bytes. */
export function checkRoom(database: Database, owner: string, size: number, allowance: number): void {
  const used = storedBytes(database, owner);
  if (used + size > allowance) throw overLimit(used, allowance);
}

/** Makes a change, and refuses it if it adds to what the owner stores and leaves that above the allowance. */
export function withinAllowance(database: Database, owner: string | null, allowance: number, change: () => void): void {
  if (owner === null || allowance === Infinity) return change();
  const before = storedBytes(database, owner);
  change();
  if (storedBytes(database, owner) > Math.max(before, allowance)) throw overLimit(before, allowance);
}
