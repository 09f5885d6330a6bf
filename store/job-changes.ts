import type { DataOptions } from "../core/data/options.ts";
import { plural } from "../core/text/format.ts";
import { addBlob, checkRoom, deleteBlob } from "./blobs.ts";
import type { Database } from "./database.ts";
import { noSuchDataset } from "./datasets.ts";
import { JOB_NUMBER, type JobError } from "./jobs.ts";
import { Refusal } from "./refusal.ts";
import { now, searchText } from "./rows.ts";

export interface QueuedJob {
  id: string;
  owner: string;
  memoryBytes: number;
  /** It was running when the server went down, and had stored nothing new, so it may have been the cause. */
  suspect: boolean;
}

export interface NewJob extends Omit<QueuedJob, "suspect"> {
  analysis: string;
  private: boolean;
  params: Record<string, unknown>;
  /** Position 0 is the main file. */
  files: { position: number; id: string; name: string; options: DataOptions }[];
}

export type Ending = { state: "cancelled" } | { state: "failed"; error: JobError };

const CRASHED: JobError = {
  code: "crashed",
  message:
    "The server went down twice while running this job, and the job got no further, so it was not tried again. " +
    "It may need more memory than the machine has.",
};

export function addJob(database: Database, job: NewJob, limits: { queuedJobs: number; storedBytes: number }): void {
  const { id, owner, analysis, params, files, memoryBytes } = job;
  checkRoom(database, owner, 1, limits.storedBytes);
  const queued = database.value<number>("SELECT count(*) FROM jobs WHERE state = 'queued' AND owner = :owner", {
    owner,
  });
  if (queued >= limits.queuedJobs) {
    throw new Refusal(
      "queue-full",
      `You have ${plural(queued, "queued job")}, which is the limit for each user. Wait for some, or cancel them.`,
    );
  }
  const number = database.value<number>(
    `INSERT INTO jobs (id, owner, private, analysis, state, memory_bytes, created_at, search)
     VALUES (:id, :owner, :private, :analysis, 'queued', :memoryBytes, :now, :search) RETURNING number`,
    { id, owner, analysis, memoryBytes, private: job.private, now: now(), search: searchText(owner, analysis) },
  );
  database.run("INSERT INTO job_params VALUES (:number, :params)", { number, params: JSON.stringify(params) });
  for (const file of files) {
    const added = database.get(
      `INSERT INTO job_files SELECT :number, :position, number, :name, :options FROM datasets
       WHERE id = :id AND file IS NOT NULL RETURNING job`,
      { ...file, number, options: JSON.stringify(file.options) },
    );
    if (!added) throw noSuchDataset(file.id);
  }
}

function deleteBatches(database: Database, id: string): void {
  database.run(`DELETE FROM batches WHERE job = ${JOB_NUMBER}`, { id });
}

function ownerOf(database: Database, id: string): string {
  return database.value("SELECT owner FROM jobs WHERE id = :id", { id });
}

/**
 * Returns how many of its tasks an earlier start has stored. A result is never thrown away for its size, so a long
 * queue is held to the owner's `allowance` here.
 */
export function startJob(database: Database, id: string, allowance: number): number {
  checkRoom(database, ownerOf(database, id), 1, allowance);
  database.run(
    `UPDATE jobs SET state = 'running', started_at = coalesce(started_at, :now),
       fruitless_starts = fruitless_starts + 1 WHERE id = :id`,
    { id, now: now() },
  );
  return database.value(`SELECT total(count) FROM batches WHERE job = ${JOB_NUMBER}`, { id });
}

/** Puts back a job that a clean shutdown interrupted. */
export function requeueJob(database: Database, id: string): void {
  database.run(
    "UPDATE jobs SET state = 'queued', fruitless_starts = max(0, fruitless_starts - 1) WHERE id = :id AND state = 'running'",
    { id },
  );
}

export function completeJob(database: Database, id: string, headline: string, json: Uint8Array): void {
  deleteBatches(database, id);
  const result = addBlob(database, ownerOf(database, id), json);
  database.run(
    `UPDATE jobs SET state = 'done', result = :result, headline = :headline, finished_at = :now,
       search = search || ' ' || :search WHERE id = :id`,
    { id, result, headline, now: now(), search: searchText(headline) },
  );
}

export function endJob(database: Database, id: string, ending: Ending): void {
  deleteBatches(database, id);
  database.run(
    "UPDATE jobs SET state = :state, error = :error, finished_at = :now WHERE id = :id AND state IN ('queued', 'running')",
    { id, state: ending.state, error: "error" in ending ? JSON.stringify(ending.error) : null, now: now() },
  );
}

/** Puts back the jobs that a crash interrupted, fails those that keep crashing, and returns the queue in order. */
export function recoverJobs(database: Database): QueuedJob[] {
  const culprits = database.all<{ id: string }>(
    "SELECT id FROM jobs WHERE state = 'running' AND fruitless_starts >= 2",
  );
  for (const { id } of culprits) endJob(database, id, { state: "failed", error: CRASHED });
  database.run("UPDATE jobs SET state = 'queued' WHERE state = 'running'");
  return database.all<Omit<QueuedJob, "suspect"> & { starts: number }>(
    `SELECT id, owner, memory_bytes AS memoryBytes, fruitless_starts AS starts FROM jobs WHERE state = 'queued'
     ORDER BY number`,
  ).map(({ starts, ...job }) => ({ ...job, suspect: starts > 0 }));
}

export function setJobPrivacy(database: Database, id: string, isPrivate: boolean): void {
  database.run("UPDATE jobs SET private = :isPrivate WHERE id = :id", { id, isPrivate });
}

export function deleteJob(database: Database, id: string): void {
  deleteBlob(database, database.value("DELETE FROM jobs WHERE id = :id RETURNING result", { id }));
}
