import type { Transform } from "node:stream";
import { checkpoint } from "../../checkpoint.ts";

/**
 * Runs packed bytes through one of zlib's streams into `room`, and returns how many they make. What does not fit is only
 * counted, and only to just past `most`, so that a file which lies about its size takes no memory.
 */
export async function inflateInto(
  stream: Transform,
  packed: Uint8Array,
  room: Uint8Array,
  most: number,
): Promise<number> {
  let length = 0;
  stream.end(packed);
  for await (const piece of stream) {
    checkpoint();
    if (length + piece.length <= room.length) room.set(piece, length);
    if ((length += piece.length) > most) break;
  }
  return length;
}

export const INFLATION = { chunkSize: 2 ** 18 };
