import { isAscii } from "node:buffer";
import { InputError } from "../../errors.ts";
import { quote } from "../../text/quote.ts";

const CHUNK = 2 ** 20;

const NAMES: Record<string, string> = {
  "utf-8": "UTF-8",
  "utf-16le": "UTF-16",
  "utf-16be": "UTF-16",
  "shift_jis": "Shift-JIS",
  "windows-1252": "Windows-1252",
};

function countMatches(text: string, pattern: RegExp): number {
  return text.match(pattern)?.join("").length ?? 0;
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
}

/** In UTF-16, every other byte of a digit or separator is zero. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 4096), zeros = [0, 0];
  head.forEach((byte, at) => zeros[at % 2] += byte === 0 ? 1 : 0);
  if (Math.max(...zeros) < head.length / 5 || Math.min(...zeros) > Math.max(...zeros) / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** A stretch of the file from just before its first byte that is not ASCII. */
function firstNonAscii(bytes: Uint8Array, before = 1): Uint8Array | undefined {
  for (let from = 0; from < bytes.length; from += CHUNK) {
    const piece = bytes.subarray(from, from + CHUNK);
    if (isAscii(piece)) continue;
    const at = from + piece.findIndex((byte) => byte > 127);
    return bytes.subarray(Math.max(0, at - before), at + CHUNK);
  }
}

/** Western text often decodes as Shift-JIS too, but then as lone characters in the middle of Latin words. */
function looksJapanese(sample: Uint8Array): boolean {
  const text = new TextDecoder("shift_jis").decode(sample, { stream: true });
  const japanese = countMatches(text, /[\u3000-\u9fff！-～]{2,}|[ｦ-ﾟ]{3,}|(?<![a-z])[\u3000-\u9fff](?![a-z])/gi);
  const hasJapaneseLead = sample.some((byte) => byte >= 0x81 && byte <= 0x9f) || /[ｦ-ﾟ]{3}/.test(text);
  return hasJapaneseLead && !text.includes("\uFFFD") && japanese > countMatches(text, /\P{ASCII}+/gu) / 2;
}

export function guessEncoding(bytes: Uint8Array): string {
  const sample = firstNonAscii(bytes);
  if (!sample) return "utf-8";
  const text = new TextDecoder().decode(sample, { stream: sample.length > CHUNK });
  // A program that lost a character may have saved the replacement for it, which is sound UTF-8.
  const saved = sample.filter((byte, at) => byte === 0xef && sample[at + 1] === 0xbf && sample[at + 2] === 0xbd).length;
  const broken = countMatches(text, /\uFFFD+/g) - saved, sound = countMatches(text, /\P{ASCII}+/gu) - broken;
  if (broken === 0) return "utf-8";
  return looksJapanese(sample) ? "shift_jis" : sound >= broken ? "utf-8" : "windows-1252";
}

function decoderFor(label: string): TextDecoder {
  try {
    return new TextDecoder(label);
  } catch {
    throw new InputError(`${quote(label)} is not a known encoding. Try utf-8, windows-1252 or shift_jis.`, "encoding");
  }
}

function transcode(bytes: Uint8Array, decoder: TextDecoder): Uint8Array {
  const encoder = new TextEncoder(), pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK) {
    pieces.push(encoder.encode(decoder.decode(bytes.subarray(at, at + CHUNK), { stream: at + CHUNK < bytes.length })));
  }
  return joinBytes(pieces);
}

export function joinBytes(pieces: Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let end = 0;
  for (const piece of pieces) joined.set(piece, (end += piece.length) - piece.length);
  return joined;
}

/** Says what a guess made of the first word that depends on it. Signs such as µ and ° are the same in most encodings. */
function doubtOf(text: Uint8Array, encoding: string): string | undefined {
  const sample = new TextDecoder().decode(firstNonAscii(text, 20)).replace(/[\u00a0µ°±²³]/g, " ");
  const at = sample.search(/\P{ASCII}/u),
    word = /\p{L}*\P{ASCII}[\p{L}\P{ASCII}]*/u.exec(sample.slice(Math.max(0, at - 20), at + 20));
  return word?.[0] &&
    `The file does not name its encoding, so ${encoding} was guessed, which gives text such as ${quote(word[0])}. ` +
      "If that is garbled, set the encoding.";
}

/** The text in UTF-8 without a byte-order mark, the name of what it was in, and any doubt of that. UTF-8 is not copied. */
export function toUtf8(bytes: Uint8Array, stated?: string): { text: Uint8Array; encoding: string; doubt?: string } {
  const marked = markedEncoding(bytes), known = marked ?? stated ?? wideEncoding(bytes);
  const decoder = decoderFor(known ?? guessEncoding(bytes)), encoding = NAMES[decoder.encoding] ?? decoder.encoding;
  if (decoder.encoding === "utf-8") return { text: bytes.subarray(marked ? 3 : 0), encoding };
  const text = transcode(bytes, decoder);
  return { text, encoding, doubt: known ? undefined : doubtOf(text, encoding) };
}
