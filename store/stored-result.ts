import { setImmediate } from "node:timers/promises";
import { sum } from "../core/numeric/summaries.ts";
import type { Result } from "../core/results/result.ts";
import { type ByteRange, readBlob, readBlobInto } from "./blobs.ts";
import type { Database } from "./database.ts";
import { type IndexedTable, type ResultIndex, resultIndexOf } from "./result-index.ts";

/** JSON in the making: text to write, and stretches of the stored result to copy. */
type Draft = (string | ByteRange)[];

function draftObject(entries: [string, Draft][]): Draft {
  return ["{", ...entries.flatMap(([key, value], i) => [`${i > 0 ? "," : ""}${JSON.stringify(key)}:`, ...value]), "}"];
}

/** The pieces of a table from `first` up to `last`. */
function draftTable({ columns }: IndexedTable, first: number, last: number): Draft {
  return draftObject(columns.map(({ name, starts }) => {
    const end = starts[Math.min(last, starts.length - 1)] - 1;
    return [name, ["[", [Math.min(starts[first] ?? end, end), end], "]"]];
  }));
}

/** Reads parts of a result as JSON, and parses none of it. A small result has no index, and is always read whole. */
export class StoredResult {
  readonly index?: ResultIndex;

  constructor(private readonly database: Database, private readonly blob: number) {
    this.index = resultIndexOf(database, blob);
  }

  whole(): Promise<Uint8Array> {
    return readBlob(this.database, this.blob);
  }

  /** An object with at least this member. */
  member(name: Exclude<keyof Result, "tables">): Promise<Uint8Array> {
    return this.index ? this.#read(draftObject([[name, [this.index.members[name]!]]])) : this.whole();
  }

  /** The result with all the rows of the tables that are wanted, and at least the first piece of the others. */
  withTables(isWanted: (name: string) => boolean): Promise<Uint8Array> {
    if (!this.index) return this.whole();
    const tables = this.index.tables.map((table): [string, Draft] => [
      table.name,
      draftTable(table, 0, isWanted(table.name) ? Infinity : 1),
    ]);
    const members = Object.entries(this.index.members).map(([name, range]): [string, Draft] => [name, [range]]);
    return this.#read(draftObject([...members, ["tables", draftObject(tables)]]));
  }

  /** One piece of a table, as a table. */
  piece(table: IndexedTable, piece: number): Promise<Uint8Array> {
    return this.#read(draftTable(table, piece, piece + 1));
  }

  async #read(draft: Draft): Promise<Uint8Array> {
    const parts = draft.map((part) => typeof part === "string" ? new TextEncoder().encode(part) : part);
    const lengths = parts.map((part) => part instanceof Uint8Array ? part.length : part[1] - part[0]);
    const json = new Uint8Array(sum(lengths));
    let filled = 0, rested = performance.now();
    for (const [i, part] of parts.entries()) {
      const room = json.subarray(filled, filled += lengths[i]);
      if (part instanceof Uint8Array) room.set(part);
      else {
        for (const _ of readBlobInto(this.database, this.blob, part[0], room)) {
          if (performance.now() - rested < 2) continue;
          await setImmediate();
          rested = performance.now();
        }
      }
    }
    return json;
  }
}
