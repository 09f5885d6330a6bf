import { dirname } from "node:path";
import type { ExactOptions } from "../core/data/used-options.ts";
import type { Result } from "../core/results/result.ts";
import type { Database } from "../store/database.ts";
import { Refusal } from "../store/refusal.ts";
import type { IndexedTable, ResultIndex } from "../store/result-index.ts";
import { spool } from "../store/spool.ts";
import { StoredResult } from "../store/stored-result.ts";
import type { ResultPart } from "../workers/services/result-parts.ts";
import type { Serve } from "../workers/services/service-line.ts";

/** Whether a download needs all the rows of a table. */
function needs({ kind, name }: ResultPart, index: ResultIndex | undefined, table: string): boolean {
  if (kind === "plot" || kind === "report") {
    return !index ||
      index.plots.some((plot) => (kind === "report" || plot.name === name) && plot.tables.includes(table));
  }
  // A raster's further columns are named after it.
  return name === table || kind === "asc" && name.startsWith(`${table}-`);
}

/** Each piece is made when the client has taken the last, so a reader that stalls holds one. */
async function* csvPieces(result: StoredResult, table: IndexedTable, serve: Serve): AsyncGenerator<Uint8Array> {
  const { labels }: Pick<Result, "labels"> = JSON.parse(new TextDecoder().decode(await result.member("labels")));
  const { name, rows, rowsInPiece, isAscii } = table, grid = labels.tables[name]?.grid;
  for (let piece = 0; piece === 0 || piece * rowsInPiece < rows; piece++) {
    const place = { firstRow: piece * rowsInPiece, grid, isAscii };
    yield await serve("csvPiece", async () => [await result.piece(table, piece), place]);
  }
}

/** Makes a download from as little of a stored result as it needs. */
export async function makeDownload(
  { database, blob, options }: { database: Database; blob: number; options(): ExactOptions },
  part: ResultPart,
  serve: Serve,
): Promise<{ body: Uint8Array | ReadableStream<Uint8Array>; length?: number }> {
  const result = new StoredResult(database, blob), { index } = result;
  const table = part.kind === "csv" && index?.tables.find(({ name }) => name === part.name);
  if (table) return { body: ReadableStream.from(csvPieces(result, table, serve)) };
  const rowCounts = new Map(index?.tables.map(({ name, rows }) => [name, rows])), exactOptions = options();
  const made = await serve("resultPart", async () => [
    await (part.kind === "zip" ? result.whole() : result.withTables((name) => needs(part, index, name))),
    { ...part, rowCounts },
    exactOptions,
  ]);
  if ("missing" in made) throw new Refusal("not-found", made.missing);
  return { length: made.bytes.length, body: await spool(dirname(database.path), made.bytes) };
}
