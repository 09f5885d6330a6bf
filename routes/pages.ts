import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { Hono } from "hono";
import { Refusal } from "../store/refusal.ts";
import { type Asset, buildScripts } from "./dashboard.ts";
import type { Gate } from "./gate.ts";
import { buildManual } from "./manual.ts";
import type { Environment, RequestContext } from "./route.ts";
import { tokenPage } from "./sign-in.ts";

type Sender = (context: RequestContext) => Response;

/** Serves one of the dashboard's files: compressed, and only where the browser's copy is out of date. */
function senderOf({ type, body }: Asset): Sender {
  const tag = `W/"${createHash("sha256").update(body).digest("hex").slice(0, 16)}"`;
  const zipped = new Uint8Array(gzipSync(body));
  const headers = { "Content-Type": type, ETag: tag, "Cache-Control": "private, no-cache", Vary: "Accept-Encoding" };
  return (context) => {
    if (context.req.header("If-None-Match") === tag) return context.body(null, 304, headers);
    if (!context.req.header("Accept-Encoding")?.includes("gzip")) return context.body(body as string, 200, headers);
    return context.body(zipped, 200, { ...headers, "Content-Encoding": "gzip" });
  };
}

export function addPages(app: Hono<Environment>, gate: Gate, pages: Map<string, Asset>): void {
  const senders = new Map<Asset, Sender>();
  const send = (context: RequestContext, asset: Asset) => senders.getOrInsertComputed(asset, senderOf)(context);
  const isSignedIn = (context: RequestContext) => {
    context.set("caller", gate.identify(context));
    return context.var.caller !== undefined;
  };
  const sendIfAllowed = (context: RequestContext, asset: Asset) => {
    if (!asset.public && !isSignedIn(context)) throw new Refusal("unauthenticated", "Sign in first.");
    return send(context, asset);
  };
  app.get(
    "/",
    (context) =>
      isSignedIn(context)
        ? send(context, pages.get("/index.html")!)
        : context.html(tokenPage(gate.whySignedOut(context))),
  );
  for (const [path, asset] of pages) app.get(path, (context) => sendIfAllowed(context, asset));

  // They are built when a browser first asks, so that a start never waits for them.
  function addOnDemand(paths: string, build: () => Promise<Map<string, Asset>>): void {
    let assets: ReturnType<typeof build> | undefined;
    app.get(paths, async (context) => {
      assets ??= build().catch((error) => {
        assets = undefined;
        throw error;
      });
      const asset = (await assets).get(context.req.path);
      return asset ? sendIfAllowed(context, asset) : context.notFound();
    });
  }
  addOnDemand("/assets/:name{.+\\.js}", buildScripts);
  addOnDemand("/manual/*", buildManual);
}
