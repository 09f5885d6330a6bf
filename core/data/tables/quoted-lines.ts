import { isMeaningful } from "../columns/names.ts";
import { knownUnit } from "../columns/units.ts";
import { QUOTE } from "./grid.ts";

const WHOLE_LINE = /^"((?:[^"\r\n]|"")*)"[;,\t]*[\r\n]/;
const LF = 0x0a, CR = 0x0d, DELIMITERS = [0x2c, 0x3b, 0x09];

function isWrappedHeader(top: string): boolean {
  const names = WHOLE_LINE.exec(top)?.[1].split(/[,;\t]/).map((name) => name.replaceAll('"', "").trim()) ?? [];
  // "time, s" is one name.
  return names.filter((name) => !knownUnit(name)).length > 1 && names.some(isMeaningful);
}

/** Where the quote that wraps a whole line closes, or −1 if none does. */
function wrappingEnd(text: Uint8Array, start: number, end: number): number {
  if (text[start] !== QUOTE) return -1;
  let close = start + 1;
  while (close < end && (text[close] !== QUOTE || text[close + 1] === QUOTE)) close += text[close] === QUOTE ? 2 : 1;
  return close < end && text.subarray(close + 1, end).every((byte) => DELIMITERS.includes(byte)) ? close : -1;
}

/**
 * A spreadsheet that opens a file with the wrong delimiter takes each line for one cell, and saves it in quotes. Where
 * that has happened to the header, this takes those quotes off every line that has them.
 */
export function unwrapLines(text: Uint8Array, top: string): Uint8Array {
  if (!isWrappedHeader(top)) return text;
  const plain = new Uint8Array(text.length);
  let length = 0;
  for (let start = 0, end = 0; start < text.length; start = ++end) {
    while (end < text.length && text[end] !== LF && text[end] !== CR) end++;
    const close = wrappingEnd(text, start, end);
    if (close < 0) { for (let at = start; at < end; at++) plain[length++] = text[at]; }
    for (let at = start + 1; at < close; at += text[at] === QUOTE ? 2 : 1) plain[length++] = text[at];
    if (end < text.length) plain[length++] = text[end];
  }
  return plain.subarray(0, length);
}
