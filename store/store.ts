import { join } from "node:path";
import { InputError } from "../core/errors.ts";
import type { Database } from "./database.ts";
import { makeDataFolder, openDatabase } from "./open-database.ts";
import { Refusal } from "./refusal.ts";
import type { WriteFailure, WriteReply, WriteRequest } from "./writer-entry.ts";
import type { WriteArguments, Writes } from "./writes.ts";

/** The system drops this lock when the process ends, however it ends, so none is ever stale. */
function lockFolder(folder: string): Deno.FsFile {
  makeDataFolder(folder);
  const lock = Deno.openSync(join(folder, "server.lock"), { create: true, write: true });
  if (lock.tryLockSync(true)) return lock;
  lock.close();
  throw new InputError(
    `Another Stipple server is already using ${folder}. Stop it, or choose another folder with --data.`,
  );
}

function errorOf({ name, code, message, field }: WriteFailure): Error {
  if (name === "Refusal") return new Refusal(code, message, field);
  return name === "InputError" ? new InputError(message, field) : new Error(message);
}

/** The buffers of the byte arrays in a value, in a list of them, or in the `outputs` of a batch. */
function wholeBuffers(value: unknown): ArrayBuffer[] {
  if (Array.isArray(value)) return value.flatMap(wholeBuffers);
  const bytes = value instanceof Uint8Array ? value : (value as { outputs?: unknown } | null)?.outputs;
  const isWhole = bytes instanceof Uint8Array && bytes.length === bytes.buffer.byteLength;
  return isWhole && bytes.buffer instanceof ArrayBuffer ? [bytes.buffer] : [];
}

/**
 * A server's store. It reads on the calling thread, where SQLite's write-ahead log means that it never waits. It writes
 * on a thread of its own, in the order of the calls, so that no request waits for someone else's sync to disk.
 */
export class Store {
  /** For reading only. */
  readonly database: Database;
  readonly #lock: Deno.FsFile;
  readonly #writer: Worker;
  readonly #awaited: PromiseWithResolvers<unknown>[] = [];
  #closed = false;

  constructor(folder: string) {
    this.#lock = lockFolder(folder);
    try {
      this.database = openDatabase(folder);
    } catch (error) {
      this.#lock.close();
      throw error;
    }
    this.database.becomeReader();
    // An error event has no listener on purpose: a server that cannot write must stop.
    this.#writer = new Worker(new URL("./writer-entry.ts", import.meta.url), {
      type: "module",
      name: this.database.path,
    });
    this.#writer.onmessage = ({ data: reply }: MessageEvent<WriteReply>) => {
      const { resolve, reject } = this.#awaited.shift()!;
      if ("failure" in reply) reject(errorOf(reply.failure));
      else resolve(reply.value);
    };
  }

  /** Resolves once the change is on disk. Whole byte arrays among the arguments are handed over, and left empty. */
  write<Name extends keyof Writes>(name: Name, ...args: WriteArguments<Name>): Promise<ReturnType<Writes[Name]>> {
    const buffers = wholeBuffers(args), bytes = buffers.reduce((sum, { byteLength }) => sum + byteLength, 0);
    return this.#send({ name, args, bytes }, buffers) as Promise<ReturnType<Writes[Name]>>;
  }

  /** Waits for the writes that were asked for. */
  async close(): Promise<void> {
    const closing = this.#send({ name: "close" }, []);
    this.#closed = true;
    await closing;
    this.#writer.terminate();
    this.database.close();
    this.#lock.close();
  }

  async #send(request: WriteRequest, buffers: ArrayBuffer[]): Promise<unknown> {
    if (this.#closed) throw new Refusal("stopping", "The server is stopping. Try again when it is back.");
    this.#writer.postMessage(request, buffers);
    const reply = Promise.withResolvers();
    this.#awaited.push(reply);
    return await reply.promise;
  }
}
