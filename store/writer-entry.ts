import { messageOf } from "../core/errors.ts";
import { Database } from "./database.ts";
import type { Refusal } from "./refusal.ts";
import { type Writes, writes } from "./writes.ts";

export type WriteRequest = { name: keyof Writes; args: unknown[] } | { name: "close" };
export type WriteFailure = Pick<Refusal, "message" | "field" | "code"> & { name: string };
export type WriteReply = { value: unknown } | { failure: WriteFailure };

const thread = self as unknown as MessagePort & { name: string };
const database = new Database(thread.name);

function perform(request: WriteRequest): unknown {
  if (request.name === "close") return database.close();
  const write = writes[request.name] as (database: Database, ...args: unknown[]) => unknown;
  return database.transaction(() => write(database, ...request.args));
}

function answer(request: WriteRequest): WriteReply {
  try {
    return { value: perform(request) };
  } catch (error) {
    const { name, code, field } = error as Refusal;
    return { failure: { name, code, field, message: messageOf(error) } };
  }
}

thread.onmessage = ({ data }) => thread.postMessage(answer(data));
