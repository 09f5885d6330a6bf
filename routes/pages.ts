import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { Hono } from "hono";
import { Refusal } from "../store/refusal.ts";
import type { Asset } from "./dashboard.ts";
import type { Gate } from "./gate.ts";
import type { Environment, RequestContext } from "./route.ts";

/** Serves one of the dashboard's files: compressed, and only where the browser's copy is out of date. */
function senderOf({ type, body }: Asset): (context: RequestContext) => Response {
  const tag = `W/"${createHash("sha256").update(body).digest("hex").slice(0, 16)}"`;
  const zipped = new Uint8Array(gzipSync(body));
  const headers = { "Content-Type": type, ETag: tag, "Cache-Control": "private, no-cache", Vary: "Accept-Encoding" };
  return (context) => {
    if (context.req.header("If-None-Match") === tag) return context.body(null, 304, headers);
    if (!context.req.header("Accept-Encoding")?.includes("gzip")) return context.body(body, 200, headers);
    return context.body(zipped, 200, { ...headers, "Content-Encoding": "gzip" });
  };
}

export function addPages(app: Hono<Environment>, gate: Gate, assets: Map<string, Asset>): void {
  const senders = new Map(Array.from(assets, ([path, asset]) => [path, senderOf(asset)]));
  const isSignedIn = (context: RequestContext) => {
    context.set("caller", gate.identify(context));
    return context.var.caller !== undefined;
  };
  app.get("/", (context) => senders.get(isSignedIn(context) ? "/index.html" : "/sign-in.html")!(context));
  app.get("/sign-in", async (context) => {
    // A link checker's HEAD request must not spend the code.
    const code = context.req.method === "GET" && context.req.query("code");
    const isIn = code && await gate.signIn(context, "link", code) || isSignedIn(context);
    return isIn ? context.redirect("/", 303) : senders.get("/sign-in.html")!(context);
  });
  for (const [path, asset] of assets) {
    app.get(path, (context) => {
      if (!asset.public && !isSignedIn(context)) throw new Refusal("unauthenticated", "Sign in first.");
      return senders.get(path)!(context);
    });
  }
}
