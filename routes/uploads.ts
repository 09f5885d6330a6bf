import { z } from "zod";
import { type DataOptions, dataOptions } from "../core/data/options.ts";
import type { Source } from "../core/data/types.ts";
import { checkRoom } from "../store/storage.ts";
import { datasetName } from "../workers/services/uploads.ts";
import { saveDataset } from "./datasets.ts";
import { readBody } from "./read-body.ts";
import { fileReply, JSON_TYPE } from "./replies.ts";
import { type Call, defineRoute } from "./route.ts";
import * as schemas from "./schemas.ts";

const waitingFile = z.object({ id: z.string(), name: z.string(), bytes: z.int(), expires: z.string() }).meta({
  id: "Upload",
});

const readingOptions = z.strictObject({ options: dataOptions.default({}) });

async function sourceOf({ waiting, caller, path }: Call, options: DataOptions): Promise<Source> {
  return { name: waiting.find(caller, path.id).name, bytes: await waiting.read(caller, path.id), options };
}

/** A route that reads a waiting file in some way, and changes nothing. */
function readingRoute(
  name: string,
  ending: string,
  summary: string,
  service: "previewSource" | "windowOf" | "periodOf",
) {
  return defineRoute({
    name,
    method: "post",
    path: `/api/uploads/{id}/${ending}`,
    summary,
    access: "user",
    body: readingOptions,
    reply: JSON_TYPE,
    async handle(call) {
      call.waiting.find(call.caller, call.path.id);
      const json = await call.serve(service, async () => [await sourceOf(call, call.body.options)]);
      return fileReply(call.context, json, { type: JSON_TYPE });
    },
  });
}

export const uploadRoutes = [
  defineRoute({
    name: "listUploads",
    method: "get",
    path: "/api/uploads",
    summary: "List your files that are waiting to be saved",
    access: "user",
    reply: schemas.pageOf(waitingFile),
    handle({ waiting, caller }) {
      const items = waiting.list(caller.name);
      return { items, total: items.length };
    },
  }),
  defineRoute({
    name: "sendUpload",
    method: "post",
    path: "/api/uploads",
    summary: "Send a file's bytes once, to wait for a day while you choose how it is read",
    access: "user",
    query: z.object({ name: datasetName.default("Untitled") }),
    body: "file",
    status: 201,
    reply: waitingFile,
    async handle({ context, store, waiting, caller, limits, query }) {
      const hasRoom = (bytes: number) => checkRoom(store.database, caller.name, bytes, limits.storedBytes);
      hasRoom(1);
      return await waiting.add(caller.name, query.name, await readBody(context.req.raw, limits.uploadBytes), hasRoom);
    },
  }),
  readingRoute("tryUploadOptions", "preview", "See how a waiting file is read under some options", "previewSource"),
  readingRoute(
    "readUploadAsWindow",
    "window",
    "Get a waiting file's polygons, or its table of corners, as a window",
    "windowOf",
  ),
  readingRoute("readUploadAsPeriod", "period", "Get a waiting table of starts and ends as a period", "periodOf"),
  defineRoute({
    name: "saveUpload",
    method: "post",
    path: "/api/uploads/{id}/dataset",
    summary: "Save a waiting file as a dataset. It goes on waiting if it is refused",
    access: "user",
    body: readingOptions.extend({
      name: datasetName.optional(),
      private: z.boolean().default(false),
      project: schemas.projectName.default(""),
    }),
    status: 201,
    reply: schemas.datasetDetail,
    async handle(call) {
      const { waiting, caller, path, body: { name, options, ...filing } } = call, file = waiting.find(caller, path.id);
      const checked = await call.serve("checkFile", async () => [await sourceOf(call, options), file.name]);
      return await waiting.takeFor(
        caller,
        file.id,
        () => saveDataset(call, { ...checked, name: name ?? file.name }, filing),
      );
    },
  }),
  defineRoute({
    name: "discardUpload",
    method: "delete",
    path: "/api/uploads/{id}",
    summary: "Discard a waiting file",
    access: "user",
    status: 204,
    handle: ({ waiting, caller, path }) => waiting.discard(caller, path.id),
  }),
];
