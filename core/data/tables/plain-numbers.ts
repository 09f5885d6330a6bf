import { scanDecimal, scanned } from "../cells/scan-decimal.ts";

const POINT = 0x2e, LF = 0x0a, CR = 0x0d;

/** Wider tables have columns that nobody asks for, whose numbers are not worth their memory. */
const MAX_WIDTH = 4;

/** Shorter files take no time anyway. */
const MIN_BYTES = 2 ** 16;

/**
 * The numbers of a file that holds little else, read in the pass that finds its lines. A row is plain if it is nothing but
 * `width` decimals with one separator between them. Every other row is left to the general reader.
 */
export class PlainNumbers {
  readonly #columns: (Float64Array | undefined)[];
  readonly #isPlain: Uint8Array;

  private constructor(readonly bytes: Uint8Array, readonly separator: number, readonly width: number, rows: number) {
    this.#columns = Array.from({ length: width }, () => new Float64Array(rows));
    this.#isPlain = new Uint8Array(rows);
  }

  /** For a long file whose middle row is plain. */
  static of(bytes: Uint8Array, separator: number, maxRows: number): PlainNumbers | undefined {
    const start = bytes.length < MIN_BYTES ? 0 : bytes.indexOf(LF, bytes.length >> 1) + 1;
    for (let width = 1; width <= MAX_WIDTH && start > 0; width++) {
      if (new PlainNumbers(bytes, separator, width, 1).readRow(0, start) < 0) continue;
      // Room that is never written to takes no memory.
      return new PlainNumbers(bytes, separator, width, Math.min(maxRows, Math.ceil(bytes.length / (2 * width))));
    }
  }

  /** Reads the row that starts at an offset, and returns where it ends; or −1, if it is not plain. */
  readRow(row: number, start: number): number {
    const { bytes, width, separator } = this, { length } = bytes;
    for (let column = 0, at = start; row < this.#isPlain.length; at++) {
      const value = scanDecimal(bytes, at, length, POINT);
      if (Number.isNaN(value)) break;
      this.#columns[column]![row] = value;
      at = scanned.end;
      if (++column < width) {
        if (bytes[at] !== separator) break;
      } else if (at === length || bytes[at] === LF || bytes[at] === CR) {
        this.#isPlain[row] = 1;
        return at;
      } else break;
    }
    return -1;
  }

  has(row: number): boolean {
    return this.#isPlain[row] === 1;
  }

  /**
   * A column's numbers in some rows, with NaN for those that are not plain. Where that is nearly all of them, in order,
   * the column's own memory is handed over, and whoever asks again gets nothing.
   */
  take(column: number, rows: Uint32Array, rowCount: number): Float64Array | undefined {
    const numbers = this.#columns[column], isPlain = this.#isPlain;
    if (!numbers) return undefined;
    let isWhole = rows.length > 0.9 * rowCount && rowCount <= numbers.length;
    for (let i = 1; isWhole && i < rows.length; i++) isWhole = rows[i] > rows[i - 1];
    const values = isWhole ? numbers : new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) values[i] = isPlain[rows[i]] === 1 ? numbers[rows[i]] : NaN;
    if (!isWhole) return values;
    this.#columns[column] = undefined;
    // A view would carry all the room with it to a worker.
    return new Float64Array((numbers.buffer as ArrayBuffer).transferToFixedLength(8 * rows.length));
  }
}
