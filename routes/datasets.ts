import type { DataOptions } from "../core/data/options.ts";
import { type DatasetRecord, getDataset, listDatasets } from "../store/datasets.ts";
import { newId } from "../store/rows.ts";
import { checkRoom } from "../store/storage.ts";
import { readSource } from "../workers/queue/prepare-job.ts";
import { type CheckedFile, parseOptions, type Upload } from "../workers/services/uploads.ts";
import { checkOwner } from "./gate.ts";
import { readBody } from "./read-body.ts";
import { blobReply, fileReply, JSON_TYPE } from "./replies.ts";
import { type Call, defineRoute } from "./route.ts";
import * as schemas from "./schemas.ts";

function detailOf({ file: _, ...detail }: DatasetRecord): schemas.DatasetDetail {
  return detail;
}

function datasetOf({ store, caller, path }: Call): DatasetRecord {
  return getDataset(store.database, caller, path.id);
}

/** Tells those who can see a dataset, or could before it changed. Its privacy is also that of its jobs. */
function announce({ streams }: Call, ...states: Pick<DatasetRecord, "owner" | "private">[]): void {
  streams.announceChange(({ name, admin }) => admin || states.some((state) => !state.private || state.owner === name));
}

async function readUpload(call: Call<{ name?: string; options?: string }>): Promise<Upload> {
  const { context: { req }, query: { name, options }, limits } = call;
  return { name, options, type: req.header("Content-Type"), bytes: await readBody(req.raw, limits.uploadBytes) };
}

/** Stores a file that has been checked, as the caller's. */
export async function saveDataset(
  call: Call,
  { bytes, ...checked }: CheckedFile,
  filing: { private: boolean; project: string },
): Promise<schemas.DatasetDetail> {
  const { store, caller, limits } = call;
  const dataset = { ...checked, ...filing, id: newId(), owner: caller.name, description: "" };
  await store.write("addDataset", dataset, bytes, limits.storedBytes);
  announce(call, dataset);
  return detailOf(getDataset(store.database, caller, dataset.id));
}

async function previewStored(
  call: Call,
  options?: DataOptions,
  map?: { id: string; options?: DataOptions },
): Promise<Response> {
  const { store: { database }, caller } = call,
    dataset = datasetOf(call),
    under = map && getDataset(database, caller, map.id);
  const load = (record: DatasetRecord, options = record.options) => readSource(database, { ...record, options });
  const json = await call.serve(
    "previewSource",
    async () => [await load(dataset, options), under && await load(under, map.options)],
  );
  return fileReply(call.context, json, { type: JSON_TYPE });
}

export const datasetRoutes = [
  defineRoute({
    name: "listDatasets",
    method: "get",
    path: "/api/datasets",
    summary: "List the datasets that you can see, newest first",
    access: "user",
    query: schemas.datasetQuery,
    reply: schemas.pageOf(schemas.dataset),
    handle: ({ store, caller, query }) => listDatasets(store.database, caller, query),
  }),
  defineRoute({
    name: "uploadDataset",
    method: "post",
    path: "/api/datasets",
    summary: "Upload a file as a dataset",
    access: "user",
    query: schemas.uploadQuery,
    body: "file",
    status: 201,
    reply: schemas.datasetDetail,
    async handle(call) {
      checkRoom(call.store.database, call.caller.name, 1, call.limits.storedBytes);
      const upload = await readUpload(call), checked = await call.serve("checkUpload", () => [upload]);
      return await saveDataset(call, checked, {
        private: call.query.private || checked.private,
        project: call.query.project,
      });
    },
  }),
  defineRoute({
    name: "previewUpload",
    method: "post",
    path: "/api/datasets/preview",
    summary: "See how a file would be read, without storing it",
    access: "user",
    query: schemas.uploadQuery.omit({ private: true, project: true }),
    body: "file",
    reply: JSON_TYPE,
    async handle(call) {
      const upload = await readUpload(call);
      return fileReply(call.context, await call.serve("previewUpload", () => [upload]), { type: JSON_TYPE });
    },
  }),
  defineRoute({
    name: "getDataset",
    method: "get",
    path: "/api/datasets/{id}",
    summary: "Get a dataset, with its options",
    access: "user",
    reply: schemas.datasetDetail,
    handle: (call) => detailOf(datasetOf(call)),
  }),
  defineRoute({
    name: "changeDataset",
    method: "patch",
    path: "/api/datasets/{id}",
    summary: "Change a dataset's name, description, project, privacy or options",
    access: "user",
    body: schemas.datasetChanges,
    reply: schemas.datasetDetail,
    async handle(call) {
      const { store, serve, limits, caller: { name, admin }, body } = call, dataset = datasetOf(call);
      checkOwner(call.caller, dataset.owner, "change this dataset");
      const { options } = body;
      const summary = options &&
        await serve("summariseSource", async () => [await readSource(store.database, { ...dataset, options })]);
      const before = datasetOf(call);
      await store.write("changeDataset", { name, admin }, dataset.id, { ...body, summary }, limits.storedBytes);
      const changed = datasetOf(call);
      announce(call, before, changed);
      return detailOf(changed);
    },
  }),
  defineRoute({
    name: "deleteDataset",
    method: "delete",
    path: "/api/datasets/{id}",
    summary: "Delete a dataset. Finished jobs keep their results; an unfinished one forbids it",
    access: "user",
    status: 204,
    async handle(call) {
      const dataset = datasetOf(call);
      checkOwner(call.caller, dataset.owner, "delete this dataset");
      await call.store.write("deleteDataset", dataset.id);
      announce(call, dataset);
    },
  }),
  defineRoute({
    name: "previewDataset",
    method: "get",
    path: "/api/datasets/{id}/preview",
    summary: "See how a dataset is read, under its own options or others",
    access: "user",
    query: schemas.previewQuery,
    reply: JSON_TYPE,
    handle: (call) => previewStored(call, call.query.options ? parseOptions(call.query.options) : undefined),
  }),
  defineRoute({
    name: "tryDatasetOptions",
    method: "post",
    path: "/api/datasets/{id}/preview",
    summary: "See how a dataset is read under options that are too long for a URL",
    access: "user",
    body: schemas.previewRequest,
    reply: JSON_TYPE,
    handle: (call) => previewStored(call, call.body.options, call.body.map),
  }),
  defineRoute({
    name: "downloadDataset",
    method: "get",
    path: "/api/datasets/{id}/file",
    summary: "Download the file as it was uploaded",
    access: "user",
    reply: "application/octet-stream",
    handle(call) {
      const { file, fileName } = datasetOf(call);
      return blobReply(call.context, call.store.database, file, { type: "application/octet-stream", name: fileName });
    },
  }),
];
