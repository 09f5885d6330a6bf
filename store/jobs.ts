import type { AnalysisRequest } from "../core/run.ts";
import type { Source } from "../core/data/types.ts";
import type { ExactOptions } from "../core/data/used-options.ts";
import { readBlob } from "./blobs.ts";
import type { Database } from "./database.ts";
import { fileNameOf } from "./file-names.ts";
import { Refusal } from "./refusal.ts";
import { now, type Viewer } from "./rows.ts";

export type JobState = "queued" | "running" | "done" | "failed" | "cancelled";

export interface JobError {
  code: string;
  message: string;
  field?: string;
}

export interface JobFile {
  id: string;
  name: string;
  /** As it downloads. */
  fileName: string;
  /** The filter under which the job read it, in words. */
  selection: string | null;
  deleted: boolean;
  /** Whether it keeps the job private. */
  private: boolean;
}

/** How people file a job. Each is empty until it is given. */
export interface JobLabels {
  name: string;
  project: string;
  tags: string[];
  notes: string;
}

export interface JobRecord extends JobLabels {
  id: string;
  analysis: string;
  owner: string;
  /** Whether it, or any dataset of it, is marked private. */
  private: boolean;
  dataset: JobFile | null;
  inputs: JobFile[];
  state: JobState;
  headline: string | null;
  error?: JobError;
  /** What it counts against its owner's storage. */
  bytes: number;
  /** How many share links to it have not expired. */
  links: number;
  createdAt: string;
  startedAt: string | null;
  finishedAt: string | null;
}

export type JobRow = Omit<JobRecord, "private" | "dataset" | "inputs" | "error" | "tags" | "links"> & {
  number: number;
  private: number;
  error: string | null;
  tags: string;
};
type FileRow = Pick<JobFile, "id" | "name" | "selection"> & {
  position: number;
  owner: string | null;
  extension: string;
  deleted: number;
  private: number;
};

/** The condition that a dataset, joined to a job's file, keeps that job private. */
export const KEEPS_PRIVATE = "datasets.private AND NOT released";

export const JOB_COLUMNS = `number, id, analysis, owner, private, state, headline, error, stored_bytes AS bytes,
  name, project, tags, notes, created_at AS createdAt, started_at AS startedAt, finished_at AS finishedAt`;

export const JOB_NUMBER = "(SELECT number FROM jobs WHERE id = :id)";

export function isFinal(state: JobState): boolean {
  return state !== "queued" && state !== "running";
}

export function jobRecordOf(database: Database, { number, error, ...row }: JobRow): JobRecord {
  // Someone who ran a job on a dataset that is now private does not learn what it has been named since.
  const files = database.all<FileRow>(
    `SELECT position, id, iif(private AND owner IS NOT :owner, job_files.name, datasets.name) AS name,
       job_files.selection, owner, extension, file IS NULL AS deleted, ${KEEPS_PRIVATE} AS private
     FROM job_files JOIN datasets ON datasets.number = dataset WHERE job = :number ORDER BY position`,
    { number, owner: row.owner },
  );
  const shown = files.map((file) => {
    const { id, name, selection } = file;
    return { id, name, fileName: fileNameOf(file), selection, deleted: !!file.deleted, private: !!file.private };
  });
  return {
    ...row,
    private: [row, ...files].some((part) => part.private),
    dataset: files[0]?.position === 0 ? shown.shift()! : null,
    inputs: shown,
    tags: JSON.parse(row.tags),
    links: database.value(
      "SELECT count(*) FROM share_links WHERE job = :number AND (expires_at IS NULL OR expires_at > :now)",
      { number, now: now() },
    ),
    error: error ? JSON.parse(error) : undefined,
  };
}

/** Whoever may see it. */
export function findJob(database: Database, id: string): JobRecord | undefined {
  const row = database.get<JobRow>(`SELECT ${JOB_COLUMNS} FROM jobs WHERE id = :id`, { id });
  return row && jobRecordOf(database, row);
}

/** Who may see a job, read off once so that it can be asked of many viewers. `VISIBLE` is the same rule for lists. */
export function audienceOf(database: Database, id: string): (viewer: Viewer) => boolean {
  const job = database.get<JobRow>("SELECT number, owner, private FROM jobs WHERE id = :id", { id });
  if (!job) return () => false;
  const keepers = database.all<{ owner: string | null }>(
    `SELECT DISTINCT owner FROM job_files JOIN datasets ON number = dataset WHERE job = :job AND ${KEEPS_PRIVATE}`,
    { job: job.number },
  );
  return ({ name, admin, linkedJob }) =>
    linkedJob
      ? linkedJob === id
      : admin || name === job.owner || !job.private && keepers.every(({ owner }) => owner === name);
}

export function getJob(database: Database, viewer: Viewer, id: string): JobRecord {
  if (audienceOf(database, id)(viewer)) return findJob(database, id)!;
  throw new Refusal("not-found", `There is no job "${id}", or it is private.`);
}

export function countJobs(database: Database): { state: JobState; count: number }[] {
  return database.all("SELECT state, count(*) AS count FROM jobs GROUP BY state");
}

export function submittedParams(database: Database, id: string): Record<string, unknown> {
  return JSON.parse(database.value(`SELECT params FROM job_params WHERE job = ${JOB_NUMBER}`, { id }));
}

/** The options under which a job reads its files, as parameters that read them so again. */
export function exactOptionsOf(database: Database, id: string): ExactOptions {
  const files = database.all<{ position: number; options: string }>(
    `SELECT position, options FROM job_files WHERE job = ${JOB_NUMBER} ORDER BY position`,
    { id },
  );
  const inputOptions = files.map(({ options }) => JSON.parse(options));
  const main = files[0]?.position === 0 && inputOptions.shift();
  return { ...main, ...inputOptions.length > 0 && { inputOptions }, ...files.length > 0 && { exactOptions: true } };
}

/** What a job was submitted with and, where that would no longer read its files as it did, the options that do. */
export function jobSettings(
  database: Database,
  id: string,
): { params: Record<string, unknown>; usedOptions?: ExactOptions } {
  const isOutdated = database.get(`SELECT 1 FROM job_files WHERE job = ${JOB_NUMBER} AND outdated`, { id });
  return { params: submittedParams(database, id), usedOptions: isOutdated ? exactOptionsOf(database, id) : undefined };
}

/** The blob that holds a finished job's result, as JSON. */
export function resultBlob(database: Database, { id, state, error }: JobRecord): number {
  if (state === "done") return database.value("SELECT result FROM jobs WHERE id = :id", { id });
  const reason = state === "failed" ? `it failed. ${error?.message}` : `it ${isFinal(state) ? "was" : "is"} ${state}.`;
  throw new Refusal("conflict", `This job has no result: ${reason}`);
}

/** A job as it is to be run, with the bytes of its files. */
export async function readRequest(database: Database, id: string): Promise<AnalysisRequest> {
  const analysis = database.value<string>("SELECT analysis FROM jobs WHERE id = :id", { id });
  const params = { ...submittedParams(database, id), ...exactOptionsOf(database, id) };
  const files = database.all<{ position: number; name: string; file: number }>(
    `SELECT position, job_files.name, file FROM job_files JOIN datasets ON number = dataset
     WHERE job = ${JOB_NUMBER} ORDER BY position`,
    { id },
  );
  const inputs: Source[] = [];
  for (const { name, file } of files) inputs.push({ name, bytes: await readBlob(database, file) });
  return { analysis, params, data: files[0]?.position === 0 ? inputs.shift() : undefined, inputs };
}
