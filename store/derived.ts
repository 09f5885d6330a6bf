// The columns that follow from the others: what a row is found by, and what it counts against its owner's storage.
import { selectionOf } from "../core/data/filter-rows.ts";
import type { Database } from "./database.ts";
import { addMissingResultIndexes } from "./result-index.ts";
import { searchText } from "./search.ts";

const MAX_SELECTION_LENGTH = 200;

/** A file's filter in words, for lists. */
export function shortSelection(options: Parameters<typeof selectionOf>[0]): string | null {
  const { selection } = selectionOf(options);
  if (!selection) return null;
  return selection.length > MAX_SELECTION_LENGTH
    ? `${selection.slice(0, MAX_SELECTION_LENGTH).toWellFormed()}…`
    : selection;
}

export function deriveDataset(database: Database, number: number): void {
  const { options, ...words } = database.get<Record<string, string>>(
    "SELECT name, description, project, options FROM datasets WHERE number = :number",
    { number },
  )!;
  const selection = shortSelection(JSON.parse(options));
  database.run(
    `UPDATE datasets SET search = :search, selection = :selection, stored_bytes = coalesce(
       (SELECT size FROM blobs WHERE id = file) + octet_length(name || description || project || summary || options), 0)
     WHERE number = :number`,
    { number, selection, search: searchText(...Object.values(words)) },
  );
}

export function deriveJob(database: Database, number: number): void {
  const words = database.value<string>(
    `SELECT concat_ws(' ', owner, analysis, name, project, notes, headline,
       (SELECT group_concat(value, ' ') FROM json_each(tags)),
       (SELECT group_concat(selection, ' ') FROM job_files WHERE job = number)) FROM jobs WHERE number = :number`,
    { number },
  );
  database.run(
    `UPDATE jobs SET search = :search, stored_bytes = octet_length(name || project || tags || notes) +
       (SELECT total(size) FROM blobs WHERE id = result) +
       (SELECT total(octet_length(params)) FROM job_params WHERE job = number) +
       (SELECT total(octet_length(name) + octet_length(options)) FROM job_files WHERE job = number)
     WHERE number = :number`,
    { number, search: searchText(words) },
  );
}

/** After a migration, as these are worked out by the present code and not by that of the store's old format. */
export function deriveAll(database: Database): void {
  const numbers = (sql: string) => database.all<{ number: number }>(sql).map(({ number }) => number);
  for (const file of numbers("SELECT rowid AS number FROM job_files")) {
    const options = JSON.parse(database.value("SELECT options FROM job_files WHERE rowid = :file", { file }));
    const values = { file, selection: shortSelection(options) };
    database.run("UPDATE job_files SET selection = :selection WHERE rowid = :file", values);
  }
  for (const number of numbers("SELECT number FROM datasets")) deriveDataset(database, number);
  for (const number of numbers("SELECT number FROM jobs")) deriveJob(database, number);
  addMissingResultIndexes(database);
}
