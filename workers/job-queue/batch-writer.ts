import { messageOf } from "../../core/errors.ts";
import { type BatchRecord, readBatches } from "../../store/batches.ts";
import type { Store } from "../../store/store.ts";
import type { BatchStore } from "../engine.ts";
import type { Log } from "./types.ts";

const PAUSE_MILLISECONDS = 250;

/** Stores the batches of all jobs in a few commits a second, which no job waits for. */
export class BatchWriter {
  #unsaved: BatchRecord[] = [];
  #pause?: ReturnType<typeof setTimeout>;
  #isBusy = false;
  #isFailing = false;
  #isClosed = false;

  constructor(private readonly store: Store, private readonly log: Log) {}

  storeFor(id: string, onBatch: () => void): BatchStore {
    return {
      load: (stage) => readBatches(this.store.database, id, stage),
      save: (stage, batch) => {
        this.#unsaved.push({ id, stage, ...batch });
        this.#saveSoon();
        onBatch();
      },
    };
  }

  /** Drops what a job that has ended no longer needs. */
  forget(id: string): void {
    this.#unsaved = this.#unsaved.filter((batch) => batch.id !== id);
  }

  /** Writes whatever is unsaved. */
  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#pause);
    await this.#save();
  }

  async #saveSoon(): Promise<void> {
    if (this.#isBusy || this.#isClosed || this.#unsaved.length === 0) return;
    this.#isBusy = true;
    await this.#save();
    if (this.#isClosed) return;
    this.#pause = setTimeout(() => {
      this.#isBusy = false;
      this.#saveSoon();
    }, PAUSE_MILLISECONDS);
  }

  /** A batch that cannot be stored costs only its time, and only after a crash, so its job goes on. */
  async #save(): Promise<void> {
    try {
      await this.store.write("addBatches", this.#unsaved.splice(0));
      this.#isFailing = false;
    } catch (error) {
      if (!this.#isFailing) this.log("warning", "batches-not-stored", { message: messageOf(error) });
      this.#isFailing = true;
    }
  }
}
