import type { JobRecord } from "../../store/jobs.ts";
import type { Viewer } from "../../store/rows.ts";
import type { Store } from "../../store/store.ts";
import type { Engine, LiveProgress } from "../engine/engine.ts";
import type { Log } from "../engine/log.ts";
import type { Limits } from "./limits.ts";

export interface QueueOptions {
  store: Store;
  engine: Engine;
  limits: Limits;
  /** The threads that compute tasks on this machine. */
  workers: number;
  log: Log;
}

/** A job as it is stored, with what only the running server knows. */
export interface LiveJob extends JobRecord {
  /** Its name, or else the title of its analysis. */
  title: string;
  queuePosition: number | null;
  progress: Omit<LiveProgress, "preview">;
}

export type QueueEvent =
  | { type: "state" | "progress"; id: string }
  /** It is gone for this audience, which travels with the event because the store can no longer tell. */
  | { type: "deleted"; id: string; audience: (viewer: Viewer) => boolean }
  /** Queue positions may have changed. */
  | { type: "queue" };
