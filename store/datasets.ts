import type { DataOptions } from "../core/data/options.ts";
import type { FileKind, ReadingFault } from "../core/data/types.ts";
import { plural } from "../core/text/format.ts";
import { addBlob, checkRoom, deleteBlob } from "./blobs.ts";
import type { Database } from "./database.ts";
import { readFact, writeFact } from "./facts.ts";
import { Refusal } from "./refusal.ts";
import { listRows, now, type Page, type Paging, searchText, type Viewer } from "./rows.ts";

/** What was found on reading a dataset under its options. */
export interface DatasetSummary {
  rows: number;
  kinds: FileKind[];
  warnings: string[];
  problem?: ReadingFault;
}

export interface NewDataset {
  id: string;
  owner: string | null;
  name: string;
  description: string;
  private: boolean;
  sha256: string;
  options: DataOptions;
  summary: DatasetSummary;
}

export interface DatasetEntry extends Omit<NewDataset, "options" | "summary">, Pick<DatasetSummary, "rows" | "kinds"> {
  example: boolean;
  bytes: number;
  createdAt: string;
}

export interface DatasetRecord extends DatasetEntry, DatasetSummary {
  options: DataOptions;
  /** The blob that holds its bytes. */
  file: number;
}

type Row = Omit<DatasetEntry, "private" | "example" | "rows" | "kinds"> & { private: number; summary: string };

/** The condition that the viewer may know of a dataset, deleted or not. */
export const READABLE = "(NOT datasets.private OR :admin OR datasets.owner = :viewer)";

const VISIBLE = `file IS NOT NULL AND ${READABLE}`;
const COLUMNS = `id, name, owner, private, description, (SELECT size FROM blobs WHERE id = file) AS bytes, sha256,
  created_at AS createdAt, summary`;

function entryOf({ summary, ...row }: Row): DatasetEntry {
  const { rows, kinds }: DatasetSummary = JSON.parse(summary);
  return { ...row, private: !!row.private, example: row.owner === null, rows, kinds };
}

export function noSuchDataset(id: string, field?: string): Refusal {
  return new Refusal("not-found", `There is no dataset "${id}", or it is private.`, field);
}

/** @param field What a refusal points at. */
export function getDataset(database: Database, viewer: Viewer, id: string, field?: string): DatasetRecord {
  const row = database.get<Row & { options: string; file: number }>(
    `SELECT ${COLUMNS}, file, options FROM datasets WHERE id = :id AND ${VISIBLE}`,
    { id, viewer: viewer.name, admin: viewer.admin },
  );
  if (!row) throw noSuchDataset(id, field);
  return { ...entryOf(row), ...JSON.parse(row.summary), options: JSON.parse(row.options) };
}

/** Newest first. */
export function listDatasets(
  database: Database,
  viewer: Viewer,
  { owner, example, ...paging }: Paging & { owner?: string; example?: boolean },
): Page<DatasetEntry> {
  const listing = {
    table: "datasets",
    conditions: [
      VISIBLE,
      owner && "owner = :owner COLLATE NOCASE",
      example !== undefined && "(owner IS NULL) = :example",
    ],
    holds: (word: string) => `instr(search, ${word}) OR instr(lower(owner), ${word})`,
    columns: COLUMNS,
    order: "number DESC",
  };
  const values = { owner, example, viewer: viewer.name, admin: viewer.admin };
  const { items, total } = listRows<Row>(database, listing, paging, values);
  return { items: items.map(entryOf), total };
}

/** @param allowance The most that its owner may have stored. */
export function addDataset(database: Database, dataset: NewDataset, bytes: Uint8Array, allowance = Infinity): void {
  if (dataset.owner) checkRoom(database, dataset.owner, bytes.length, allowance);
  database.run(
    `INSERT INTO datasets (id, owner, private, file, sha256, created_at, name, description, search, summary, options)
     VALUES (:id, :owner, :private, :file, :sha256, :now, :name, :description, :search, :summary, :options)`,
    {
      ...dataset,
      file: addBlob(database, dataset.owner, bytes),
      now: now(),
      search: searchText(dataset.name, dataset.description),
      summary: JSON.stringify(dataset.summary),
      options: JSON.stringify(dataset.options),
    },
  );
}

/** The ids of the examples that were ever added, so that one that an admin has deleted stays away. */
export function addedExamples(database: Database): string[] {
  return JSON.parse(readFact(database, "examples") ?? "[]");
}

export function addExamples(database: Database, examples: { dataset: NewDataset; bytes: Uint8Array }[]): void {
  for (const { dataset, bytes } of examples.toReversed()) addDataset(database, dataset, bytes);
  const ids = [...addedExamples(database), ...examples.map(({ dataset }) => dataset.id)];
  writeFact(database, "examples", JSON.stringify(ids));
}

export function changeDataset(
  database: Database,
  id: string,
  { options, summary, ...changes }: Partial<
    Pick<NewDataset, "name" | "description" | "private" | "options" | "summary">
  >,
): void {
  const changed = database.get<{ name: string; description: string }>(
    `UPDATE datasets SET name = coalesce(:name, name), description = coalesce(:description, description),
       private = coalesce(:private, private), options = coalesce(:options, options), summary = coalesce(:summary, summary)
     WHERE id = :id AND file IS NOT NULL RETURNING name, description`,
    { ...changes, id, options: JSON.stringify(options), summary: JSON.stringify(summary) },
  );
  if (!changed) throw noSuchDataset(id);
  const search = searchText(changed.name, changed.description);
  database.run("UPDATE datasets SET search = :search WHERE id = :id", { id, search });
}

/** Deletes the file. Finished jobs keep their results, and unfinished ones forbid it. */
export function deleteDataset(database: Database, id: string): void {
  const unfinished = database.value<number>(
    `SELECT count(DISTINCT job) FROM datasets JOIN job_files ON dataset = datasets.number JOIN jobs ON jobs.number = job
     WHERE datasets.id = :id AND state IN ('queued', 'running')`,
    { id },
  );
  if (unfinished > 0) {
    throw new Refusal(
      "conflict",
      `This dataset is in use by ${plural(unfinished, "unfinished job")}. Delete it once they end or are cancelled.`,
    );
  }
  deleteBlob(database, database.value("SELECT file FROM datasets WHERE id = :id", { id }));
}
