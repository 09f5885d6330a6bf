import type { Context } from "hono";
import type { z } from "zod";
import type { Viewer } from "../store/rows.ts";
import type { WaitingFiles } from "../store/waiting-files.ts";
import type { JobQueue } from "../workers/queue/job-queue.ts";
import type { QueueOptions } from "../workers/queue/types.ts";
import type { Serve, ServiceLine } from "../workers/services/service-line.ts";
import type { EventStreams } from "./event-streams.ts";
import type { Gate } from "./gate.ts";
import type { Metrics } from "./metrics.ts";

/** The parts of a running server. */
export interface Parts extends QueueOptions {
  queue: JobQueue;
  services: ServiceLine;
  waiting: WaitingFiles;
  gate: Gate;
  streams: EventStreams;
  metrics: Metrics;
}

/** Who has signed a request, and with what. */
export interface Caller extends Viewer {
  /** Of the token, the session or the share link. */
  hash: string;
  /** Asks the store again, and gives nothing once the credential is no longer good. */
  refresh(): Viewer | undefined;
}

export interface Environment {
  Bindings: { remoteAddress?: string };
  /** `operation` is the name of the route. */
  Variables: { caller?: Caller; operation?: string };
}

export type RequestContext = Context<Environment>;

export interface Call<Query = unknown, Body = unknown, Who = Caller> extends Parts {
  context: RequestContext;
  caller: Who;
  /** The `{placeholders}` of the path. */
  path: Record<string, string>;
  query: Query;
  body: Body;
  /** Does heavy work on another thread, in the caller's turn and for as long as the client waits. */
  serve: Serve;
}

/** One declaration, from which come the handler, its checks and its entry in the OpenAPI document. */
export interface Route<Access = "anyone" | "user" | "admin", Query = unknown, Body = unknown, Reply = unknown> {
  name: string;
  method: "get" | "post" | "patch" | "delete";
  /** In OpenAPI's notation. */
  path: string;
  summary: string;
  access: Access;
  /** Whether the holder of a share link to the job `{id}` may call it too. */
  opensToLinks?: boolean;
  query?: z.ZodType<Query>;
  /** JSON, or a file that the handler reads for itself. */
  body?: z.ZodType<Body> | "file";
  status?: 201 | 202 | 204 | 303;
  /** A JSON schema, or a media type. */
  reply?: z.ZodType<Reply> | string;
  handle(
    call: Call<Query, Body, Access extends "anyone" ? undefined : Caller>,
  ): NoInfer<Reply> | Response | Promise<NoInfer<Reply> | Response>;
}

export function defineRoute<const Access extends Route["access"], Query, Body, Reply = void>(
  route: Route<Access, Query, Body, Reply>,
): Route {
  return route as unknown as Route;
}
