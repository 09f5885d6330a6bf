import type { Database } from "./database.ts";
import { JOB_NUMBER } from "./jobs.ts";

export interface BatchRecord {
  /** Of the job. */
  id: string;
  stage: string;
  start: number;
  count: number;
  outputs: Uint8Array;
}

/** Batches of a job that has ended meanwhile are dropped. */
export function addBatches(database: Database, batches: BatchRecord[]): void {
  for (const batch of batches) {
    database.run(
      `INSERT OR IGNORE INTO batches SELECT number, :stage, :start, :count, :outputs FROM jobs
       WHERE id = :id AND state IN ('queued', 'running')`,
      { ...batch },
    );
  }
  for (const id of new Set(batches.map((batch) => batch.id))) {
    database.run("UPDATE jobs SET fruitless_starts = 0 WHERE id = :id AND fruitless_starts > 0", { id });
  }
}

export function readBatches(database: Database, id: string, stage: string): Omit<BatchRecord, "id" | "stage">[] {
  return database.all(
    `SELECT start, count, outputs FROM batches WHERE job = ${JOB_NUMBER} AND stage = :stage ORDER BY start`,
    { id, stage },
  );
}
