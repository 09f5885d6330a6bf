import { rmSync, statfsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { MEGABYTE } from "./blobs.ts";
import { type Database, diskFull, isOutOfRoom } from "./database.ts";

const RESERVE_BYTES = 8 * MEGABYTE;
const PIECE_BYTES = 2 ** 16;
/** Moving this many takes a few milliseconds, for which other writes wait. */
const PAGES_AT_A_TIME = 128;

/** A file that holds room on the disk, since even a deletion has to be written before it frees any. */
function reservePath(folder: string): string {
  return join(folder, "reserve");
}

function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/** Without the permission to ask, there seems to be no end to the disk, and a write that does not fit fails by itself. */
function measureDisk(folder: string): { free: number; total: number } {
  const mayAsk = Deno.permissions.querySync({ name: "sys", kind: "statfs" }).state === "granted";
  const { bavail, blocks, bsize } = mayAsk ? statfsSync(folder) : { bavail: 0, blocks: 0, bsize: 0 };
  return blocks > 0 ? { free: bavail * bsize, total: blocks * bsize } : { free: Infinity, total: Infinity };
}

/** Takes as much of the reserve as the disk has room for. */
export function fillReserve(folder: string): void {
  try {
    const wanted = Math.min(RESERVE_BYTES, measureDisk(folder).total / 8), path = reservePath(folder);
    if (sizeOf(path) >= wanted) return;
    using file = Deno.openSync(path, { create: true, append: true });
    // Zeros would take no room on a file system that compresses.
    const piece = crypto.getRandomValues(new Uint8Array(PIECE_BYTES));
    for (let size = sizeOf(path); size < wanted;) size += file.writeSync(piece);
  } catch {
    // The disk is full. The next write tries again.
  }
}

/** Does the work, and if the disk is too full for it, does it again in the room of the reserve. */
export function usingReserve<Outcome>(folder: string, work: () => Outcome): Outcome {
  try {
    return work();
  } catch (error) {
    if (!isOutOfRoom(error) || sizeOf(reservePath(folder)) === 0) throw error;
    rmSync(reservePath(folder), { force: true });
    try {
      return work();
    } finally {
      fillReserve(folder);
    }
  }
}

export function freePages(database: Database): number {
  return database.value("PRAGMA freelist_count");
}

/** Gives the disk some of the room that deletions have left in the store, and tells whether there is more to give. */
export function giveBackRoom(database: Database): boolean {
  const folder = dirname(database.path), before = freePages(database);
  // Each row of the answer frees one page, so all must be read.
  usingReserve(folder, () => database.all(`PRAGMA incremental_vacuum(${PAGES_AT_A_TIME})`));
  const after = freePages(database), hasMore = after > 0 && after < before;
  try {
    // After every step, or the log would need as much room as all the pages that are moved.
    return !usingReserve(folder, () => database.shrinkFiles()) || hasMore;
  } catch (error) {
    if (hasMore && isOutOfRoom(error)) return true;
    throw error;
  }
}

/**
 * Refuses to add so many bytes unless they fit both in the log and in the store. A log that cannot be copied into the
 * store only grows, and then not even a deletion can be written.
 */
export function checkDisk(database: Database, bytes: number): void {
  const folder = dirname(database.path);
  const fits = () => {
    fillReserve(folder);
    return measureDisk(folder).free >=
      2.05 * bytes + Math.max(0, database.size() - sizeOf(database.path)) + 2 * PIECE_BYTES;
  };
  if (fits()) return;
  try {
    while (giveBackRoom(database) && freePages(database) > 0);
  } catch (error) {
    if (!isOutOfRoom(error)) throw error;
  }
  if (!fits()) throw diskFull();
}
