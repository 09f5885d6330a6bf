import { addJob, completeJob } from "../../store/job-changes.ts";
import { newId } from "../../store/rows.ts";

const UNLIMITED = { queuedJobs: Infinity, storedBytes: Infinity };

/** Writes finished jobs straight into a store, every tenth one private, as years of use would. */
export function addHistory(database, owners, count) {
  const json = new TextEncoder().encode("{}");
  for (let i = 0; i < count; i++) {
    const id = newId(),
      dataset = i % 2 ? "redwood" : "cells",
      files = [{ position: 0, id: dataset, name: dataset, options: {} }];
    const job = { id, owner: owners[i % owners.length], analysis: "classify", private: i % 10 === 9, files };
    addJob(database, { ...job, params: { seed: i }, memoryBytes: 0 }, UNLIMITED);
    completeJob(
      database,
      id,
      `${i % 2 ? "Clustered" : "Regular"} (p = 0.001): the curves of plot ${i} leave the band.`,
      json,
    );
  }
}
