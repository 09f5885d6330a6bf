import { dirname } from "node:path";
import { messageOf } from "../core/errors.ts";
import { Database } from "./database.ts";
import { checkDisk, fillReserve, freePages, giveBackRoom, usingReserve } from "./disk-room.ts";
import type { Refusal } from "./refusal.ts";
import { ADDING_WRITES, type Writes, writes } from "./writes.ts";

/** `bytes` is the size of the byte arrays among the arguments. */
export type WriteRequest = { name: keyof Writes; args: unknown[]; bytes: number } | { name: "close" };
export type WriteFailure = Pick<Refusal, "message" | "field" | "code"> & { name: string };
export type WriteReply = { value: unknown } | { failure: WriteFailure };

/** Fewer free pages than this are left for the next write to fill. */
const MIN_FREE_PAGES = 16;
const TIDY_MILLISECONDS = 250;

const thread = self as unknown as MessagePort & { name: string };
const database = new Database(thread.name), folder = dirname(database.path);
let tidying: ReturnType<typeof setTimeout> | undefined;

/** One step at a time, with the writes that are waiting let in between. */
function tidy(): void {
  tidying = undefined;
  try {
    if (giveBackRoom(database)) tidying = setTimeout(tidy, freePages(database) > 0 ? 1 : TIDY_MILLISECONDS);
  } catch {
    // The disk is too full even for this. The next write tries again.
  }
}

function tidySoon(): void {
  if (freePages(database) >= MIN_FREE_PAGES) tidying ??= setTimeout(tidy, TIDY_MILLISECONDS);
}

function perform(request: WriteRequest): unknown {
  if (request.name === "close") {
    clearTimeout(tidying);
    return database.close();
  }
  const write = writes[request.name] as (database: Database, ...args: unknown[]) => unknown;
  const commit = () => database.transaction(() => write(database, ...request.args));
  const isAdding = ADDING_WRITES.has(request.name);
  if (isAdding) checkDisk(database, request.bytes);
  const outcome = isAdding ? commit() : usingReserve(folder, commit);
  tidySoon();
  return outcome;
}

function answer(request: WriteRequest): WriteReply {
  try {
    return { value: perform(request) };
  } catch (error) {
    const { name, code, field } = error as Refusal;
    return { failure: { name, code, field, message: messageOf(error) } };
  }
}

fillReserve(folder);
thread.onmessage = ({ data }) => thread.postMessage(answer(data));
