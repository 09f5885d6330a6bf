import { createGunzip } from "node:zlib";
import { checkLimit, LIMITS } from "../limits.ts";
import type { DataOptions } from "../options.ts";
import { decoding, describing, type FileContents, type RawFile, viewOf } from "./format.ts";
import { inflateInto, INFLATION } from "./inflate.ts";

async function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  // The last four bytes give the size, unless the file is cut short or was packed in several members, as by bgzip.
  const stated = viewOf(bytes).getUint32(bytes.length - 4, true);
  let room = new Uint8Array(stated <= Math.min(LIMITS.unpacked, 20 * bytes.length) ? stated : 0);
  const length = await inflateInto(createGunzip(INFLATION), bytes, room, LIMITS.unpacked);
  checkLimit("unpacked", length);
  if (length > room.length) await inflateInto(createGunzip(INFLATION), bytes, room = new Uint8Array(length), length);
  return room.subarray(0, length);
}

export async function read({ bytes, readInner }: RawFile, options: DataOptions): Promise<FileContents> {
  const contents = await readInner(await decoding("gzip file", () => gunzip(bytes)), options);
  describing(contents).origin.format += ", packed with gzip";
  return contents;
}
