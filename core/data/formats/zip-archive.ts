import { crc32, createInflateRaw } from "node:zlib";
import { InputError } from "../../errors.ts";
import { quote } from "../../text/quote.ts";
import { checkLimit } from "../limits.ts";
import { damaged, decoding, viewOf } from "./format.ts";
import { inflateInto, INFLATION } from "./inflate.ts";

/** A file in an archive. */
export interface ZipEntry {
  /** With forward slashes, and none at the start. */
  path: string;
  size: number;
  unpack(): Promise<Uint8Array>;
}

const END = 0x06054b50, END_LOCATOR_64 = 0x07064b50, LISTED = 0x02014b50, LOCAL = 0x04034b50, IN_ZIP_64 = 0xffffffff;
const STORED = 0, DEFLATED = 8;

/** Where the central directory starts, and how many entries it has. */
function findDirectory(view: DataView, what: string): { start: number; count: number } {
  for (let at = view.byteLength - 22; at >= Math.max(0, view.byteLength - 2 ** 17); at--) {
    if (view.getUint32(at, true) !== END) continue;
    if (at < 20 || view.getUint32(at - 20, true) !== END_LOCATOR_64) {
      return { start: view.getUint32(at + 16, true), count: view.getUint16(at + 10, true) };
    }
    const long = (at: number): number => Number(view.getBigUint64(at, true)), end = long(at - 12);
    return { start: long(end + 48), count: long(end + 32) };
  }
  throw damaged(what, "its end is missing");
}

/** An entry's size, packed size and offset. Those that need 64 bits follow in a field among its extras. */
function readExtents(view: DataView, listed: number, extras: number): number[] {
  const extents = [24, 20, 42].map((field) => view.getUint32(listed + field, true));
  if (!extents.includes(IN_ZIP_64)) return extents;
  let at = extras;
  while (view.getUint16(at, true) !== 1) at += 4 + view.getUint16(at + 2, true);
  return extents.map((extent) => extent === IN_ZIP_64 ? Number(view.getBigUint64((at += 8) - 4, true)) : extent);
}

function readEntry(bytes: Uint8Array, listed: number, what: string): ZipEntry {
  const view = viewOf(bytes), nameEnd = listed + 46 + view.getUint16(listed + 28, true);
  const path = new TextDecoder().decode(bytes.subarray(listed + 46, nameEnd)).replaceAll("\\", "/").replace(/^\/+/, "");
  const [size, packedSize, local] = readExtents(view, listed, nameEnd), method = view.getUint16(listed + 10, true);
  const unpack = async (): Promise<Uint8Array> => {
    if (view.getUint16(listed + 8, true) & 1 || (method !== STORED && method !== DEFLATED)) {
      throw new InputError(`${quote(path)} is packed with a password, or by a rare method. Unpack the archive first.`);
    }
    checkLimit("unpacked", size);
    if (view.getUint32(local, true) !== LOCAL) throw damaged(what);
    const start = local + 30 + view.getUint16(local + 26, true) + view.getUint16(local + 28, true);
    const packed = bytes.subarray(start, start + packedSize), file = method === STORED ? packed : new Uint8Array(size);
    const length = method === STORED ? file.length : await inflateInto(createInflateRaw(INFLATION), packed, file, size);
    if (length !== size || crc32(file) !== view.getUint32(listed + 16, true)) {
      throw damaged(what, `${quote(path)} fails its check`);
    }
    return file;
  };
  return { path, size, unpack: () => decoding(what, unpack) };
}

/**
 * An archive's files, from its central directory. An archive that was written as a stream has its sizes nowhere else,
 * and the data of one file may hold the headers of others.
 */
export function listZip(bytes: Uint8Array, what: string): Promise<ZipEntry[]> {
  return decoding(what, () => {
    const view = viewOf(bytes), { start, count } = findDirectory(view, what), entries: ZipEntry[] = [];
    checkLimit("entries", count);
    for (let at = start; entries.length < count;) {
      if (view.getUint32(at, true) !== LISTED) throw damaged(what);
      entries.push(readEntry(bytes, at, what));
      at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
    }
    return entries.filter(({ path }) => !path.endsWith("/"));
  });
}
