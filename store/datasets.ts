import { isDeepStrictEqual } from "node:util";
import type { DataOptions } from "../core/data/options.ts";
import type { FileKind, ReadingFault } from "../core/data/types.ts";
import { plural } from "../core/text/format.ts";
import { addBlob, deleteBlob } from "./blobs.ts";
import type { Database } from "./database.ts";
import { deriveDataset } from "./derived.ts";
import { readFact, writeFact } from "./facts.ts";
import { fileNameOf } from "./file-names.ts";
import { Refusal } from "./refusal.ts";
import { checkUnchanged, type Listing, listRows, now, type Page, type Paging, type Viewer } from "./rows.ts";
import { checkRoom, withinAllowance } from "./storage.ts";

/** What was found on reading a dataset under its options. */
export interface DatasetSummary {
  rows: number;
  kinds: FileKind[];
  warnings: string[];
  problem?: ReadingFault;
}

/** What its owner may change. */
export interface DatasetFields {
  name: string;
  description: string;
  /** Empty where it is in none. Its jobs start in the same. */
  project: string;
  private: boolean;
  options: DataOptions;
}

export interface NewDataset extends DatasetFields {
  id: string;
  owner: string | null;
  extension: string;
  sha256: string;
  summary: DatasetSummary;
}

export interface DatasetEntry
  extends Omit<NewDataset, "options" | "summary" | "extension">, Pick<DatasetSummary, "rows" | "kinds"> {
  example: boolean;
  fileName: string;
  /** Its filter in words. */
  selection: string | null;
  bytes: number;
  createdAt: string;
}

export interface DatasetRecord extends DatasetEntry, DatasetSummary {
  options: DataOptions;
  /** The blob that holds its bytes. */
  file: number;
}

type Row = Omit<DatasetEntry, "private" | "example" | "rows" | "kinds" | "fileName"> & {
  private: number;
  summary: string;
  extension: string;
};

/** The condition that the viewer may know of a dataset, deleted or not. */
export const READABLE = "(NOT datasets.private OR :admin OR datasets.owner = :viewer)";

const VISIBLE = `file IS NOT NULL AND ${READABLE}`;
const COLUMNS = `id, name, owner, private, description, (SELECT size FROM blobs WHERE id = file) AS bytes, sha256,
  created_at AS createdAt, project, extension, selection, summary`;

function entryOf({ summary, extension, ...row }: Row): DatasetEntry {
  const { rows, kinds }: DatasetSummary = JSON.parse(summary);
  return {
    ...row,
    private: !!row.private,
    example: row.owner === null,
    fileName: fileNameOf({ ...row, extension }),
    rows,
    kinds,
  };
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
  { owner, example, project, ...paging }: Paging & { owner?: string; example?: boolean; project?: string },
): Page<DatasetEntry> {
  const listing: Listing = {
    table: "datasets",
    conditions: [
      VISIBLE,
      owner && "owner = :owner COLLATE NOCASE",
      example !== undefined && "(owner IS NULL) = :example",
      project !== undefined && "project = :project",
    ],
    holds: (word, bind) =>
      `instr(search, ${bind(word)}) OR instr(search_text(concat_ws(' ', owner, selection)), ${bind(word)})`,
    columns: COLUMNS,
    order: "number DESC",
  };
  const values = { owner, example, project, viewer: viewer.name, admin: viewer.admin };
  const { items, total } = listRows<Row>(database, listing, paging, values);
  return { items: items.map(entryOf), total };
}

/** @param allowance The most that its owner may have stored. */
export function addDataset(database: Database, dataset: NewDataset, bytes: Uint8Array, allowance = Infinity): void {
  if (dataset.owner) checkRoom(database, dataset.owner, bytes.length, allowance);
  withinAllowance(database, dataset.owner, allowance, () => {
    const number = database.value<number>(
      `INSERT INTO datasets
         (id, owner, private, file, sha256, created_at, name, description, project, extension, search, summary, options)
       VALUES (:id, :owner, :private, :file, :sha256, :now, :name, :description, :project, :extension, '', :summary, :options)
       RETURNING number`,
      {
        ...dataset,
        file: addBlob(database, dataset.owner, bytes),
        now: now(),
        summary: JSON.stringify(dataset.summary),
        options: JSON.stringify(dataset.options),
      },
    );
    deriveDataset(database, number);
  });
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
  viewer: Viewer,
  id: string,
  { expected, summary, ...changes }: Partial<DatasetFields> & {
    expected?: Partial<DatasetFields>;
    summary?: DatasetSummary;
  },
  allowance: number,
): void {
  const dataset = getDataset(database, viewer, id);
  checkUnchanged<DatasetFields>(dataset, changes, expected);
  withinAllowance(database, dataset.owner, allowance, () => {
    const number = database.value<number>(
      `UPDATE datasets SET name = coalesce(:name, name), description = coalesce(:description, description),
         project = coalesce(:project, project), private = coalesce(:private, private),
         options = coalesce(:options, options), summary = coalesce(:summary, summary)
       WHERE id = :id RETURNING number`,
      { ...changes, id, options: JSON.stringify(changes.options), summary: JSON.stringify(summary) },
    );
    deriveDataset(database, number);
    if (changes.options && !isDeepStrictEqual(changes.options, dataset.options)) {
      database.run("UPDATE job_files SET outdated = 1 WHERE dataset = :number", { number });
    }
  });
}

/** A deleted dataset keeps its name and privacy for as long as a job needs them. */
export function forgetDeletedDatasets(database: Database): void {
  database.run(
    "DELETE FROM datasets WHERE file IS NULL AND NOT EXISTS (SELECT 1 FROM job_files WHERE dataset = number)",
  );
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
  const emptied = database.get<{ number: number; file: number | null }>(
    "UPDATE datasets SET description = '', summary = '{}', options = '{}' WHERE id = :id RETURNING number, file",
    { id },
  );
  if (!emptied) return;
  deleteBlob(database, emptied.file);
  deriveDataset(database, emptied.number);
  forgetDeletedDatasets(database);
}
