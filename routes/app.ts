import { Hono } from "hono";
import { compress } from "hono/compress";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { parseParams } from "../core/analysis/params.ts";
import { MEGABYTE } from "../store/blobs.ts";
import { Refusal } from "../store/refusal.ts";
import { parseJson } from "../workers/services/parse-json.ts";
import { apiRoutes } from "./api.ts";
import type { Asset } from "./dashboard.ts";
import { errorResponse } from "./errors.ts";
import { addPages } from "./pages.ts";
import { readBody } from "./read-body.ts";
import type { Caller, Environment, Parts, RequestContext, Route } from "./route.ts";
import { addSignIn } from "./sign-in.ts";

/** Room for a window with a few hundred thousand vertices; a stranger has nothing to send but a token. */
const JSON_BYTES = { anyone: MEGABYTE / 100, user: 16 * MEGABYTE, admin: MEGABYTE };

/** Every response has these, unless its route has set its own. */
const HEADERS = Object.entries({
  "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; " +
    "img-src 'self' blob: data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  "Cache-Control": "no-store",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
});

function admit(
  context: RequestContext,
  { gate }: Parts,
  { access, opensToLinks }: Pick<Route, "access" | "opensToLinks">,
): Caller | undefined {
  if (access === "anyone") return undefined;
  const holder = opensToLinks && gate.linkHolder(context, context.req.param("id")!);
  if (holder) return holder;
  const caller = gate.identify(context);
  if (!caller) {
    const reason = gate.whySignedOut(context) ?? "Sign in, or send the header Authorization: Bearer TOKEN.";
    throw new Refusal("unauthenticated", reason);
  }
  context.set("caller", caller);
  if (access === "admin" && !caller.admin) throw new Refusal("forbidden", "Only an admin can do this.");
  return caller;
}

/** Whatever its Content-Type says, because `curl -d` calls everything a form. */
async function readJson(context: RequestContext, limit: number): Promise<unknown> {
  const text = new TextDecoder().decode(await readBody(context.req.raw, limit));
  return text.trim() ? parseJson(text, "The request's body") : {};
}

function addRoute(app: Hono<Environment>, parts: Parts, route: Route): void {
  // Hono has no notation for a placeholder with an ending, so the ending is matched with it and then cut off.
  const [, ending = ""] = route.path.match(/\}(\.\w+)$/) ?? [];
  const pattern = route.path.replace(/\{(\w+)\}(\.\w+)?/g, (_, name, end) => `:${name}${end ? `{[^/]+\\${end}}` : ""}`);
  app.on(route.method, pattern, async (context) => {
    context.set("operation", route.name);
    const caller = admit(context, parts, route);
    const path: Record<string, string> = { ...context.req.param() };
    if (ending) path.name = path.name.slice(0, -ending.length);
    const query = route.query && parseParams(route.query, context.req.query());
    const body = typeof route.body === "object" &&
      parseParams(route.body, await readJson(context, JSON_BYTES[route.access]));
    const serve = parts.services.for(caller?.name ?? "", context.req.raw.signal);
    const reply = await route.handle({ ...parts, context, caller, path, query, body, serve });
    if (reply instanceof Response) return reply;
    if (route.status === 204) return context.body(null, 204);
    return context.json(reply as object, (route.status ?? 200) as ContentfulStatusCode);
  });
}

/** Logs the path but never the query or the headers, which is where secrets travel. */
function record(context: RequestContext, { log, metrics, gate }: Parts, milliseconds: number): void {
  const { method, path } = context.req, { status } = context.res;
  metrics.countRequest(context.var.operation ?? "other", status, milliseconds / 1000);
  if (status === 200 && (path === "/healthz" || path === "/metrics")) return;
  log("info", "request", {
    method,
    path: path.replace(/[0-9a-f]{64}/gi, "…").slice(0, 200),
    status,
    milliseconds: Math.round(milliseconds),
    user: context.var.caller?.name,
    address: gate.addressOf(context),
  });
}

export function createApp(parts: Parts, pages: Map<string, Asset>): Hono<Environment> {
  const app = new Hono<Environment>();
  app.use(async (context, next) => {
    const began = performance.now();
    for (const [name, value] of HEADERS) context.header(name, value);
    await next();
    record(context, parts, performance.now() - began);
  });
  // The dashboard starts by fetching these schemas, which repeat one another and shrink tenfold.
  app.use("/api/analyses", compress({ encoding: "gzip" }));
  for (const route of apiRoutes) addRoute(app, parts, route);
  addSignIn(app, parts.gate);
  addPages(app, parts.gate, pages);
  app.notFound((context) => {
    admit(context, parts, { access: "user" });
    const { method, path } = context.req;
    throw new Refusal("not-found", `There is no route ${method} ${path}. /api/openapi.json lists the routes.`);
  });
  app.onError((error, context) => errorResponse(error, context, parts.log));
  return app;
}
