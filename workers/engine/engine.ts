import type { AnalysisRequest } from "../../core/run.ts";
import type { Preview } from "../../core/results/result.ts";
import type { Services } from "../services/services.ts";

export interface LiveProgress {
  stage: string;
  done: number;
  total: number;
  /** In this stage; null until it can be told. */
  secondsLeft: number | null;
  /** Of the whole job, from 0 to 1. It never falls. */
  jobShare: number;
  jobSecondsLeft: number | null;
  /** Left out where the figures have not changed. */
  preview?: Preview;
}

/** The outputs of tasks `start` to `start + count − 1` of a stage, serialised. */
export interface StoredBatch {
  start: number;
  count: number;
  outputs: Uint8Array;
}

/** Keeps one job's finished batches, so that after a crash the job finds them done. */
export interface BatchStore {
  /** Whether other jobs' batches are keeping its disk busy. */
  isBusy?(): boolean;
  load(stageKey: string): StoredBatch[];
  save(stageKey: string, batch: StoredBatch): void;
}

export interface EngineJob {
  id: string;
  /** Workers are shared evenly between owners. */
  owner: string;
  /** Its `params` hold the seed. */
  request: AnalysisRequest;
  /** Aborting frees the cores, and rejects `run` with the signal's reason. */
  signal: AbortSignal;
  /** Called at most about ten times a second. */
  onProgress(progress: LiveProgress): void;
  batches?: BatchStore;
}

export interface EngineOptions {
  /** Threads that compute tasks; one for each core when left out. */
  workers?: number;
  /** The most that one thread's JavaScript heap may hold. */
  heapMegabytes?: number;
  /** Where given, tasks go to the `stipple worker` processes behind this Redis URL. */
  redis?: string;
  /** Hears of trouble that ends no job, such as Redis going away. */
  log?(message: string): void;
  /** Ends the wait for Redis at the start. */
  stopping?: AbortSignal;
  /** The URLs of modules that every thread loads as it starts, to declare further tasks. */
  preload?: string[];
}

/** Does everything heavy, away from the thread that serves HTTP. An `InputError` stays one across threads. */
export interface Engine {
  /** Starts at once. The result comes as UTF-8 JSON, because a large one is too slow to parse on this thread. */
  run(job: EngineJob): Promise<{ headline: string; json: Uint8Array }>;
  /** Calls one of `services` on a thread that no job is holding. Aborting frees the thread. */
  call<Name extends keyof Services>(
    name: Name,
    args: Parameters<Services[Name]>,
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Services[Name]>>>;
  status(): { workers: number; busy: number; tasksDone: number };
  close(): Promise<void>;
}
