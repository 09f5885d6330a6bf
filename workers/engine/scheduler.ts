import type { Backlog } from "./backlog.ts";
import type { Executor, OpenStage } from "./executor.ts";
import type { Batch } from "./messages.ts";
import type { PackedStage } from "./serialise.ts";
import { type Account, charge, compareClaims, limitCredit, type Share } from "./shares.ts";

/**
 * How long a slot is kept for a job that is between two stages. Without this, each of a job's many short stages would
 * wait for the end of somebody else's batch.
 */
const HOLD_MILLISECONDS = 30;
/** A task cannot be paused. When every slot has been in one batch for this long, waiting jobs get spare threads. */
const STALL_MILLISECONDS = 500;
/** How long one job may compute on spare threads. They are for short jobs, as they come on top of `--workers`. */
const SPARE_MILLISECONDS = 10_000;

interface Job extends Share {
  id: string;
  signal: AbortSignal;
  owner: Account & { name: string; hasSpare?: boolean };
  spareLeft: number;
  /** Gives up the slot that is being kept for it. */
  endHold?: () => void;
}

interface Work {
  job: Job;
  stage: OpenStage;
  backlog: Backlog;
  onBatch(batch: Batch): void;
  end(error?: unknown): void;
}

/** Computes a stage's backlog. Rejects with the first error of a task, or the reason for which its job was aborted. */
export type ExecuteStage = (packed: PackedStage, backlog: Backlog, onBatch: (batch: Batch) => void) => Promise<void>;

/** Shares an executor evenly between owners, and each owner's share between their jobs, batch by batch. */
export class Scheduler {
  tasksDone = 0;
  readonly #jobs = new Set<Job>();
  readonly #work = new Set<Work>();
  #stages = 0;
  #busy = 0;
  #lastHandedOut = 0;
  #stallTimer?: ReturnType<typeof setTimeout>;

  constructor(private readonly executor: Executor, private readonly spares?: Pick<Executor, "compute">) {
    executor.onMoreSlots = () => this.#dispatch();
  }

  get busy(): number {
    return Math.min(this.#busy, this.executor.workers);
  }

  /** Admits a job until its signal aborts, which it must also do when the job has ended well. */
  admit(name: string, signal: AbortSignal): ExecuteStage {
    const owner = this.#jobs.values().find((job) => job.owner.name === name)?.owner ??
      { name, slots: 0, milliseconds: 0 };
    const job: Job = {
      id: crypto.randomUUID(),
      signal,
      owner,
      slots: 0,
      milliseconds: 0,
      spareLeft: SPARE_MILLISECONDS,
    };
    this.#jobs.add(job);
    signal.addEventListener("abort", () => {
      this.#jobs.delete(job);
      for (const work of this.#work) if (work.job === job) work.end(signal.reason);
      job.endHold?.();
      this.#dispatch();
    });
    return (packed, backlog, onBatch) => this.#execute(job, packed, backlog, onBatch);
  }

  async #execute(job: Job, packed: PackedStage, backlog: Backlog, onBatch: Work["onBatch"]): Promise<void> {
    job.signal.throwIfAborted();
    if (backlog.finished) return;
    const { promise, resolve, reject } = Promise.withResolvers<void>(), over = new AbortController();
    const end = (error?: unknown) => {
      this.#work.delete(work);
      over.abort("The stage is over.");
      if (error === undefined) resolve();
      else reject(error);
    };
    const stage = { id: `${job.id}:${this.#stages++}`, packed, signal: over.signal, job };
    const work = { job, stage, backlog, onBatch, end };
    limitCredit(job, [...this.#work].map((rival) => rival.job));
    this.#work.add(work);
    job.endHold?.();
    this.#dispatch();
    await promise;
  }

  #nextWork(isEligible = (_: Job) => true): Work | undefined {
    let best: Work | undefined;
    for (const work of this.#work) {
      if (!work.backlog.hasUnclaimed || !isEligible(work.job)) continue;
      if (!best || compareClaims(work.job, best.job) < 0) best = work;
    }
    return best;
  }

  #dispatch(): void {
    clearTimeout(this.#stallTimer);
    for (let work; this.#busy < this.executor.slots && (work = this.#nextWork());) {
      this.#lastHandedOut = performance.now();
      this.#computeBatch(work, this.executor, this.#occupy(work.job));
    }
    if (this.spares && this.executor.workers > 0) this.#lendSpares(this.spares);
  }

  #lendSpares(spares: Pick<Executor, "compute">): void {
    const isShutOut = (job: Job) => job.slots === 0 && job.spareLeft > 0 && !job.owner.hasSpare;
    for (let work; (work = this.#nextWork(isShutOut));) {
      const { job } = work, began = performance.now(), wait = this.#lastHandedOut + STALL_MILLISECONDS - began;
      if (wait > 0) {
        this.#stallTimer = setTimeout(() => this.#dispatch(), wait);
        return;
      }
      const settle = charge(job);
      job.owner.hasSpare = true;
      this.#computeBatch(work, spares, () => {
        settle();
        job.owner.hasSpare = false;
        job.spareLeft -= performance.now() - began;
      });
    }
  }

  async #computeBatch(work: Work, threads: Pick<Executor, "compute">, vacate: () => void): Promise<void> {
    const { job, stage, backlog } = work, claim = backlog.claim(this.executor.slots);
    try {
      const batch = await threads.compute(stage, claim);
      stage.signal.throwIfAborted();
      backlog.settle(claim, batch);
      this.tasksDone += batch.count;
      work.onBatch(batch);
      if (backlog.finished) work.end();
    } catch (error) {
      work.end(error);
    }
    vacate();
    if (backlog.finished && threads === this.executor) this.#holdFor(job);
    this.#dispatch();
  }

  /** Takes a slot, and returns the function that gives it up and charges for the time. */
  #occupy(job: Job): () => void {
    const settle = charge(job);
    this.#busy++;
    return () => {
      this.#busy--;
      settle();
    };
  }

  #holdFor(job: Job): void {
    const rival = this.#nextWork()?.job;
    if (!rival || job.endHold || job.signal.aborted || compareClaims(job, rival) >= 0) return;
    const vacate = this.#occupy(job);
    const timer = setTimeout(() => {
      job.endHold?.();
      this.#dispatch();
    }, HOLD_MILLISECONDS);
    job.endHold = () => {
      job.endHold = undefined;
      clearTimeout(timer);
      vacate();
    };
  }
}
