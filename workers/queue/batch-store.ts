import { messageOf } from "../../core/errors.ts";
import { type BatchRecord, readBatches } from "../../store/batches.ts";
import type { BatchStore } from "../engine/engine.ts";
import type { QueueOptions } from "./types.ts";

/** Stores the batches that a job hands over together in one commit, which the job does not wait for. */
export function batchStoreOf({ store, log }: QueueOptions, id: string, onStored: () => void): BatchStore {
  const unsaved: BatchRecord[] = [];
  let hasWarned = false;
  // A batch that cannot be stored costs only its time, and only after a crash, so its job goes on.
  const warn = (error: unknown) => {
    if (!hasWarned) log("warning", "batches-not-stored", { job: id, message: messageOf(error) });
    hasWarned = true;
  };
  return {
    load: (stage) => readBatches(store.database, id, stage),
    save(stage, batch) {
      if (unsaved.push({ stage, ...batch }) > 1) return;
      queueMicrotask(() => store.write("addBatches", id, unsaved.splice(0)).then(onStored, warn));
    },
  };
}
