import { z } from "zod";
import { describeAnalysis } from "../core/analysis/describe.ts";
import { analyses } from "../core/registry.ts";
import { searchText, searchWords } from "../store/search.ts";
import { datasetRoutes } from "./datasets.ts";
import { jobRoutes } from "./jobs.ts";
import { openApiDocument } from "./openapi.ts";
import { JSON_TYPE } from "./replies.ts";
import { resultRoutes } from "./results.ts";
import { defineRoute, type Route } from "./route.ts";
import * as schemas from "./schemas.ts";
import { sharingRoutes } from "./sharing.ts";
import { uploadRoutes } from "./uploads.ts";
import { userRoutes } from "./users.ts";

const descriptions = analyses.map(describeAnalysis);

/** Every route but the dashboard's pages. */
export const apiRoutes: Route[] = [
  ...datasetRoutes,
  ...uploadRoutes,
  ...jobRoutes,
  ...resultRoutes,
  ...sharingRoutes,
  ...userRoutes,
  defineRoute({
    name: "listAnalyses",
    method: "get",
    path: "/api/analyses",
    summary: "List the analyses, with the JSON Schema of their parameters",
    access: "user",
    query: schemas.pageQuery,
    reply: schemas.pageOf(schemas.analysis),
    handle({ query: { search, limit, offset } }) {
      const words = searchWords(search);
      const found = descriptions.filter(({ name, title, description }) =>
        words.every((word) => searchText(name, title, description).includes(word))
      );
      return { items: found.slice(offset, offset + limit), total: found.length };
    },
  }),
  defineRoute({
    name: "getOpenApi",
    method: "get",
    path: "/api/openapi.json",
    summary: "Get this document",
    access: "user",
    reply: JSON_TYPE,
    handle: ({ context }): Response => context.json(document ??= openApiDocument(apiRoutes, descriptions)),
  }),
  defineRoute({
    name: "getMetrics",
    method: "get",
    path: "/metrics",
    summary: "Get metrics in Prometheus's text format",
    access: "admin",
    reply: "text/plain",
    handle: (call) =>
      call.context.body(call.metrics.render(call), 200, { "Content-Type": "text/plain; version=0.0.4; charset=utf-8" }),
  }),
  defineRoute({
    name: "checkHealth",
    method: "get",
    path: "/healthz",
    summary: "Check that the server is up",
    access: "anyone",
    reply: z.object({ status: z.literal("ok") }),
    handle: () => ({ status: "ok" as const }),
  }),
];

let document: object | undefined;
