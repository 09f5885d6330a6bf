import { existsSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError, messageOf } from "../core/errors.ts";
import { existingDatabasePath } from "./open-database.ts";
import { newId } from "./rows.ts";

/** A backup is made in a folder so named beside its file, and holds the lock of a file in there meanwhile. */
const UNFINISHED = /^\.stipple-partial-\w{12}$/;

function removeFolder(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Removes what backups into this folder left when they were killed outright. */
export function removeUnfinishedBackups(folder: string): void {
  for (const { name } of Deno.readDirSync(folder)) {
    if (!UNFINISHED.test(name)) continue;
    try {
      using lock = Deno.openSync(join(folder, name, "lock"), { create: true, write: true });
      if (lock.tryLockSync(true)) removeFolder(join(folder, name));
    } catch {
      // It is another account's, or has just finished.
    }
  }
}

async function copyOnThread(source: string, copy: string, signal?: AbortSignal): Promise<void> {
  const thread = new Worker(new URL("./backup-entry.ts", import.meta.url), { type: "module" });
  const failure = Promise.withResolvers<string | undefined>(), stop = () => failure.resolve("it was interrupted");
  signal?.addEventListener("abort", stop);
  thread.onmessage = ({ data }) => failure.resolve(data);
  thread.onerror = (event) => {
    event.preventDefault();
    failure.resolve(event.message);
  };
  thread.postMessage({ source, copy });
  const reason = await failure.promise;
  signal?.removeEventListener("abort", stop);
  thread.terminate();
  if (reason) throw new Error(reason);
}

/**
 * Copies a store to one file, as it was at one moment, while a server goes on writing. The file appears only once it is
 * whole. The store is not migrated, so any version can back up any store.
 */
export async function backUp(folder: string, file: string, signal?: AbortSignal): Promise<void> {
  const source = existingDatabasePath(folder);
  if (existsSync(file)) throw new InputError(`${file} exists already. Name a new file for the backup.`);
  const partial = join(dirname(file), `.stipple-partial-${newId()}`), copy = join(partial, "copy");
  using cleanup = new DisposableStack();
  try {
    removeUnfinishedBackups(dirname(file));
    Deno.mkdirSync(partial, { mode: 0o700 });
    cleanup.defer(() => removeFolder(partial));
    cleanup.use(Deno.openSync(join(partial, "lock"), { create: true, write: true })).lockSync(true);
    Deno.writeFileSync(copy, new Uint8Array(), { mode: 0o600 });
  } catch (error) {
    throw new InputError(`Cannot write ${file}: ${messageOf(error)}`);
  }
  try {
    await copyOnThread(source, copy, signal);
    Deno.renameSync(copy, file);
  } catch (error) {
    throw new Error(`The backup to ${file} failed: ${messageOf(error)}`, { cause: error });
  }
}
