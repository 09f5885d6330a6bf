// Where the parts of a large result lie in its JSON, so that a download reads only those that it sends.
import type { Result } from "../core/results/result.ts";
import { blobSize, type ByteRange, CHUNK_BYTES, readBlobInto } from "./blobs.ts";
import type { Database } from "./database.ts";
import { Refusal } from "./refusal.ts";

/** A table, cut into pieces of `rowsInPiece` rows. */
export interface IndexedTable {
  name: string;
  rows: number;
  rowsInPiece: number;
  isAscii: boolean;
  /** Piece `k` of a column starts at `starts[k]`, and ends at the comma or bracket before `starts[k + 1]`. */
  columns: { name: string; starts: number[] }[];
}

export interface ResultIndex {
  /** All but `tables`. */
  members: Partial<Record<keyof Result, ByteRange>>;
  tables: IndexedTable[];
  /** With the tables that each draws on. */
  plots: { name: string; tables: string[] }[];
}

/** A piece has a multiple of this many rows, and at least as many as a report shows. */
const ROW_STEP = 256;
const CELLS_IN_PIECE = 2 ** 15;

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, LETTER_U, LETTER_D] =
  new TextEncoder()
    .encode('"\\,[]{}ud');

/** Walks what `JSON.stringify` wrote, which has no spaces, without making any of its values. */
class Scanner {
  at = 0;
  /** Cleared by any text that is not. */
  isAscii = true;

  constructor(private readonly bytes: Uint8Array) {}

  parse<Value>(start: number): Value {
    return JSON.parse(new TextDecoder().decode(this.bytes.subarray(start, this.at)));
  }

  /** Yields each key of the object that starts here. The caller passes over its value. */
  *keys(): Generator<string> {
    this.#open(OPEN_OBJECT);
    while (this.bytes[this.at] !== CLOSE_OBJECT) {
      if (this.bytes[this.at] === COMMA) this.at++;
      const start = this.at;
      this.#skipText();
      const key = this.parse<string>(start);
      this.at++;
      yield key;
    }
    this.at++;
  }

  skipValue(): void {
    const { bytes } = this;
    let { at } = this;
    for (let depth = 0; at < bytes.length;) {
      const byte = bytes[at];
      if (byte === QUOTE) {
        this.at = at;
        this.#skipText();
        at = this.at;
        continue;
      }
      if (byte === OPEN_LIST || byte === OPEN_OBJECT) depth++;
      else if (byte === COMMA ? depth === 0 : (byte === CLOSE_LIST || byte === CLOSE_OBJECT) && depth-- === 0) {
        this.at = at;
        return;
      }
      at++;
    }
    throw new SyntaxError("The result ends too soon.");
  }

  /** Passes over a list, and says where every `ROW_STEP`th item starts. */
  column(): { rows: number; starts: number[]; end: number } {
    this.#open(OPEN_LIST);
    const starts = [this.at];
    let rows = 0;
    while (this.bytes[this.at] !== CLOSE_LIST) {
      if (rows > 0) this.#open(COMMA);
      if (rows > 0 && rows % ROW_STEP === 0) starts.push(this.at);
      this.skipValue();
      rows++;
    }
    return { rows, starts, end: ++this.at };
  }

  #open(mark: number): void {
    if (this.bytes[this.at++] !== mark) throw new SyntaxError(`The result is damaged at byte ${this.at}.`);
  }

  #skipText(): void {
    const { bytes } = this;
    let at = this.at + 1;
    for (; at < bytes.length && bytes[at] !== QUOTE; at++) {
      if (bytes[at] > 127) this.isAscii = false;
      // Half of a surrogate pair is the only other character that is escaped by its number.
      else if (bytes[at] === BACKSLASH && bytes[++at] === LETTER_U && bytes[at + 1] === LETTER_D) this.isAscii = false;
    }
    this.at = at + 1;
  }
}

function indexTable(scanner: Scanner, name: string): IndexedTable {
  scanner.isAscii = true;
  const scanned = Array.from(scanner.keys(), (name) => ({ name, ...scanner.column() }));
  const steps = Math.ceil(CELLS_IN_PIECE / ROW_STEP / Math.max(1, scanned.length));
  const columns = scanned.map(({ name, starts, end }) => ({
    name,
    starts: [...starts.filter((_, step) => step % steps === 0), end],
  }));
  return { name, rows: scanned[0]?.rows ?? 0, rowsInPiece: steps * ROW_STEP, isAscii: scanner.isAscii, columns };
}

function tablesNamedIn(part: unknown): string[] {
  if (typeof part !== "object" || part === null) return [];
  return Object.entries(part).flatMap(([key, value]) => key === "table" ? [String(value)] : tablesNamedIn(value));
}

export function indexResult(json: Uint8Array): ResultIndex {
  const scanner = new Scanner(json), index: ResultIndex = { members: {}, tables: [], plots: [] };
  for (const member of scanner.keys()) {
    const start = scanner.at;
    if (member === "tables") {
      index.tables = Array.from(scanner.keys(), (name) => indexTable(scanner, name));
      continue;
    }
    scanner.skipValue();
    index.members[member as keyof Result] = [start, scanner.at];
    if (member !== "plots") continue;
    const plots = scanner.parse<Result["plots"]>(start);
    index.plots = plots.map((plot) => ({ name: plot.name, tables: [...new Set(tablesNamedIn(plot))] }));
  }
  return index;
}

/** A result that fits in one chunk is as quickly read whole, and gets none. */
export function addResultIndex(database: Database, blob: number, json: Uint8Array): void {
  if (json.length <= CHUNK_BYTES) return;
  const parts = JSON.stringify(indexResult(json));
  database.run("INSERT INTO result_indexes VALUES (:blob, :parts)", { blob, parts });
}

/** For the results of an earlier format. A damaged one is left for `stipple check` to name. */
export function addMissingResultIndexes(database: Database): void {
  const sql = "SELECT result FROM jobs WHERE result IS NOT NULL AND result NOT IN (SELECT blob FROM result_indexes)";
  for (const { result } of database.all<{ result: number }>(sql)) {
    const size = blobSize(database, result);
    if (size <= CHUNK_BYTES) continue;
    try {
      const json = new Uint8Array(size);
      Array.from(readBlobInto(database, result, 0, json));
      addResultIndex(database, result, json);
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof Refusal)) throw error;
    }
  }
}

export function resultIndexOf(database: Database, blob: number): ResultIndex | undefined {
  const parts = database.value<string | undefined>("SELECT parts FROM result_indexes WHERE blob = :blob", { blob });
  return parts === undefined ? undefined : JSON.parse(parts);
}
