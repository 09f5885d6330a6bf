import { basename } from "node:path";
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

function readBytes(path: string): Uint8Array {
  try {
    return Deno.readFileSync(path);
  } catch (error) {
    throw new InputError(`Cannot read "${path}": ${fileProblem(error)}.`);
  }
}

/** A file by its path, or standard input for "-". */
export async function readSourceFile(path: string): Promise<Source> {
  if (path === "-") return { name: "standard input", bytes: await new Response(Deno.stdin.readable).bytes() };
  return { name: basename(path), bytes: readBytes(path) };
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
