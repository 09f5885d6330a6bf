import type { Engine, EngineOptions, LiveProgress } from "./engine.ts";
import type { Executor } from "./executor.ts";
import { Scheduler } from "./scheduler.ts";
import { superviseJob } from "./supervise-job.ts";
import { ThreadPool } from "./thread-pool.ts";
import { WarmThreads } from "./warm-threads.ts";

const SERVICES = new URL("../services/services.ts", import.meta.url).href;

/** Serving HTTP comes first, then the services and the jobs' own threads, and then the workers. */
const [GIVE_SOME_WAY, GIVE_WAY] = [5, 10].map((steps) => new URL(`./give-way.ts?steps=${steps}`, import.meta.url).href);

async function createExecutor(options: EngineOptions): Promise<Executor> {
  const { workers = navigator.hardwareConcurrency, redis, log = console.error } = options;
  if (redis === undefined) {
    return new ThreadPool(workers, { ...options, preload: [...options.preload ?? [], GIVE_WAY] });
  }
  const { RedisExecutor } = await import("./redis/redis-executor.ts");
  return new RedisExecutor(redis, log, options.stopping);
}

/** Resolves once every thread is ready to work. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  const { heapMegabytes, preload = [] } = options;
  const executor = await createExecutor(options), spares = new ThreadPool(0, options);
  const scheduler = new Scheduler(executor, spares), closing = new AbortController();
  const threads = new WarmThreads({ heapMegabytes, preload: [SERVICES, ...preload, GIVE_SOME_WAY] });

  /** Each repeats a job's latest update, since a job that is held up sends none of its own. */
  const reminders = new Set<() => void>();
  executor.onHindrance = () => reminders.forEach((remind) => remind());

  function explainWait(progress: LiveProgress): LiveProgress {
    const { hindrance } = executor;
    if (!hindrance || progress.done >= progress.total) return progress;
    return { ...progress, stage: `${progress.stage} (${hindrance})`, secondsLeft: null, jobSecondsLeft: null };
  }

  const engine: Engine = {
    run(job) {
      const signal = AbortSignal.any([job.signal, closing.signal]);
      let latest: LiveProgress | undefined;
      const onProgress = (progress: LiveProgress) => job.onProgress(explainWait(latest = progress));
      const remind = () => latest && onProgress(latest);
      reminders.add(remind);
      return threads.forJob((thread) => superviseJob({ ...job, signal, onProgress }, thread, scheduler))
        .finally(() => reminders.delete(remind));
    },
    call: (name, args, signal) => threads.forCall((thread) => thread.ask({ kind: "call", name, args }, signal)),
    status: () => ({ workers: executor.workers, busy: scheduler.busy, tasksDone: scheduler.tasksDone }),
    async close() {
      closing.abort(new Error("The workers have been stopped."));
      threads.close();
      spares.close();
      await executor.close();
    },
  };
  try {
    await Promise.all([threads.warm(), executor.warm()]);
  } catch (error) {
    await engine.close();
    throw error;
  }
  return engine;
}
