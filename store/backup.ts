import { existsSync, rmSync } from "node:fs";
import { InputError, messageOf } from "../core/errors.ts";
import { Database } from "./database.ts";
import { existingDatabasePath } from "./open-database.ts";
import { newId } from "./rows.ts";

function checkCopy(path: string): void {
  const copy = new Database(path);
  try {
    const verdict = copy.value<string>("PRAGMA quick_check");
    if (verdict !== "ok") throw new Error(`the copy is damaged (${verdict})`);
  } finally {
    copy.close();
  }
  using file = Deno.openSync(path, { write: true });
  file.syncSync();
}

/**
 * Copies a store to one file, as it was at one moment, while a server goes on writing. The file appears only once it is
 * whole. The store is not migrated, so any version can back up any store.
 */
export function backUp(folder: string, file: string): void {
  const source = existingDatabasePath(folder);
  if (existsSync(file)) throw new InputError(`${file} exists already. Name a new file for the backup.`);
  const partial = `${file}.${newId()}.partial`;
  try {
    Deno.writeFileSync(partial, new Uint8Array(), { mode: 0o600 });
  } catch (error) {
    throw new InputError(`Cannot write ${file}: ${messageOf(error)}`);
  }
  const database = new Database(source);
  try {
    // The backup interface starts again whenever another connection writes; this reads one snapshot instead.
    database.run("VACUUM INTO :partial", { partial });
    checkCopy(partial);
    Deno.renameSync(partial, file);
  } catch (error) {
    throw new Error(`The backup to ${file} failed: ${messageOf(error)}`, { cause: error });
  } finally {
    database.close();
    rmSync(partial, { force: true });
  }
}
