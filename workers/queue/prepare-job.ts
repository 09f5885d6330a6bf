import type { Source } from "../../core/data/types.ts";
import { optionsOfFile } from "../../core/data/used-options.ts";
import { InputError } from "../../core/errors.ts";
import { readBlob } from "../../store/blobs.ts";
import type { Database } from "../../store/database.ts";
import { type DatasetRecord, getDataset } from "../../store/datasets.ts";
import type { CheckedJob } from "../../store/job-changes.ts";
import type { JobLabels } from "../../store/jobs.ts";
import { newId, type Viewer } from "../../store/rows.ts";
import type { Serve } from "../services/service-line.ts";
import { checkCost } from "./limits.ts";
import type { QueueOptions } from "./types.ts";

export interface Submission extends Partial<JobLabels> {
  analysis: string;
  dataset?: string | null;
  inputs: string[];
  params: Record<string, unknown>;
  private: boolean;
  refuseFutile?: boolean;
}

export async function readSource(database: Database, { name, options, file }: DatasetRecord): Promise<Source> {
  return { name, options, bytes: await readBlob(database, file) };
}

/** Checks a submission against its data and the limits, and gives it an id and a seed. */
export async function prepareJob(
  { store: { database }, limits, workers }: QueueOptions,
  viewer: Viewer,
  submission: Submission,
  serve: Serve,
): Promise<CheckedJob> {
  const { dataset, inputs: inputIds, refuseFutile, ...job } = submission, { analysis, params } = job;
  const datasets = [
    ...dataset ? [getDataset(database, viewer, dataset, "dataset")] : [],
    ...inputIds.map((id) => getDataset(database, viewer, id, "inputs")),
  ];
  const fileBytes = datasets.reduce((sum, { bytes }) => sum + bytes, 0);
  checkCost({ bytes: fileBytes, bytesPerWorker: 0, simulations: 0, reduce: "fewer or smaller files" }, workers, limits);
  const { params: { seed }, cost, options, futility } = await serve("checkRequest", async () => {
    const inputs = await Promise.all(datasets.map((record) => readSource(database, record)));
    return [{ analysis, params, data: dataset ? inputs.shift() : undefined, inputs }];
  });
  if (refuseFutile && futility) {
    throw new InputError(`This test could not find anything: ${futility.message}.`, futility.field);
  }
  const files = datasets.map(({ id, name }, i) => {
    const position = dataset ? i : i + 1;
    return { position, id, name, options: optionsOfFile(options, position) };
  });
  const memoryBytes = checkCost({ ...cost, bytes: cost.bytes + fileBytes }, workers, limits);
  const project = job.project ?? datasets[0]?.project;
  return { ...job, id: newId(), owner: viewer.name, project, params: { ...params, seed }, files, memoryBytes };
}
