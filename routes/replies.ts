import { messageOf } from "../core/errors.ts";
import { blobChunks, blobSize, CHUNK_BYTES, readBlob } from "../store/blobs.ts";
import type { Database } from "../store/database.ts";
import { safeFileName } from "../store/file-names.ts";
import { logLine } from "../workers/engine/log.ts";
import type { RequestContext } from "./route.ts";

export const JSON_TYPE = "application/json";
export const EVENTS_TYPE = "text/event-stream";

/** A file that holds users' text may be looked at in a browser, but runs nothing and shares no origin with the server. */
const FILE_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

export interface FileHeaders {
  type: string;
  name?: string;
  /** In bytes, where a stream's is known. */
  length?: number;
  /** Whether a browser shows it, rather than saving it. */
  inline?: boolean;
}

/** Whatever the name holds, it stays a file's name: in plain ASCII, and in full for clients that can read it. */
function disposition(name: string, inline = false): string {
  const safe = safeFileName(name);
  const encoded = encodeURIComponent(safe).replace(/['()]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  const plain = safe.replace(/[^\w. -]/g, "_");
  return `${inline ? "inline" : "attachment"}; filename="${plain}"; filename*=UTF-8''${encoded}`;
}

/**
 * A body that cannot be finished, as when its result is deleted, must break the connection, or the client would keep a
 * part for the whole. Deno then prints the reason to standard error, so the reason is made a line of the log.
 */
function loggingItsEnd(body: ReadableStream<Uint8Array>, path: string): ReadableStream<Uint8Array> {
  const reader = body.getReader();
  return new ReadableStream({
    async pull(controller) {
      try {
        const { done, value } = await reader.read();
        if (done) controller.close();
        else controller.enqueue(value);
      } catch (error) {
        controller.error(logLine("info", "download-cut", { path, message: messageOf(error) }));
      }
    },
    cancel: (reason) => reader.cancel(reason).catch(() => {}),
  }, { highWaterMark: 0 });
}

export function fileReply(
  context: RequestContext,
  body: Uint8Array | ReadableStream<Uint8Array>,
  { type, name, length, inline }: FileHeaders,
): Response {
  context.header("Content-Type", type.startsWith("text/") ? `${type}; charset=utf-8` : type);
  context.header("Content-Security-Policy", FILE_POLICY);
  if (name) context.header("Content-Disposition", disposition(name, inline));
  if (length !== undefined) context.header("Content-Length", String(length));
  if (body instanceof Uint8Array) return context.body(body as Uint8Array<ArrayBuffer>);
  if (context.req.method !== "HEAD") return context.body(loggingItsEnd(body, context.req.path));
  body.cancel();
  return context.body(null);
}

/** Streams a blob out of the store as fast as the client takes it. One that fits in a chunk cannot be cut short. */
export async function blobReply(
  context: RequestContext,
  database: Database,
  blob: number,
  headers: FileHeaders,
): Promise<Response> {
  const size = blobSize(database, blob);
  const body = size <= CHUNK_BYTES ? await readBlob(database, blob) : ReadableStream.from(blobChunks(database, blob));
  return fileReply(context, body, { ...headers, length: size });
}

export function eventsReply(context: RequestContext, open: () => ReadableStream<Uint8Array>): Response {
  const headers = { "Content-Type": EVENTS_TYPE, "X-Accel-Buffering": "no" };
  return context.req.method === "HEAD" ? context.body(null, 200, headers) : context.body(open(), 200, headers);
}
