import { readBlob } from "../store/blobs.ts";
import { exactOptionsOf, getJob, resultBlob, submittedParams } from "../store/jobs.ts";
import { Refusal } from "../store/refusal.ts";
import type { ResultPart } from "../workers/services/result-parts.ts";
import { saveDataset } from "./datasets.ts";
import { blobReply, fileReply, JSON_TYPE } from "./replies.ts";
import { type Call, defineRoute, type Route } from "./route.ts";
import * as schemas from "./schemas.ts";

function finishedJob({ store: { database }, queue, caller, path }: Call) {
  const job = queue.live(getJob(database, caller, path.id));
  return { job, blob: resultBlob(database, job) };
}

/** A download that is made from the stored result, so that nothing is computed again. */
function download(kind: ResultPart["kind"], path: string, type: string, summary: string): Route {
  return defineRoute({
    name: `download${kind[0].toUpperCase()}${kind.slice(1)}`,
    method: "get",
    path: `/api/jobs/{id}/${path}`,
    summary,
    access: "user",
    opensToLinks: true,
    reply: type,
    async handle(call) {
      const { job, blob } = finishedJob(call), { name } = call.path;
      const { database } = call.store, options = exactOptionsOf(database, job.id);
      const part = await call.serve(
        "resultPart",
        async () => [await readBlob(database, blob), { kind, name }, options],
      );
      if ("missing" in part) throw new Refusal("not-found", part.missing);
      const fileName = `${job.analysis}-${job.id}-${call.context.req.path.split("/").at(-1)}`;
      return fileReply(call.context, part.bytes, {
        type,
        name: fileName,
        inline: kind === "report" || kind === "plot",
      });
    },
  });
}

export const resultRoutes = [
  defineRoute({
    name: "getResult",
    method: "get",
    path: "/api/jobs/{id}/result",
    summary: "Get a finished job's result",
    access: "user",
    opensToLinks: true,
    reply: JSON_TYPE,
    handle: (call) => blobReply(call.context, call.store.database, finishedJob(call).blob, { type: JSON_TYPE }),
  }),
  download("table", "tables/{name}.csv", "text/csv", "Download one table, at full precision"),
  download("plot", "plots/{name}.svg", "image/svg+xml", "Download one plot"),
  download("report", "report.html", "text/html", "Download a self-contained report"),
  download("zip", "result.zip", "application/zip", "Download every table and plot, the report and the result"),
  defineRoute({
    name: "getRepeat",
    method: "get",
    path: "/api/jobs/{id}/request",
    summary: "Get the body of the submission that repeats a job, with every file's options as they were used",
    access: "user",
    reply: schemas.repeatedJob,
    async handle({ store: { database }, caller, path, serve }) {
      const job = getJob(database, caller, path.id), options = exactOptionsOf(database, job.id);
      const blob = job.state === "done" && resultBlob(database, job);
      // A result also holds the defaults that were in force, which a later version may change.
      const params = blob
        ? await serve("resultParams", async () => [await readBlob(database, blob), options])
        : { ...submittedParams(database, job.id), ...options };
      const { analysis, dataset, inputs, project } = job;
      return {
        analysis,
        dataset: dataset?.id ?? null,
        inputs: inputs.map(({ id }) => id),
        params,
        private: job.private,
        project,
      };
    },
  }),
  defineRoute({
    name: "saveSimulation",
    method: "post",
    path: "/api/jobs/{id}/dataset",
    summary: "Save what a `simulate` job drew as a dataset of yours, with its window or period",
    access: "user",
    body: schemas.savedSimulation,
    status: 201,
    reply: schemas.datasetDetail,
    async handle(call) {
      const { job, blob } = finishedJob(call);
      const { name = `simulation-${job.id}.csv`, private: isPrivate = job.private } = call.body;
      const checked = await call.serve("simulatedFile", async () => [await readBlob(call.store.database, blob), name]);
      return await saveDataset(call, checked, { private: isPrivate, project: job.project });
    },
  }),
];
