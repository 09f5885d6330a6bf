import { Worker } from "node:worker_threads";
import { messageOf } from "../../core/errors.ts";
import { formatNumber } from "../../core/text/format.ts";
import type { EngineOptions } from "./engine.ts";
import type { FromThread, JobEvent, Notice, Request, ThreadData } from "./messages.ts";
import { unpackError } from "./serialise.ts";

export type ThreadOptions = Pick<EngineOptions, "heapMegabytes" | "preload">;

/** The fault is the machinery's and not a task's, so it ends the job: an analysis gets no chance to catch it. */
export class WorkerLost extends Error {
  override readonly name = "WorkerLost";
}

const DEFAULT_HEAP_MEGABYTES = 4096;
/** How long an interrupted thread has to reach a checkpoint before it is given up. */
const GRACE_MILLISECONDS = 600;

/** A Deno worker that answers one request at a time. Only `node:worker_threads` can limit a worker's heap. */
export class Thread {
  /** Settles once its modules are loaded. Requests need not wait for that. */
  readonly ready: Promise<void>;
  readonly #started = Promise.withResolvers<void>();
  readonly #interrupt = new Int32Array(new SharedArrayBuffer(4));
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #exhausted: string;
  #current?: PromiseWithResolvers<unknown> & { onEvent?: (event: JobEvent) => void };
  #lost?: Error;

  constructor({ heapMegabytes = DEFAULT_HEAP_MEGABYTES, preload = [] }: ThreadOptions) {
    this.#exhausted = `The job ran out of memory: one thread may hold ${formatNumber(heapMegabytes)} MB. ` +
      "Try less data or fewer simulations.";
    // The worker's own port visits every element of a typed array that passes through it; a web port does not.
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    this.#port.onmessage = ({ data }) => this.#receive(data);
    this.#worker = new Worker(new URL("./thread-entry.ts", import.meta.url), {
      workerData: { port: port2, interrupt: this.#interrupt, modules: preload } satisfies ThreadData,
      transferList: [port2 as never],
      resourceLimits: { maxOldGenerationSizeMb: heapMegabytes },
    });
    this.#worker.on("error", (error: Error & { code?: string }) => {
      this.close(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? this.#exhausted : `A worker failed: ${messageOf(error)}`);
    });
    this.#worker.on("exit", () => this.close("A worker ended unexpectedly."));
    this.ready = this.#started.promise;
    this.ready.catch(() => {}); // Whoever asks something of the thread hears of it.
  }

  get usable(): boolean {
    return !this.#lost;
  }

  /** After an abort it still settles only when the thread is free again, or has been given up. */
  async ask<Value>(request: Request, signal?: AbortSignal, onEvent?: (event: JobEvent) => void): Promise<Value> {
    signal?.throwIfAborted();
    if (this.#lost) throw this.#lost;
    let grace: ReturnType<typeof setTimeout> | undefined;
    const interrupt = () => {
      Atomics.store(this.#interrupt, 0, 1);
      this.tell({ kind: "interrupt" });
      // A thread that is still loading its modules is not stuck.
      this.ready.then(() => {
        if (this.#current === current) grace = setTimeout(() => this.close(), GRACE_MILLISECONDS);
      }, () => {});
    };
    Atomics.store(this.#interrupt, 0, 0);
    this.#port.postMessage(request);
    const current = this.#current = { ...Promise.withResolvers<unknown>(), onEvent };
    signal?.addEventListener("abort", interrupt);
    try {
      return await current.promise as Value;
    } finally {
      this.#current = undefined;
      clearTimeout(grace);
      signal?.removeEventListener("abort", interrupt);
    }
  }

  tell(notice: Notice): void {
    if (this.usable) this.#port.postMessage(notice);
  }

  /** A loop that is running goes on until its next checkpoint, or its end. */
  close(reason = "The worker was stopped."): void {
    if (this.#lost) return;
    this.#lost = new WorkerLost(reason);
    Atomics.store(this.#interrupt, 0, 1);
    this.#port.close();
    this.#worker.terminate();
    this.#started.reject(this.#lost);
    this.#current?.reject(this.#lost);
  }

  #receive(message: FromThread): void {
    if (message.kind === "ready") this.#started.resolve();
    else if (message.kind === "exhausted") this.close(this.#exhausted);
    else if (message.kind === "returned") this.#current?.resolve(message.value);
    else if (message.kind === "threw") this.#current?.reject(unpackError(message.error));
    else this.#current?.onEvent?.(message);
  }
}
