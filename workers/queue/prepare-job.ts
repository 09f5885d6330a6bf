import type { Source } from "../../core/data/types.ts";
import { readBlob } from "../../store/blobs.ts";
import type { Database } from "../../store/database.ts";
import { type DatasetRecord, getDataset } from "../../store/datasets.ts";
import type { NewJob } from "../../store/job-changes.ts";
import { newId, type Viewer } from "../../store/rows.ts";
import { checkCost } from "./limits.ts";
import type { QueueOptions } from "./types.ts";

export interface Submission {
  analysis: string;
  dataset?: string | null;
  inputs: string[];
  params: Record<string, unknown>;
  private: boolean;
}

export async function readSource(database: Database, { name, options, file }: DatasetRecord): Promise<Source> {
  return { name, options, bytes: await readBlob(database, file) };
}

/** Checks a submission against its data and the limits, and gives it an id and a seed. */
export async function prepareJob(
  { store: { database }, engine, limits, workers }: QueueOptions,
  viewer: Viewer,
  submission: Submission,
): Promise<NewJob> {
  const { analysis, dataset, params } = submission;
  const datasets = [
    ...dataset ? [getDataset(database, viewer, dataset, "dataset")] : [],
    ...submission.inputs.map((id) => getDataset(database, viewer, id, "inputs")),
  ];
  const fileBytes = datasets.reduce((sum, { bytes }) => sum + bytes, 0);
  checkCost({ bytes: fileBytes, bytesPerWorker: 0, simulations: 0, reduce: "fewer or smaller files" }, workers, limits);
  const inputs = await Promise.all(datasets.map((record) => readSource(database, record)));
  const data = dataset ? inputs.shift() : undefined;
  const { params: { seed }, cost } = await engine.call("checkRequest", { analysis, params, data, inputs });
  const files = datasets.map(({ id, name, options }, i) => ({ position: dataset ? i : i + 1, id, name, options }));
  const memoryBytes = checkCost({ ...cost, bytes: cost.bytes + fileBytes }, workers, limits);
  const job = { id: newId(), owner: viewer.name, analysis, private: submission.private };
  return { ...job, params: { ...params, seed }, files, memoryBytes };
}
