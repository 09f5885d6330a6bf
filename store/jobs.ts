import type { AnalysisRequest } from "../core/run.ts";
import type { Source } from "../core/data/types.ts";
import { readBlob } from "./blobs.ts";
import type { Database } from "./database.ts";
import { READABLE } from "./datasets.ts";
import { Refusal } from "./refusal.ts";
import { listRows, type Page, type Paging, type Viewer } from "./rows.ts";

export type JobState = "queued" | "running" | "done" | "failed" | "cancelled";

export interface JobError {
  code: string;
  message: string;
  field?: string;
}

export interface JobFile {
  id: string;
  name: string;
  deleted: boolean;
}

export interface JobRecord {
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
  createdAt: string;
  startedAt: string | null;
  finishedAt: string | null;
}

export interface JobFilter extends Paging {
  owner?: string;
  state?: JobState;
  analysis?: string;
  dataset?: string;
}

type Row = Omit<JobRecord, "private" | "dataset" | "inputs" | "error"> & {
  number: number;
  private: number;
  error: string | null;
};
type FileRow = { position: number; id: string; name: string; deleted: number; private: number };

/** The condition that a job uses a dataset which meets the given one. */
function uses(condition: string): string {
  return `jobs.number IN (SELECT job FROM datasets CROSS JOIN job_files ON dataset = datasets.number WHERE ${condition})`;
}

/** A job's owner always sees it. Others do unless it is private, or uses a private dataset that is not theirs. */
const VISIBLE = `(:admin OR jobs.owner = :viewer OR
  NOT (jobs.private OR ${uses("datasets.private AND datasets.owner IS NOT :viewer")}))`;

const COLUMNS = `number, id, analysis, owner, private, state, headline, error,
  created_at AS createdAt, started_at AS startedAt, finished_at AS finishedAt`;

export const JOB_NUMBER = "(SELECT number FROM jobs WHERE id = :id)";

export function isFinal(state: JobState): boolean {
  return state !== "queued" && state !== "running";
}

function recordOf(database: Database, { number, error, ...row }: Row): JobRecord {
  // Someone who ran a job on a dataset that is now private does not learn what it has been named since.
  const files = database.all<FileRow>(
    `SELECT position, id, iif(private AND owner IS NOT :owner, job_files.name, datasets.name) AS name,
       file IS NULL AS deleted, private
     FROM job_files JOIN datasets ON datasets.number = dataset WHERE job = :number ORDER BY position`,
    { number, owner: row.owner },
  );
  const shown = files.map(({ id, name, deleted }) => ({ id, name, deleted: !!deleted }));
  return {
    ...row,
    private: [row, ...files].some((part) => part.private),
    dataset: files[0]?.position === 0 ? shown.shift()! : null,
    inputs: shown,
    error: error ? JSON.parse(error) : undefined,
  };
}

/** Whoever may see it. */
export function findJob(database: Database, id: string): JobRecord | undefined {
  const row = database.get<Row>(`SELECT ${COLUMNS} FROM jobs WHERE id = :id`, { id });
  return row && recordOf(database, row);
}

/** Who may see a job: `VISIBLE`, read off once so that it can be asked of many viewers. */
export function audienceOf(database: Database, id: string): (viewer: Viewer) => boolean {
  const job = database.get<Row>("SELECT number, owner, private FROM jobs WHERE id = :id", { id });
  if (!job) return () => false;
  const keepers = database.all<{ owner: string | null }>(
    "SELECT DISTINCT owner FROM job_files JOIN datasets ON number = dataset WHERE job = :job AND private",
    { job: job.number },
  );
  return ({ name, admin }) =>
    admin || name === job.owner || !job.private && keepers.every(({ owner }) => owner === name);
}

export function getJob(database: Database, viewer: Viewer, id: string): JobRecord {
  if (audienceOf(database, id)(viewer)) return findJob(database, id)!;
  throw new Refusal("not-found", `There is no job "${id}", or it is private.`);
}

/** Newest first. */
export function listJobs(database: Database, viewer: Viewer, filter: JobFilter): Page<JobRecord> {
  const listing = {
    table: "jobs",
    conditions: [
      VISIBLE,
      filter.owner && "owner = (SELECT name FROM users WHERE name = :owner)",
      filter.state && "state = :state",
      filter.analysis && "analysis = :analysis",
      filter.dataset && uses("datasets.id = :dataset"),
    ],
    // An id counts only whole: any short word is part of some random id.
    holds: (word: string) =>
      `instr(search, ${word}) OR ${word} IN (state, id) OR ` +
      uses(`instr(datasets.search, ${word}) AND ${READABLE}`),
    columns: COLUMNS,
    order: "number DESC",
  };
  const { items, total } = listRows<Row>(database, listing, filter, { viewer: viewer.name, admin: viewer.admin });
  return { items: items.map((row) => recordOf(database, row)), total };
}

export function visibleJobIds(database: Database, viewer: Viewer, state: JobState): string[] {
  const values = { state, viewer: viewer.name, admin: viewer.admin };
  return database.all<Row>(`SELECT id FROM jobs WHERE state = :state AND ${VISIBLE}`, values).map(({ id }) => id);
}

export function countJobs(database: Database): { state: JobState; count: number }[] {
  return database.all("SELECT state, count(*) AS count FROM jobs GROUP BY state");
}

export function jobParams(database: Database, id: string): Record<string, unknown> {
  return JSON.parse(database.value(`SELECT params FROM job_params WHERE job = ${JOB_NUMBER}`, { id }));
}

/** The blob that holds a finished job's result, as JSON. */
export function resultBlob(database: Database, { id, state, error }: JobRecord): number {
  if (state === "done") return database.value("SELECT result FROM jobs WHERE id = :id", { id });
  const reason = state === "failed" ? `it failed. ${error?.message}` : `it ${isFinal(state) ? "was" : "is"} ${state}.`;
  throw new Refusal("conflict", `This job has no result: ${reason}`);
}

/** A job as it was submitted, with the bytes of its files. */
export async function readRequest(database: Database, id: string): Promise<AnalysisRequest> {
  const analysis = database.value<string>("SELECT analysis FROM jobs WHERE id = :id", { id });
  const params = jobParams(database, id);
  const files = database.all<{ position: number; name: string; options: string; file: number }>(
    `SELECT position, job_files.name, job_files.options, file FROM job_files JOIN datasets ON number = dataset
     WHERE job = ${JOB_NUMBER} ORDER BY position`,
    { id },
  );
  const inputs: Source[] = [];
  for (const { name, options, file } of files) {
    inputs.push({ name, options: JSON.parse(options), bytes: await readBlob(database, file) });
  }
  return { analysis, params, data: files[0]?.position === 0 ? inputs.shift() : undefined, inputs };
}
