import { Interrupted } from "../../core/checkpoint.ts";
import type { Deliver } from "../../core/tasks/host.ts";
import type { Stage } from "../../core/tasks/task.ts";
import { Backlog } from "./backlog.ts";
import type { Batch } from "./messages.ts";
import { type ExecuteStage, Scheduler } from "./scheduler.ts";
import { deserialise, packStage } from "./serialise.ts";
import { type ThreadOptions, WorkerLost } from "./thread.ts";
import { ThreadPool } from "./thread-pool.ts";

/** The workers of a `SoloHost`. They start at once. */
export class SoloPool {
  isStarting = true;
  readonly #over = new AbortController();
  readonly #threads: ThreadPool;
  readonly #execute: ExecuteStage;

  constructor(workers: number, options: ThreadOptions) {
    this.#threads = new ThreadPool(workers, options);
    this.#execute = new Scheduler(this.#threads).admit("", this.#over.signal);
    // A thread that cannot start says so again when it is given a batch.
    this.#threads.warm().catch(() => {}).then(() => this.isStarting = false);
  }

  /** Computes the tasks of a stage from number `from` on. */
  async execute(stage: Stage, from: number, deliver: Deliver, observe: (batch: Batch) => void): Promise<void> {
    await this.#execute(packStage(stage), new Backlog(from, stage.count), (batch) => {
      observe(batch);
      deliver(batch.start, deserialise(batch.outputs));
    }).catch((error) => {
      // An analysis may catch a task's error and go on, but lets this kind through.
      throw error instanceof WorkerLost ? new Interrupted(error.message) : error;
    });
  }

  close(): void {
    this.#over.abort();
    this.#threads.close();
  }
}
