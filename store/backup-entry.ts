// The thread that copies a store, since SQLite does that in one call, which may take minutes.
import { messageOf } from "../core/errors.ts";
import { Database } from "./database.ts";

function withDatabase<Value>(path: string, use: (database: Database) => Value): Value {
  const database = new Database(path);
  try {
    return use(database);
  } finally {
    database.close();
  }
}

function copyStore(source: string, copy: string): void {
  // The backup interface starts again whenever another connection writes; this reads one snapshot instead.
  withDatabase(source, (database) => database.run("VACUUM INTO :copy", { copy }));
  const verdict = withDatabase(copy, (database) => database.value<string>("PRAGMA quick_check"));
  if (verdict !== "ok") throw new Error(`the copy is damaged (${verdict})`);
  using file = Deno.openSync(copy, { write: true });
  file.syncSync();
}

const thread = self as unknown as MessagePort;
thread.onmessage = ({ data: { source, copy } }) => {
  try {
    copyStore(source, copy);
    thread.postMessage(undefined);
  } catch (error) {
    thread.postMessage(messageOf(error));
  }
};
