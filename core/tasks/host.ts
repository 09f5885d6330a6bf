import type { Cost } from "./cost.ts";
import type { Preview } from "../results/result.ts";
import { openStage, type Stage } from "./task.ts";

/** Between which shares of a whole job some of its work lies. */
export type JobSpan = readonly [from: number, to: number];

/** Where a job stands. `total` is 0 in a stage that cannot count its work. */
export interface Progress {
  stage: string;
  done: number;
  total: number;
  span?: JobSpan;
  /** Costly: a host calls it only for the updates that it passes on. */
  preview?: () => Preview;
}

/** Takes the outputs of the tasks numbered from `start`. */
export type Deliver = (start: number, outputs: unknown[]) => void;

/** What runs an analysis's tasks and shows its progress: this thread, a pool of workers, or Redis. */
export interface Host {
  /** Delivers every output of the stage exactly once, in batches of any size and order. */
  execute(stage: Stage, deliver: Deliver): Promise<void>;
  report(progress: Progress): void;
  /** Sees a job's cost before it runs, and throws to refuse it. */
  admit?(cost: Cost): void;
}

/** Runs every task on the calling thread. */
export function inlineHost(report: Host["report"] = () => {}): Host {
  return {
    report,
    // deno-lint-ignore require-await -- a task that throws must reject
    async execute(stage, deliver) {
      const compute = openStage(stage);
      for (let index = 0; index < stage.count; index++) deliver(index, [compute(index)]);
    },
  };
}
