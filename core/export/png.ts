import { zlibSync } from "fflate";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
/** Past the signature and the IHDR chunk. */
const HEADER_END = 33;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
}

function chunk(type: string, data: Iterable<number>): number[] {
  const body = [...new TextEncoder().encode(type), ...data];
  const crc = ~body.reduce((sum, byte) => CRC_TABLE[(sum ^ byte) & 255] ^ (sum >>> 8), -1);
  return [...bigEndian(body.length - 4), ...body, ...bigEndian(crc)];
}

/** A PNG file whose pixels are indices into `colours`, each of which is red, green, blue and alpha. */
export function indexedPng(width: number, height: number, pixels: Uint8Array, colours: number[][]): Uint8Array {
  // Every line starts with the number of its filter, here 0.
  const lines = new Uint8Array((width + 1) * height);
  for (let line = 0; line < height; line++) {
    lines.set(pixels.subarray(line * width, (line + 1) * width), line * (width + 1) + 1);
  }
  return Uint8Array.from(SIGNATURE.concat(
    chunk("IHDR", [...bigEndian(width), ...bigEndian(height), 8, 3, 0, 0, 0]),
    chunk("PLTE", colours.flatMap((colour) => colour.slice(0, 3))),
    chunk("tRNS", colours.map((colour) => colour[3])),
    chunk("IDAT", zlibSync(lines, { level: 3 })),
    chunk("IEND", []),
  ));
}

/** The same PNG, marked with its resolution, so that it opens at the size that it was made for. */
export function withResolution(png: Uint8Array, dotsPerInch: number): Uint8Array<ArrayBuffer> {
  const perMetre = bigEndian(Math.round(dotsPerInch / 0.0254)), added = chunk("pHYs", [...perMetre, ...perMetre, 1]);
  const marked = new Uint8Array(png.length + added.length);
  marked.set(png.subarray(0, HEADER_END));
  marked.set(added, HEADER_END);
  marked.set(png.subarray(HEADER_END), HEADER_END + added.length);
  return marked;
}
