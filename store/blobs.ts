import { setImmediate } from "node:timers/promises";
import type { Database } from "./database.ts";
import { Refusal } from "./refusal.ts";

export const MEGABYTE = 2 ** 20;

/** Small enough that reading one does not hold up other requests. */
export const CHUNK_BYTES = MEGABYTE / 2;

/** From its first byte to the one after its last. */
export type ByteRange = [start: number, end: number];

export function addBlob(database: Database, owner: string | null, bytes: Uint8Array): number {
  const size = bytes.length;
  const blob = database.value<number>("INSERT INTO blobs (owner, size) VALUES (:owner, :size) RETURNING id", {
    owner,
    size,
  });
  for (let start = 0; start < size; start += CHUNK_BYTES) {
    const chunk = bytes.subarray(start, start + CHUNK_BYTES);
    database.run("INSERT INTO blob_chunks VALUES (:blob, :start, :chunk)", { blob, start, chunk });
  }
  return blob;
}

export function deleteBlob(database: Database, blob: number | null): void {
  database.run("DELETE FROM blobs WHERE id = :blob", { blob });
}

function stillThere<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Refusal("not-found", "This was deleted while it was being read.");
  return value;
}

export function blobSize(database: Database, blob: number): number {
  return stillThere(database.value<number | undefined>("SELECT size FROM blobs WHERE id = :blob", { blob }));
}

/** Yields a blob's chunks, and lets the thread do other work between them. */
export async function* blobChunks(database: Database, blob: number): AsyncGenerator<Uint8Array> {
  const sql = "SELECT bytes FROM blob_chunks WHERE blob = :blob AND start = :start";
  for (let start = 0, size = blobSize(database, blob); start < size;) {
    if (start > 0) await setImmediate();
    const chunk = stillThere(database.value<Uint8Array | undefined>(sql, { blob, start }));
    start += chunk.length;
    yield chunk;
  }
}

/** Fills `room` with a blob's bytes from `from` on, and yields after each chunk that it reads. */
export function* readBlobInto(database: Database, blob: number, from: number, room: Uint8Array): Generator<void> {
  const sql = `SELECT substr(bytes, CAST(:at - start + 1 AS INTEGER), CAST(:length AS INTEGER)) FROM blob_chunks
    WHERE blob = :blob AND start <= :at ORDER BY start DESC LIMIT 1`;
  for (let filled = 0; filled < room.length;) {
    const found = database.value<Uint8Array | undefined>(sql, {
      blob,
      at: from + filled,
      length: room.length - filled,
    });
    const bytes = stillThere(found?.length ? found : undefined);
    room.set(bytes, filled);
    filled += bytes.length;
    yield;
  }
}

export async function readBlob(database: Database, blob: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(blobSize(database, blob));
  let filled = 0;
  for await (const chunk of blobChunks(database, blob)) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}
