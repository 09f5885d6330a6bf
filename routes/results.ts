import { z } from "zod";
import { occasionOfJob } from "../core/export/provenance.ts";
import { readBlob } from "../store/blobs.ts";
import { exactOptionsOf, getJob, resultBlob, submittedParams } from "../store/jobs.ts";
import { StoredResult } from "../store/stored-result.ts";
import type { ResultPart } from "../workers/services/result-parts.ts";
import { saveDataset } from "./datasets.ts";
import { makeDownload } from "./downloads.ts";
import { blobReply, fileReply, JSON_TYPE } from "./replies.ts";
import { type Call, defineRoute, type Route } from "./route.ts";
import * as schemas from "./schemas.ts";

function finishedJob({ store: { database }, queue, caller, path }: Call) {
  const job = queue.live(getJob(database, caller, path.id));
  return { job, blob: resultBlob(database, job) };
}

const printQuery = z.object({
  width: z.enum(["single", "middle", "double"]).default("single").meta({
    description: "A journal's 85, 120 or 174 mm.",
  }),
  title: z.string().max(200).optional().meta({ description: "Written above the figure." }),
  xLabel: z.string().max(200).optional(),
  yLabel: z.string().max(200).optional(),
  greyscale: z.stringbool().optional(),
});

function printOptions({ xLabel, yLabel, ...others }: z.output<typeof printQuery>): ResultPart["print"] {
  return { ...others, labels: { x: xLabel, y: yLabel } };
}

/** A download that is made from the stored result, so that nothing is computed again. */
function download(title: string, kind: ResultPart["kind"], path: string, type: string, summary: string): Route {
  return defineRoute({
    name: `download${title}`,
    method: "get",
    path: `/api/jobs/{id}/${path}`,
    summary,
    access: "user",
    opensToLinks: true,
    query: kind === "plot" ? printQuery : undefined,
    reply: type,
    async handle(call) {
      const { job, blob } = finishedJob(call), { name } = call.path;
      const { database } = call.store, options = () => exactOptionsOf(database, job.id);
      const wanted = {
        kind,
        name,
        occasion: occasionOfJob(job),
        ...kind === "plot" && { print: printOptions(call.query) },
      };
      const { body, length } = await makeDownload({ database, blob, options }, wanted, call.serve);
      const fileName = `${job.analysis}-${job.id}-${call.context.req.path.split("/").at(-1)}`;
      return fileReply(call.context, body, {
        type,
        length,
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
  download("Table", "csv", "tables/{name}.csv", "text/csv", "Download one table, at full precision"),
  download("Grid", "asc", "tables/{name}.asc", "text/plain", "Download a raster as an ESRI ASCII grid"),
  download("Outlines", "geojson", "tables/{name}.geojson", "application/geo+json", "Download outlines as GeoJSON"),
  download("Plot", "plot", "plots/{name}.svg", "image/svg+xml", "Download one plot"),
  download("Report", "report", "report.html", "text/html", "Download a self-contained report"),
  download("Zip", "zip", "result.zip", "application/zip", "Download every table and plot, the report and the result"),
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
        ? await serve("resultParams", async () => [await new StoredResult(database, blob).member("params"), options])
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
