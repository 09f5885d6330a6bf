import { inflateSync, zstdDecompressSync } from "node:zlib";

const CLEAR = 256, END = 257, CODES = 4096;

/** TIFF's LZW. Each code stands for a run that is already in the output, so a start and a length describe it. */
function unpackLzw(packed: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size), starts = new Uint32Array(CODES), lengths = new Uint32Array(CODES);
  let at = 0, next = END + 1, width = 9, previous = 0;
  for (let bit = 0; bit + width <= 8 * packed.length && at < size;) {
    const byte = Math.floor(bit / 8), bits = packed[byte] << 16 | packed[byte + 1] << 8 | packed[byte + 2];
    const code = bits >> (24 - bit % 8 - width) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      [next, width, previous] = [END + 1, 9, 0];
      continue;
    }
    if (previous > 0 && next < CODES) {
      starts[next] = at - previous;
      lengths[next++] = previous + 1;
    }
    if (code >= next) throw new RangeError("An LZW code is not yet defined.");
    previous = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) out[at] = code;
    else for (let i = 0; i < previous; i++) out[at + i] = out[starts[code] + i];
    at += previous;
    if (next + 1 >= 1 << width && width < 12) width++;
  }
  return out.subarray(0, at);
}

function unpackBits(packed: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size);
  let at = 0;
  for (let i = 0; i < packed.length && at < size;) {
    const count = packed[i++];
    if (count < 128) out.set(packed.subarray(i, i += count + 1), (at += count + 1) - count - 1);
    else if (count > 128) out.fill(packed[i++], at, at += 257 - count);
  }
  return out.subarray(0, at);
}

const inflate = (packed: Uint8Array, size: number): Uint8Array => inflateSync(packed, { maxOutputLength: size });

/**
 * Unpacks a strip or tile into at most `size` bytes, by TIFF's number for the compression. The library's own decoders
 * have no such bound, and one corrupt byte can make them fill the memory.
 */
export const TIFF_UNPACKERS: Record<number, (packed: Uint8Array, size: number) => Uint8Array> = {
  1: (packed, size) => packed.subarray(0, size),
  5: unpackLzw,
  8: inflate,
  32773: unpackBits,
  32946: inflate,
  50000: (packed, size) => zstdDecompressSync(packed, { maxOutputLength: size }),
};
