import type { DataOptions } from "../core/data/options.ts";
import { plural } from "../core/text/format.ts";
import { addBlob, deleteBlob } from "./blobs.ts";
import type { Database } from "./database.ts";
import { forgetDeletedDatasets, noSuchDataset } from "./datasets.ts";
import { deriveJob, shortSelection } from "./derived.ts";
import { getJob, JOB_NUMBER, type JobError, type JobLabels, KEEPS_PRIVATE } from "./jobs.ts";
import { Refusal } from "./refusal.ts";
import { addResultIndex } from "./result-index.ts";
import { checkUnchanged, now, type Viewer } from "./rows.ts";
import { checkRoom, withinAllowance } from "./storage.ts";

export interface QueuedJob {
  id: string;
  owner: string;
  memoryBytes: number;
  /** It was running when the server went down, and had stored nothing new, so it may have been the cause. */
  suspect: boolean;
}

export interface CheckedJob extends Omit<QueuedJob, "suspect">, Partial<JobLabels> {
  analysis: string;
  private: boolean;
  params: Record<string, unknown>;
  /** Position 0 is the main file. The options are those under which the job reads it. */
  files: { position: number; id: string; name: string; options: DataOptions }[];
}

export interface JobChanges extends Partial<JobLabels> {
  private?: boolean;
  addTags?: string[];
  removeTags?: string[];
  /** What the editor started from, for the fields that must not overwrite a change made since. */
  expected?: Partial<JobLabels>;
}

export type Ending = { state: "cancelled" } | { state: "failed"; error: JobError };

const MAX_TAGS = 20;

const CRASHED: JobError = {
  code: "crashed",
  message:
    "The server went down twice while running this job, and the job got no further, so it was not tried again. " +
    "It may need more memory than the machine has.",
};

export function addJob(database: Database, job: CheckedJob, limits: { queuedJobs: number; storedBytes: number }): void {
  const { owner } = job;
  const queued = database.value<number>("SELECT count(*) FROM jobs WHERE state = 'queued' AND owner = :owner", {
    owner,
  });
  if (queued >= limits.queuedJobs) {
    throw new Refusal(
      "queue-full",
      `You have ${plural(queued, "queued job")}, which is the limit for each user. Wait for some, or cancel them.`,
    );
  }
  withinAllowance(database, owner, limits.storedBytes, () => insertJob(database, job));
}

function insertJob(database: Database, { params, files, tags = [], ...job }: CheckedJob): void {
  const number = database.value<number>(
    `INSERT INTO jobs (id, owner, private, analysis, state, memory_bytes, created_at, search, name, project, tags, notes)
     VALUES (:id, :owner, :private, :analysis, 'queued', :memoryBytes, :now, '', coalesce(:name, ''),
       coalesce(:project, ''), :tags, coalesce(:notes, '')) RETURNING number`,
    { ...job, tags: tagsText(tags), now: now() },
  );
  database.run("INSERT INTO job_params VALUES (:number, :params)", { number, params: JSON.stringify(params) });
  for (const file of files) {
    const added = database.get(
      `INSERT INTO job_files (job, position, dataset, name, selection, options)
       SELECT :number, :position, number, :name, :selection, :options FROM datasets
       WHERE id = :id AND file IS NOT NULL RETURNING job`,
      { ...file, number, selection: shortSelection(file.options), options: JSON.stringify(file.options) },
    );
    if (!added) throw noSuchDataset(file.id);
  }
  deriveJob(database, number);
}

function tagsText(tags: string[]): string {
  const distinct = [...new Set(tags)];
  if (distinct.length <= MAX_TAGS) return JSON.stringify(distinct);
  throw new Refusal("over-limit", `A job can have ${MAX_TAGS} tags.`, "tags");
}

function deleteBatches(database: Database, id: string): void {
  database.run(`DELETE FROM batches WHERE job = ${JOB_NUMBER}`, { id });
}

function ownerOf(database: Database, id: string): string {
  return database.value("SELECT owner FROM jobs WHERE id = :id", { id });
}

/**
 * Returns how many tasks its earlier starts have stored, and for how long they ran. A result is never thrown away for
 * its size, so a long queue is held to the owner's `allowance` here.
 */
export function startJob(database: Database, id: string, allowance: number): { storedTasks: number; seconds: number } {
  checkRoom(database, ownerOf(database, id), 1, allowance);
  const seconds = database.value<number>(
    `UPDATE jobs SET state = 'running', started_at = coalesce(started_at, :now),
       fruitless_starts = fruitless_starts + 1 WHERE id = :id RETURNING run_seconds`,
    { id, now: now() },
  );
  return { storedTasks: database.value(`SELECT total(count) FROM batches WHERE job = ${JOB_NUMBER}`, { id }), seconds };
}

export function recordRunTime(database: Database, id: string, seconds: number): void {
  database.run("UPDATE jobs SET run_seconds = :seconds WHERE id = :id", { id, seconds });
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
  addResultIndex(database, result, json);
  const number = database.value<number>(
    "UPDATE jobs SET state = 'done', result = :result, headline = :headline, finished_at = :now WHERE id = :id RETURNING number",
    { id, result, headline, now: now() },
  );
  deriveJob(database, number);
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

/**
 * A private dataset keeps its jobs private, and then the job's own mark stays too, or the job would be exposed on the day
 * that the dataset is shared. Once the dataset is deleted, its owner can share the jobs one by one.
 */
function shareJob(database: Database, { name, admin }: Viewer, id: string): void {
  const keepers = `job_files JOIN datasets ON number = dataset WHERE job = ${JOB_NUMBER} AND ${KEEPS_PRIVATE}`;
  if (
    database.get(`SELECT 1 FROM ${keepers} AND NOT (file IS NULL AND (:admin OR owner IS :name))`, { id, name, admin })
  ) return;
  database.run(`UPDATE job_files SET released = 1 WHERE rowid IN (SELECT job_files.rowid FROM ${keepers})`, { id });
  database.run("UPDATE jobs SET private = 0 WHERE id = :id", { id });
}

export function changeJob(
  database: Database,
  viewer: Viewer,
  id: string,
  changes: JobChanges,
  allowance: number,
): void {
  const job = getJob(database, viewer, id), { name, project, notes, addTags = [], removeTags = [] } = changes;
  checkUnchanged<JobLabels>(job, changes, changes.expected);
  const tags = tagsText([...changes.tags ?? job.tags, ...addTags].filter((tag) => !removeTags.includes(tag)));
  withinAllowance(database, job.owner, allowance, () => {
    const number = database.value<number>(
      `UPDATE jobs SET name = coalesce(:name, name), project = coalesce(:project, project), tags = :tags,
         notes = coalesce(:notes, notes), private = private OR :hide WHERE id = :id RETURNING number`,
      { id, name, project, tags, notes, hide: changes.private === true },
    );
    deriveJob(database, number);
  });
  if (changes.private === false) shareJob(database, viewer, id);
}

export function deleteJob(database: Database, id: string): void {
  deleteBlob(database, database.value("DELETE FROM jobs WHERE id = :id RETURNING result", { id }));
  forgetDeletedDatasets(database);
}
