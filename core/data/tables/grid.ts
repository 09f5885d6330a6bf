import { checkpoint } from "../../checkpoint.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import type { PlainNumbers } from "./plain-numbers.ts";

export const QUOTE = 0x22, SPACE = 0x20, TAB = 0x09;

/** The separator of a file that has one column: a value that no byte has. */
export const NO_SEPARATOR = -1;

/** Stands between cells that were added as strings. */
const CELL_BREAK = 0x1f;

/** Added cells lie in a buffer of their own, at offsets counted from here. */
const ADDED = 2 ** 31;

const decoder = new TextDecoder(), encoder = new TextEncoder();

/** Whether a byte ends a cell. A `separator` of SPACE stands for any run of spaces and tabs. */
export function separates(byte: number, separator: number): boolean {
  return byte === separator || (separator === SPACE && byte === TAB);
}

/** The first offset from `at` that holds no padding. */
export function skipPadding(bytes: Uint8Array, at: number, end: number, separator: number): number {
  while (at < end && (bytes[at] === SPACE || (bytes[at] === TAB && separator !== TAB))) at++;
  return at;
}

/** Where the next cell starts, if a quote at `close` can end a cell; otherwise −1. */
export function afterClosingQuote(bytes: Uint8Array, close: number, end: number, separator: number): number {
  const next = separator === SPACE ? close + 1 : skipPadding(bytes, close + 1, end, separator);
  const byte = bytes[next];
  return next >= end || byte === 0x0a || byte === 0x0d || separates(byte, separator) ? next : -1;
}

/**
 * Rows of cells, as offsets into the file's own bytes: a few numbers a row, and no strings. A row is cut into cells
 * when it is opened. Rows that cannot be cut in place, and those of other formats, are added as strings.
 */
export class TextGrid {
  length = 0;
  /** The first line with a quoted cell that seems to hold whole rows. */
  swallowingLine?: number;
  /** The first row that a workbook hides. */
  hiddenLine?: number;
  /** Where the source is mostly numbers. */
  plainNumbers?: PlainNumbers;
  /** Shorter rows are filled out with empty cells to this many. */
  leastWidth = 0;
  /** The open row's bytes, and where each of its cells starts and stops, without padding or quotes. */
  bytes: Uint8Array;
  readonly from = new Uint32Array(LIMITS.columns + 1);
  readonly to = new Uint32Array(LIMITS.columns + 1);
  #starts = new Uint32Array(1024);
  #sizes = new Uint32Array(1024);
  #lines = new Uint32Array(1024);
  #added = new Uint8Array(0);
  #addedLength = 0;

  get addedBytes(): number {
    return this.#addedLength;
  }

  constructor(readonly source: Uint8Array = new Uint8Array(0), readonly separator = NO_SEPARATOR) {
    this.bytes = source;
  }

  /** Appends the row that lies between two offsets of the source, and returns its number. */
  addRange(start: number, end: number, line: number): number {
    if (this.length % 4096 === 0) checkpoint();
    if (this.length > LIMITS.rows) checkLimit("rows", this.length);
    if (this.length === this.#starts.length) {
      this.#starts = new Uint32Array(this.#starts.buffer.transferToFixedLength(8 * this.length));
      this.#sizes = new Uint32Array(this.#sizes.buffer.transferToFixedLength(8 * this.length));
      this.#lines = new Uint32Array(this.#lines.buffer.transferToFixedLength(8 * this.length));
    }
    this.#starts[this.length] = start;
    this.#sizes[this.length] = end - start;
    this.#lines[this.length] = line;
    return this.length++;
  }

  addCells(cells: string[], line: number): void {
    this.setCells(this.addRange(0, 0, line), cells);
  }

  /** Appends a row of another grid, with some more cells put in before its cell `at`. */
  addSpliced(source: TextGrid, row: number, at: number, cells: string[]): void {
    const width = source.open(row), { bytes, from, to } = source, inserted = encoder.encode(cells.join("\x1f"));
    const added = this.addRange(0, 0, source.line(row)), start = this.#addedLength;
    this.#makeRoom(source.#sizes[row] + Math.max(width, at) + inserted.length + 1);
    const room = this.#added;
    let end = start;
    for (let cell = 0; cell <= Math.max(width, at); cell++) {
      for (let i = 0; cell === at && i <= inserted.length; i++) room[end++] = inserted[i] ?? CELL_BREAK;
      if (cell >= width && cell >= at) break;
      for (let i = from[cell]; cell < width && i < to[cell]; i++) {
        room[end++] = bytes[i] === CELL_BREAK ? SPACE : bytes[i];
      }
      room[end++] = CELL_BREAK;
    }
    this.#starts[added] = ADDED + start;
    this.#sizes[added] = end - 1 - start;
    checkLimit("bytes", this.#addedLength = end - 1);
  }

  #makeRoom(bytes: number): void {
    const needed = this.#addedLength + bytes;
    if (needed > this.#added.length) this.#added = new Uint8Array(this.#added.buffer.transferToFixedLength(2 * needed));
  }

  setCells(row: number, cells: string[]): void {
    const breaker = String.fromCharCode(CELL_BREAK);
    const text = cells.map((cell) => cell.replaceAll(breaker, " ")).join(breaker);
    this.#makeRoom(3 * text.length);
    this.#starts[row] = ADDED + this.#addedLength;
    this.#sizes[row] = encoder.encodeInto(text, this.#added.subarray(this.#addedLength)).written;
    this.#addedLength += this.#sizes[row];
    checkLimit("bytes", this.#addedLength);
  }

  /** Where a row starts in the file, counting from 1. */
  line(row: number): number {
    return this.#lines[row];
  }

  /** Cuts a row into at most `most` cells, and returns how many it has. */
  open(row: number, most = LIMITS.columns + 1): number {
    const isAdded = this.#starts[row] >= ADDED, separator = isAdded ? CELL_BREAK : this.separator;
    const bytes = this.bytes = isAdded ? this.#added : this.source;
    let at = this.#starts[row] & (ADDED - 1), count = 0;
    const end = at + this.#sizes[row];
    for (; at <= end && count < most; at++, count++) {
      at = skipPadding(bytes, at, end, separator);
      if (at === end && separator === SPACE) break;
      const next = !isAdded && at < end && bytes[at] === QUOTE ? this.#cutQuoted(at, end, count) : -1;
      at = next >= 0 ? next : this.#cutPlain(at, end, count, separator);
    }
    for (; count < most && count < this.leastWidth; count++) this.from[count] = this.to[count] = end;
    return count;
  }

  #cutPlain(start: number, end: number, cell: number, separator: number): number {
    const { bytes } = this, twin = separator === SPACE ? TAB : separator;
    let at = start;
    while (at < end && bytes[at] !== separator && bytes[at] !== twin) at++;
    let stop = at;
    while (stop > start && bytes[stop - 1] <= SPACE) stop--;
    this.from[cell] = start;
    this.to[cell] = stop;
    return at;
  }

  /** Returns −1 for a quote that is only text, as in a cell that starts with a quotation. */
  #cutQuoted(start: number, end: number, cell: number): number {
    let close = start + 1;
    while (close < end && this.bytes[close] !== QUOTE) close++;
    this.from[cell] = start + 1;
    this.to[cell] = close;
    return close < end ? afterClosingQuote(this.bytes, close, end, this.separator) : -1;
  }

  /** The text of a cell of the open row. */
  openText(cell: number): string {
    const { bytes } = this, from = this.from[cell], to = this.to[cell];
    return from === to ? "" : decoder.decode(bytes.subarray(from, to)).trim();
  }

  text(row: number, column: number): string {
    return this.open(row, column + 1) > column ? this.openText(column) : "";
  }

  cells(row: number): string[] {
    return Array.from({ length: this.open(row) }, (_, cell) => this.openText(cell));
  }

  /** A row as it is written, separators and all. */
  wholeText(row: number): string {
    const start = this.#starts[row];
    return decoder.decode(this.source.subarray(start, start + this.#sizes[row]));
  }

  /** Whether a row's first cell is written in quotes. */
  startsQuoted(row: number): boolean {
    return this.open(row, 1) > 0 && this.bytes[this.from[0] - 1] === QUOTE;
  }
}
