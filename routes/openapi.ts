import { OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import { z } from "zod";
import type { AnalysisDescription } from "../core/analysis/describe.ts";
import { VERSION } from "../core/version.ts";
import { LINK_COOKIE, SESSION_COOKIE } from "./gate.ts";
import { JSON_TYPE } from "./replies.ts";
import type { Route } from "./route.ts";
import { errorBody } from "./schemas.ts";

type Content = NonNullable<NonNullable<RouteConfig["request"]>["body"]>["content"];

const FILE = { type: "string", format: "binary" } as const;
const UPLOAD: Content = {
  "application/octet-stream": { schema: FILE },
  "multipart/form-data": {
    schema: {
      type: "object",
      required: ["file"],
      properties: { file: FILE, options: { type: "string" }, name: { type: "string" }, private: { type: "boolean" } },
    },
  },
};

function contentOf(form: z.ZodType | string): Content {
  if (form === "file") return UPLOAD;
  if (typeof form !== "string") return { [JSON_TYPE]: { schema: form } };
  return { [form]: { schema: { type: form === JSON_TYPE ? "object" : "string" } } };
}

function operationOf(
  { name, method, path, summary, access, opensToLinks, query, body, status, reply }: Route,
): RouteConfig {
  const placeholders = Array.from(path.matchAll(/\{(\w+)\}/g), ([, placeholder]) => [placeholder, z.string()]);
  return {
    operationId: name,
    method,
    path,
    summary,
    description: access === "admin" ? "For admins only." : undefined,
    security: access === "anyone"
      ? []
      : [{ token: [] }, { session: [] }, ...opensToLinks ? [{ link: [] }] : []] as RouteConfig["security"],
    request: {
      params: z.object(Object.fromEntries(placeholders)),
      query: query as z.ZodObject | undefined,
      body: body && { content: contentOf(body) },
    },
    responses: {
      [status ?? 200]: { description: "Success", content: reply ? contentOf(reply) : undefined },
      default: { description: "What went wrong", content: contentOf(errorBody) },
    },
  };
}

export function openApiDocument(routes: Route[], analyses: AnalysisDescription[]): object {
  const app = new OpenAPIHono(), registry = app.openAPIRegistry;
  registry.registerComponent("securitySchemes", "token", { type: "http", scheme: "bearer" });
  registry.registerComponent("securitySchemes", "session", { type: "apiKey", in: "cookie", name: SESSION_COOKIE });
  registry.registerComponent("securitySchemes", "link", { type: "apiKey", in: "cookie", name: LINK_COOKIE });
  for (const route of routes) registry.registerPath(operationOf(route));
  const info = {
    title: "Stipple",
    version: VERSION,
    description: "The statistics of points in space and events in time.",
  };
  const document = app.getOpenAPI31Document({ openapi: "3.1.0", info });
  const params = analyses.map((
    { name, title, description, params },
  ) => [`${name}.params`, { ...params, title, description }]);
  Object.assign(document.components!.schemas!, Object.fromEntries(params));
  return document;
}
