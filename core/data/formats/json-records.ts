import { InputError, messageOf } from "../../errors.ts";
import { checkLimit } from "../limits.ts";
import { joinBytes } from "../tables/encoding.ts";

const QUOTE = 0x22, BACKSLASH = 0x5c, COMMA = 0x2c, OPEN_LIST = 0x5b, OPEN_OBJECT = 0x7b, NEWLINE = 0x0a;

/** How much of a list is parsed at once. */
const BATCH_BYTES = 2 ** 18;

const LETTER_S = 0x73, GEOMETRY_KEY = /^(?:coordinates|rings|paths)$/;

const decoder = new TextDecoder();

/** Python writes NaN where JSON has null. Strings are matched only to be passed over. */
function withoutNaN(json: string): string {
  return json.includes("NaN")
    ? json.replace(/"[^"\\]*(?:\\.?[^"\\]*)*"?|NaN/gs, (found) => found === "NaN" ? "null" : found)
    : json;
}

function parse(bytes: Uint8Array, before = "", after = ""): unknown {
  try {
    return JSON.parse(before + withoutNaN(decoder.decode(bytes)) + after);
  } catch (error) {
    const reason = messageOf(error).replace(/(?: in JSON)? at position.*/s, "").replace(/\s+/g, " ");
    throw new InputError(`The file is not valid JSON: ${reason}.`);
  }
}

/** Checks the depth, and finds the offsets of the bracket that opens the records, commas between batches, and its end. */
function findCuts(bytes: Uint8Array): number[] {
  const cuts: number[] = [];
  let depth = 0, listDepth = -1, key = "", hasGeometry = false, opened = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      const start = ++at;
      while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
      hasGeometry ||= bytes[at - 1] === LETTER_S && at - start < 12 &&
        GEOMETRY_KEY.test(decoder.decode(bytes.subarray(start, at)));
      if (depth === 1) key = at - start === 8 ? decoder.decode(bytes.subarray(start, at)) : "";
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      checkLimit("nesting", ++depth);
      // What is parsed at once must fit in memory.
      checkLimit(hasGeometry ? "vertices" : "rows", ++opened);
      if (byte === OPEN_LIST && cuts.length === 0 && (depth === 1 || (depth === 2 && key === "features"))) {
        listDepth = depth;
        cuts.push(at);
      }
    } else if (byte === OPEN_LIST + 2 || byte === OPEN_OBJECT + 2) {
      if (depth-- !== listDepth) continue;
      listDepth = -1;
      cuts.push(at);
    } else if (byte === COMMA && depth === listDepth && at - cuts.at(-1)! > BATCH_BYTES) {
      cuts.push(at);
      opened = 0;
    }
  }
  if (depth > 0) throw new InputError("The file is not valid JSON: it ends before its brackets close.");
  return cuts;
}

/** A file with a whole object on each line, as the list of those objects. Any other file stays as it is. */
function linesAsList(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(NEWLINE), seam = decoder.decode(bytes.subarray(Math.max(0, end - 2), end + 2));
  if (bytes[0] !== OPEN_OBJECT || !/\}\r?\n\{/.test(seam)) return bytes;
  const list = joinBytes([Uint8Array.of(OPEN_LIST), bytes, Uint8Array.of(OPEN_LIST + 2)]);
  for (let at = end + 1; at >= 0; at = list.indexOf(NEWLINE, at + 1)) {
    if (list[at + 1] === OPEN_OBJECT) list[at] = COMMA;
  }
  return list;
}

/**
 * Parses JSON whose bulk is a list: the document itself, or its "features". `document` has that list emptied, and
 * `listed` parses its items a batch at a time, so that they are never all in memory.
 */
export function parseJsonRecords(file: Uint8Array): { document: unknown; listed(): Generator<unknown> } {
  const bytes = linesAsList(file), cuts = findCuts(bytes);
  return {
    document: parse(cuts.length < 2 ? bytes : joinBytes([bytes.subarray(0, cuts[0] + 1), bytes.subarray(cuts.at(-1))])),
    *listed() {
      for (let i = 1; i < cuts.length; i++) {
        yield* parse(bytes.subarray(cuts[i - 1] + 1, cuts[i]), "[", "]") as unknown[];
      }
    },
  };
}
