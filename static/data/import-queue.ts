import { useEffect, useReducer } from "preact/hooks";
import type { DatasetDraft, Upload } from "../lib/api.ts";
import { go, link } from "../lib/route.ts";
import { ChosenFile } from "./chosen-file.ts";

/** The files of one import. It outlasts the page, and as far as they have been sent, a reload too. */
export interface ImportQueue {
  files: ChosenFile[];
  /** Of the first file. An empty name stands for the file's own. */
  draft: DatasetDraft;
  /** The datasets that have been made. */
  saved: { id: string; isMap: boolean }[];
  /** The address of a run form to go back to, and the files' place there. */
  then?: string;
  as?: "dataset" | "input";
  /** Why the first file could not be saved like the one before. */
  refusal?: string;
}

const PREFIX = "import ";

const queues = new Map<string, ImportQueue>();

function keep(key: string, queue: ImportQueue): void {
  queues.set(key, queue);
  const files = queue.files.filter(({ id }) => id).map(({ name, size, id }) => ({ name, size, id }));
  try {
    if (files.length > 0) sessionStorage.setItem(PREFIX + key, JSON.stringify({ ...queue, files }));
    else sessionStorage.removeItem(PREFIX + key);
  } catch {
    // A very long outline does not fit. The import then lasts until a reload, and its files wait on the server.
  }
}

function queueOf(key: string): ImportQueue | undefined {
  const stored: ImportQueue | null = queues.has(key)
    ? null
    : JSON.parse(sessionStorage.getItem(PREFIX + key) ?? "null");
  if (stored) {
    queues.set(key, {
      ...stored,
      files: stored.files.map(({ name, size, id }) => new ChosenFile(name, size, undefined, id)),
    });
  }
  return queues.get(key);
}

/** Opens the import page on files that may have been sent already. */
export function startImport(files: ChosenFile[], back: Pick<ImportQueue, "then" | "as">): void {
  const key = Date.now().toString(36);
  keep(key, { files, draft: { name: "", private: false, options: {} }, saved: [], ...back });
  go(link("import", { queue: key }));
}

/** Opens the import page on these files. */
export function importFiles(files: File[], back: Pick<ImportQueue, "then" | "as"> = {}): void {
  startImport(files.map(ChosenFile.of), back);
}

/** Opens the import to which some waiting files belong, with its settings where this tab still has them. */
export function resumeImport(waiting: Upload[]): void {
  const keys = Object.keys(sessionStorage).filter((name) => name.startsWith(PREFIX)).map((name) =>
    name.slice(PREFIX.length)
  );
  const key = keys.find((key) => queueOf(key)!.files.some(({ id }) => id === waiting[0].id));
  if (key) go(link("import", { queue: key }));
  else startImport(waiting.map(({ name, bytes, id }) => new ChosenFile(name, bytes, undefined, id)), {});
}

/** So many files are sent ahead of their turn, and the rest when it comes. */
const SENT_AHEAD = 100;

/** An import, kept up to date as its files are sent. Those over `limit` are not. */
export function useImportQueue(
  key: string,
  limit: number,
): [ImportQueue | undefined, (changes: Partial<ImportQueue>) => void] {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0), queue = queueOf(key);
  function change(changes: Partial<ImportQueue>): void {
    keep(key, { ...queueOf(key)!, ...changes });
    redraw();
  }
  useEffect(() => {
    for (const file of queue?.files.slice(0, SENT_AHEAD) ?? []) {
      file.onChange = () => file.id ? change({}) : redraw();
      // What goes wrong is shown when the file's turn comes.
      if (file.size <= limit) file.send().catch(() => {});
    }
  }, [queue?.files]);
  return [queue, change];
}
