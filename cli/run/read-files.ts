import { basename } from "node:path";
import { isObject } from "../../core/data/formats/json-frames.ts";
import { readWindow } from "../../core/data/formats/read-window.ts";
import { checkLimit, LIMITS } from "../../core/data/limits.ts";
import { dataOptions } from "../../core/data/options.ts";
import { readPeriod } from "../../core/data/time/read-period.ts";
import type { Source } from "../../core/data/types.ts";
import { InputError, messageOf } from "../../core/errors.ts";

/** Why a file cannot be used, without the system's error number. */
export function fileProblem(error: unknown): string {
  if (error instanceof Deno.errors.NotFound) return "there is no such file";
  if (error instanceof Deno.errors.IsADirectory) return "it is a folder";
  if (error instanceof Deno.errors.AlreadyExists) return "a file has that name";
  const bare = messageOf(error).replace(/ \(os error.*/s, "").replace(/^E[A-Z]+: ([^,]*).*/s, "$1");
  return bare.replace(/^\w/, (letter) => letter.toLowerCase());
}

/** A pipe does not say how much it holds, so it is read only as far as the limit. */
function readToLimit(file: Pick<Deno.FsFile, "readSync">): Uint8Array {
  const room = new ArrayBuffer(0, { maxByteLength: LIMITS.bytes }), piece = new Uint8Array(2 ** 20);
  let length = 0;
  for (let count; (count = file.readSync(piece)) !== null; length += count) {
    checkLimit("bytes", length + count);
    room.resize(length + count);
    new Uint8Array(room).set(piece.subarray(0, count), length);
  }
  return new Uint8Array(room.transferToFixedLength(length));
}

function readBytes(path: string): Uint8Array {
  try {
    if (path === "-") return readToLimit(Deno.stdin);
    const { isFile, size } = Deno.statSync(path);
    checkLimit("bytes", size);
    if (isFile) return Deno.readFileSync(path);
    using file = Deno.openSync(path);
    return readToLimit(file);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Cannot read "${path}": ${fileProblem(error)}.`);
  }
}

/** A file by its path, or standard input for "-". One that is over the limit is refused before it is loaded. */
export function readSourceFile(path: string): Source {
  return { name: path === "-" ? "standard input" : basename(path), bytes: readBytes(path) };
}

/** A window or a period that a flag gives as a file, and that is not plain JSON. */
export class OptionFile {
  constructor(readonly path: string) {}
}

/** A window as the analyses take it: a GIS file or a table of corners becomes GeoJSON, as does Esri's or QuPath's JSON. */
export async function resolveWindow(window: unknown): Promise<unknown> {
  const isForeign = Array.isArray(window)
    ? isObject(window[0])
    : isObject(window) && "features" in window && !window.type;
  if (!(window instanceof OptionFile) && !isForeign) return window;
  const bytes = window instanceof OptionFile
    ? readBytes(window.path)
    : new TextEncoder().encode(JSON.stringify(window));
  try {
    return await readWindow(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`In --window: ${error.message}`, "window") : error;
  }
}

/** A period as the analyses take it: a table of starts and ends becomes a list of intervals. */
export async function resolvePeriod(period: unknown, dateOrder?: unknown): Promise<unknown> {
  if (!(period instanceof OptionFile)) return period;
  try {
    return await readPeriod(
      readBytes(period.path),
      dataOptions.pick({ dateOrder: true }).catch({}).parse({ dateOrder }),
    );
  } catch (error) {
    throw error instanceof InputError ? new InputError(`In --period: ${error.message}`, "period") : error;
  }
}

export function parseJsonText(text: string, subject: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${subject} is not valid JSON: ${messageOf(error)}.`);
  }
}

export function readJsonFile(path: string, flag: string): unknown {
  const bytes = readBytes(path);
  // Windows PowerShell writes UTF-16.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
  return parseJsonText(new TextDecoder(encoding).decode(bytes), `The file "${path}", given to ${flag},`);
}
