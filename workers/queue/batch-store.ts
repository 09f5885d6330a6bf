import { messageOf } from "../../core/errors.ts";
import { type BatchRecord, readBatches } from "../../store/batches.ts";
import type { BatchStore } from "../engine/engine.ts";
import type { QueueOptions } from "./types.ts";

/** After a commit of batches the writer counts as busy for this many times as long, as submissions wait behind each. */
const REST_FACTOR = 6;

/** For each store, the job that last saved, and until when the writer is busy with it. */
const lastSaves = new WeakMap<object, { id: string; busyUntil: number }>();

/** Stores the batches that a job hands over together in one commit, which the job does not wait for. */
export function batchStoreOf({ store, log }: QueueOptions, id: string, onStored: () => void): BatchStore {
  const unsaved: BatchRecord[] = [];
  let hasWarned = false;
  // A batch that cannot be stored costs only its time, and only after a crash, so its job goes on.
  const warn = (error: unknown) => {
    if (!hasWarned) log("warning", "batches-not-stored", { job: id, message: messageOf(error) });
    hasWarned = true;
  };
  function commit(): void {
    const began = performance.now(), save = { id, busyUntil: Infinity };
    lastSaves.set(store, save);
    store.write("addBatches", id, unsaved.splice(0)).then(onStored, warn)
      .finally(() => save.busyUntil = began + (1 + REST_FACTOR) * (performance.now() - began));
  }
  return {
    isBusy() {
      const last = lastSaves.get(store);
      return !!last && last.id !== id && performance.now() < last.busyUntil;
    },
    load: (stage) => readBatches(store.database, id, stage),
    save(stage, batch) {
      if (unsaved.push({ stage, ...batch }) === 1) queueMicrotask(commit);
    },
  };
}
