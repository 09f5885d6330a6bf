import { Backlog } from "./backlog.ts";
import { BatchKeeper } from "./batch-keeper.ts";
import type { Engine, EngineJob } from "./engine.ts";
import type { JobEvent, StageOrder } from "./messages.ts";
import { ProgressPacer } from "./progress-pacer.ts";
import type { Scheduler } from "./scheduler.ts";
import { packError } from "./serialise.ts";
import { type Thread, WorkerLost } from "./thread.ts";

type Outcome = Awaited<ReturnType<Engine["run"]>>;

/** Runs a job on a thread, and carries its stages to the scheduler and their batches back, all without opening them. */
export async function superviseJob(job: EngineJob, thread: Thread, scheduler: Scheduler): Promise<Outcome> {
  job.signal.throwIfAborted();
  const over = new AbortController(), { signal } = over, cancel = () => over.abort(job.signal.reason);
  const execute = scheduler.admit(job.owner, signal), keeper = new BatchKeeper(job.batches);
  const pacer = new ProgressPacer((progress) => {
    try {
      job.onProgress(progress);
    } catch (error) {
      over.abort(error);
    }
  });

  async function fillOrder(order: number, { key, from, count, packed }: StageOrder): Promise<void> {
    const stored = keeper.load(key, count);
    if (stored.length > 0) thread.tell({ kind: "stored", order, batches: stored });
    try {
      await execute(packed, new Backlog(from, count, stored), (batch) => {
        thread.tell({ kind: "batch", order, batch });
        keeper.add(key, batch);
      });
      thread.tell({ kind: "ended", order });
    } catch (error) {
      if (signal.aborted || error instanceof WorkerLost) throw error;
      thread.tell({ kind: "ended", order, error: packError(error) });
    }
  }

  function onEvent(event: JobEvent): void {
    if (signal.aborted) return;
    if (event.kind === "progress") pacer.push(event.progress);
    else fillOrder(event.order, event.stage).catch((error) => over.abort(error));
  }

  job.signal.addEventListener("abort", cancel);
  signal.addEventListener("abort", () => {
    keeper.close();
    pacer.close();
  });
  try {
    const outcome = await thread.ask<Outcome>({ kind: "run", request: job.request }, signal, onEvent);
    pacer.flush();
    signal.throwIfAborted();
    return outcome;
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  } finally {
    job.signal.removeEventListener("abort", cancel);
    over.abort();
  }
}
