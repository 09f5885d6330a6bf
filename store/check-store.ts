import { createHash } from "node:crypto";
import { messageOf } from "../core/errors.ts";
import { blobChunks, readBlob } from "./blobs.ts";
import { Database } from "./database.ts";
import { formatOf } from "./open-database.ts";

export interface StoreReport {
  format: number;
  datasets: number;
  results: number;
  /** In words. A sound store has none. */
  faults: string[];
}

function structuralFaults(database: Database): string[] {
  const damage = database.all<{ integrity_check: string }>("PRAGMA integrity_check").map((row) => row.integrity_check);
  const strays = database.all<{ table: string; parent: string }>("PRAGMA foreign_key_check");
  const unused = database.all<{ id: number }>(
    "SELECT id FROM blobs EXCEPT SELECT file FROM datasets EXCEPT SELECT result FROM jobs",
  );
  return [
    ...damage.filter((line) => line !== "ok").map((line) => `SQLite reports: ${line}`),
    ...new Set(strays.map(({ table, parent }) => `A row of ${table} refers to a row of ${parent} that is missing.`)),
    ...unused.map(({ id }) => `Stored file ${id} belongs to no dataset or job.`),
  ];
}

async function hasChecksum(database: Database, blob: number, sha256: string): Promise<boolean> {
  const hash = createHash("sha256");
  for await (const chunk of blobChunks(database, blob)) hash.update(chunk);
  return hash.digest("hex") === sha256;
}

async function isResult(database: Database, blob: number): Promise<boolean> {
  return typeof JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(await readBlob(database, blob))) ===
    "object";
}

/** Reads a whole store or backup of any known format, as it was at one moment, and changes nothing. */
export async function checkStore(path: string): Promise<StoreReport> {
  const report: StoreReport = { format: 0, datasets: 0, results: 0, faults: [] };
  let database: Database | undefined;
  try {
    database = new Database(path);
    database.execute("PRAGMA query_only = ON; BEGIN");
    report.format = formatOf(database);
    report.faults.push(...structuralFaults(database));
    type Row = { id: string; blob: number; sha256: string };
    for (const { id, blob, sha256 } of database.all<Row>("SELECT id, file AS blob, sha256 FROM datasets WHERE file")) {
      report.datasets++;
      if (await hasChecksum(database, blob, sha256).catch(() => false)) continue;
      report.faults.push(`The file of dataset ${id} is not the one that was uploaded.`);
    }
    for (const { id, blob } of database.all<Row>("SELECT id, result AS blob FROM jobs WHERE result")) {
      report.results++;
      if (await isResult(database, blob).catch(() => false)) continue;
      report.faults.push(`The result of job ${id} cannot be read.`);
    }
  } catch (error) {
    report.faults.push(`It cannot be read to the end: ${messageOf(error)}`);
  } finally {
    database?.close();
  }
  return report;
}
