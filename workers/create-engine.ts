import type { Engine, EngineOptions } from "./engine.ts";
import type { Executor } from "./executor.ts";
import { Scheduler } from "./scheduler.ts";
import { superviseJob } from "./supervise-job.ts";
import { ThreadPool } from "./thread-pool.ts";
import { WarmThreads } from "./warm-threads.ts";

const SERVICES = new URL("./services.ts", import.meta.url).href;

/** Resolves once every thread is ready to work. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  const { workers = navigator.hardwareConcurrency, heapMegabytes, preload = [] } = options;
  const pool = new ThreadPool(workers, options);
  const executor: Executor = pool;
  const scheduler = new Scheduler(executor);
  const threads = new WarmThreads({ heapMegabytes, preload: [SERVICES, ...preload] });
  const closing = new AbortController();
  const engine: Engine = {
    run(job) {
      const signal = AbortSignal.any([job.signal, closing.signal]);
      return threads.forJob((thread) => superviseJob({ ...job, signal }, thread, scheduler));
    },
    call: (name, ...args) => threads.forCall((thread) => thread.ask({ kind: "call", name, args })),
    status: () => ({ workers: executor.workers, busy: scheduler.busy, tasksDone: scheduler.tasksDone }),
    async close() {
      closing.abort(new Error("The workers have been stopped."));
      threads.close();
      await executor.close();
    },
  };
  try {
    await Promise.all([threads.warm(), pool.warm()]);
  } catch (error) {
    await engine.close();
    throw error;
  }
  return engine;
}
