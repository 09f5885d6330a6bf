import type { ContentfulStatusCode } from "hono/utils/http-status";
import { InputError, messageOf } from "../core/errors.ts";
import { Refusal, type RefusalCode } from "../store/refusal.ts";
import type { Log } from "../workers/engine/log.ts";
import { WorkerLost } from "../workers/engine/thread.ts";
import type { RequestContext } from "./route.ts";
import type { ErrorBody } from "./schemas.ts";

const STATUSES: Record<RefusalCode | "invalid-input" | "internal", ContentfulStatusCode> = {
  "invalid-input": 400,
  unauthenticated: 401,
  forbidden: 403,
  "not-found": 404,
  conflict: 409,
  "other-user": 409,
  "too-large": 413,
  "over-limit": 422,
  "queue-full": 429,
  "rate-limited": 429,
  internal: 500,
  stopping: 503,
  "disk-full": 507,
};

export function statusOf(code: RefusalCode): ContentfulStatusCode {
  return STATUSES[code];
}

/** The one place where what was thrown becomes a status. */
export function errorResponse(error: Error, context: RequestContext, log: Log): Response {
  const code = error instanceof Refusal ? error.code : error instanceof InputError ? "invalid-input" : "internal";
  if (STATUSES[code] >= 500) log("error", "request-failed", { code, message: messageOf(error), stack: error.stack });
  if (code === "unauthenticated") context.header("WWW-Authenticate", "Bearer");
  if (STATUSES[code] === 429) context.header("Retry-After", "60");
  const isUnforeseen = code === "internal" && !(error instanceof WorkerLost);
  const message = isUnforeseen ? "The server met a fault of its own. Its log has the details." : error.message;
  const body: ErrorBody = { error: { code, message, field: (error as InputError).field } };
  return context.json(body, STATUSES[code]);
}
