import { InputError } from "../../errors.ts";
import { LIMITS } from "../limits.ts";
import type { Delimiter } from "../options.ts";
import { joinBytes } from "./encoding.ts";
import { afterClosingQuote, NO_SEPARATOR, QUOTE, separates, skipPadding, SPACE, TAB, TextGrid } from "./grid.ts";
import { PlainNumbers } from "./plain-numbers.ts";

const LF = 0x0a, CR = 0x0d;

export const SEPARATORS: Record<Delimiter, number> = {
  tab: TAB,
  semicolon: 0x3b,
  pipe: 0x7c,
  comma: 0x2c,
  spaces: SPACE,
  none: NO_SEPARATOR,
};

/** A record whose quoted cells hold quotes or line breaks. */
interface Escaped {
  row: number;
  bytes: Uint8Array;
}

function lineEnd(bytes: Uint8Array, at: number): number {
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

function quoteOrLineEnd(bytes: Uint8Array, at: number): number {
  for (; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte <= QUOTE && (byte === LF || byte === CR || byte === QUOTE)) break;
  }
  return at;
}

function nextLine(bytes: Uint8Array, end: number): number {
  return end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
}

function countSeparators(bytes: Uint8Array, from: number, separator: number): number {
  let count = 0;
  for (let at = from, end = lineEnd(bytes, from); at < end; at++) if (bytes[at] === separator) count++;
  return count;
}

/**
 * Services that write tabs or pipes often quote nothing, and two stray quotes would then swallow the rows between them.
 * The sign is that the lines before and after this one have as many separators as it has.
 */
function liesAmongWholeRows(bytes: Uint8Array, start: number, end: number, separator: number): boolean {
  if (separator !== TAB && separator !== SEPARATORS.pipe) return false;
  let previous = start;
  while (previous > 0 && (bytes[previous - 1] === LF || bytes[previous - 1] === CR)) previous--;
  while (previous > 0 && bytes[previous - 1] !== LF && bytes[previous - 1] !== CR) previous--;
  const counts = [previous, start, nextLine(bytes, end)].map((from) => countSeparators(bytes, from, separator));
  return counts.every((count) => count > 0 && count === counts[0]);
}

/** The end of the record that starts with the line from `start` to `end`, if it needs the full parser; otherwise −1. */
function escapedRecordEnd(bytes: Uint8Array, start: number, end: number, separator: number): number {
  const firstEnd = end;
  let isEscaped = false;
  for (let at = start; at < end; at++) {
    at = skipPadding(bytes, at, end, separator);
    if (bytes[at] === QUOTE) {
      const first = bytes.indexOf(QUOTE, at + 1);
      let close = first;
      while (close >= 0 && bytes[close + 1] === QUOTE) close = bytes.indexOf(QUOTE, close + 2);
      const next = close < 0 ? -1 : afterClosingQuote(bytes, close, bytes.length, separator);
      if (next >= 0 && !(close > end && end === firstEnd && liesAmongWholeRows(bytes, start, end, separator))) {
        isEscaped ||= close !== first || close > end;
        if (close > end) end = lineEnd(bytes, close);
        at = next;
      }
    }
    while (at < end && !separates(bytes[at], separator)) at++;
  }
  return isEscaped ? end : -1;
}

/** Whether a later line of a cell has digits, and as many fields as a whole row. */
function holdsRow(cell: string, width: number, separator: number): boolean {
  const line = cell.split(/[\r\n]+/, 2)[1] ?? "";
  return width > 1 && /\d/.test(line) && line.split(String.fromCharCode(separator)).length === width;
}

async function parseEscaped(grid: TextGrid, records: Escaped[]): Promise<void> {
  const { parse } = await import("csv-parse/sync");
  const { separator } = grid, ending = Uint8Array.of(LF), isSpaced = separator === SPACE;
  const read = (batch: Escaped[]): (string | null)[][] => {
    try {
      return parse(new TextDecoder().decode(joinBytes(batch.flatMap(({ bytes }) => [bytes, ending]))), {
        delimiter: isSpaced ? [" ", "\t"] : String.fromCharCode(Math.max(0, separator)),
        record_delimiter: "\n",
        relax_column_count: true,
        relax_quotes: true,
        trim: !isSpaced,
        cast: isSpaced ? (cell, { quoting }) => cell || quoting ? cell : null : false,
      });
    } catch {
      return [];
    }
  };
  const parsed = read(records);
  records.forEach((record, i) => {
    const rows = parsed.length === records.length ? [parsed[i]] : read([record]);
    if (rows.length !== 1) throw new InputError(`The quotes on line ${grid.line(record.row)} do not pair up.`);
    const cells = rows[0].filter((cell) => cell !== null);
    if (cells.some((cell) => holdsRow(cell, cells.length, separator))) grid.swallowingLine ??= grid.line(record.row);
    grid.setCells(record.row, cells);
  });
}

/** Adds the plain rows that follow one another from `start`, and returns where the next line starts. */
function addPlainRows(grid: TextGrid, plain: PlainNumbers, start: number, line: number): number {
  for (let end; (end = plain.readRow(grid.length, start)) >= 0; start = nextLine(grid.source, end)) {
    grid.addRange(start, end, line++);
  }
  return start;
}

/**
 * Finds the records of UTF-8 text, up to `most`, leaving out empty lines. The grid cuts plain records in place, and
 * csv-parse reads those with escaped quotes or line breaks in their cells.
 */
export async function splitText(bytes: Uint8Array, delimiter: Delimiter, most = Infinity): Promise<TextGrid> {
  const separator = SEPARATORS[delimiter], grid = new TextGrid(bytes, separator), escaped: Escaped[] = [];
  const plain = grid.plainNumbers = most === Infinity ? PlainNumbers.of(bytes, separator, LIMITS.rows + 1) : undefined;
  for (let start = 0, line = 1; start < bytes.length && grid.length < most; line++) {
    if (plain) {
      const before = grid.length;
      start = addPlainRows(grid, plain, start, line);
      line += grid.length - before;
    }
    const stop = quoteOrLineEnd(bytes, start),
      hasQuote = bytes[stop] === QUOTE,
      end = hasQuote ? lineEnd(bytes, stop) : stop;
    const recordEnd = hasQuote ? escapedRecordEnd(bytes, start, end, separator) : -1;
    if (end > start) grid.addRange(start, end, line);
    if (recordEnd >= 0) escaped.push({ row: grid.length - 1, bytes: bytes.subarray(start, recordEnd) });
    for (let at = end; at < recordEnd; at = lineEnd(bytes, nextLine(bytes, at))) line++;
    if (escaped.length === 2000) await parseEscaped(grid, escaped.splice(0));
    start = nextLine(bytes, Math.max(end, recordEnd));
  }
  if (escaped.length > 0) await parseEscaped(grid, escaped);
  return grid;
}
