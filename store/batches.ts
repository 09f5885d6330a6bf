import type { Database } from "./database.ts";
import { JOB_NUMBER } from "./jobs.ts";

export interface BatchRecord {
  stage: string;
  start: number;
  count: number;
  outputs: Uint8Array;
}

/** Batches of a job that has ended meanwhile are dropped. */
export function addBatches(database: Database, id: string, batches: BatchRecord[]): void {
  const job = database.value<number | undefined>(
    "UPDATE jobs SET fruitless_starts = 0 WHERE id = :id AND state IN ('queued', 'running') RETURNING number",
    { id },
  );
  if (job === undefined) return;
  for (const batch of batches) {
    database.run("INSERT OR REPLACE INTO batches VALUES (:job, :stage, :start, :count, :outputs)", { job, ...batch });
  }
}

export function readBatches(database: Database, id: string, stage: string): Omit<BatchRecord, "stage">[] {
  return database.all(
    `SELECT start, count, outputs FROM batches WHERE job = ${JOB_NUMBER} AND stage = :stage ORDER BY start`,
    { id, stage },
  );
}
