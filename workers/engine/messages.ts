import type { AnalysisRequest } from "../../core/run.ts";
import type { LiveProgress } from "./engine.ts";
import type { PackedError, PackedStage } from "./serialise.ts";

/** The tasks numbered from `start` to `start + count − 1`. */
export interface Range {
  start: number;
  count: number;
}

/** Finished tasks. `outputs` is a serialised list. */
export interface Batch extends Range {
  outputs: Uint8Array;
  /** Spent computing them. */
  milliseconds: number;
}

/** What a job asks of the workers: the tasks of a stage, but for the first `from`, which it has computed itself. */
export interface StageOrder {
  key: string;
  from: number;
  count: number;
  packed: PackedStage;
}

/** Each is answered by one `returned` or `threw`, and a thread is given one at a time. */
export type Request =
  /** `packed` comes with the first batch of a stage alone. */
  | { kind: "compute"; stage: string; packed?: PackedStage; range: Range; sliceMilliseconds: number }
  | { kind: "run"; request: AnalysisRequest }
  | { kind: "call"; name: string; args: unknown[] };

export type Notice =
  | { kind: "forget"; stage: string }
  | { kind: "batch"; order: number; batch: Batch }
  | { kind: "stored"; order: number; batches: Batch[] }
  | { kind: "ended"; order: number; error?: PackedError }
  /** Wakes a job that is waiting for batches, and so passes no checkpoint. */
  | { kind: "interrupt" };

/** What a thread says in the course of a job. */
export type JobEvent =
  | { kind: "order"; order: number; stage: StageOrder }
  | { kind: "progress"; progress: LiveProgress };

export type FromThread =
  | { kind: "ready" }
  | { kind: "exhausted" }
  | { kind: "returned"; value: unknown }
  | { kind: "threw"; error: PackedError }
  | JobEvent;

export interface ThreadData {
  port: MessagePort;
  interrupt: Int32Array;
  /** Loaded before the thread says that it is ready. */
  modules: string[];
}
