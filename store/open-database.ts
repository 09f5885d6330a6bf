import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError, messageOf } from "../core/errors.ts";
import { VERSION } from "../core/version.ts";
import { Database, isOutOfRoom } from "./database.ts";
import { deriveAll } from "./derived.ts";
import { usingReserve } from "./disk-room.ts";
import { type Migration, MIGRATIONS } from "./migrations.ts";

/** "Stip", which marks the file as ours. */
const APPLICATION_ID = 0x53746970;

export function databasePath(folder: string): string {
  return join(folder, "stipple.db");
}

/** The path of a folder's store, for commands that must not make an empty one by a slip of the hand. */
export function existingDatabasePath(folder: string): string {
  if (existsSync(databasePath(folder))) return databasePath(folder);
  throw new InputError(`There is no store in ${folder}. Name the server's data folder with --data.`);
}

/** Refuses what is not a store, or is of a format later than the `known` one. */
export function formatOf(database: Database, known = MIGRATIONS.length): number {
  const version = database.value<number>("PRAGMA user_version");
  const isEmpty = database.value<number>("SELECT count(*) FROM sqlite_schema") === 0;
  if (!isEmpty && database.value<number>("PRAGMA application_id") !== APPLICATION_ID) {
    throw new InputError(`${database.path} is not a Stipple store.`);
  }
  if (version <= known) return version;
  throw new InputError(
    `${database.path} was written by a newer version of Stipple: its format is ${version}, and Stipple ${VERSION} ` +
      `reads up to ${known}. Upgrade Stipple, or restore a backup that this version made.`,
  );
}

function migrate(database: Database, migrations: readonly Migration[]): void {
  const found = formatOf(database, migrations.length);
  if (found === 0) database.execute("PRAGMA auto_vacuum = INCREMENTAL");
  database.execute("PRAGMA journal_mode = WAL");
  if (found === migrations.length) return;
  database.transaction(() => {
    // Another process may have migrated it while this one waited for its turn to write.
    for (const step of migrations.slice(formatOf(database, migrations.length))) {
      if (typeof step === "string") database.execute(step);
      else step(database);
    }
    deriveAll(database);
    database.execute(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${migrations.length}`);
  });
}

export function makeDataFolder(folder: string): void {
  try {
    Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new InputError(`Cannot use ${folder} as the data folder: ${messageOf(error)}`);
  }
}

/** Opens a folder's store, creating it or bringing it up to date in one transaction. */
export function openDatabase(folder: string, migrations = MIGRATIONS): Database {
  makeDataFolder(folder);
  const open = () => {
    const database = new Database(databasePath(folder));
    try {
      migrate(database, migrations);
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  };
  try {
    return usingReserve(folder, open);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = isOutOfRoom(error) ? "its disk is full or cannot be written." : messageOf(error);
    throw new Error(`Cannot open ${databasePath(folder)}: ${reason}`, { cause: error });
  }
}
