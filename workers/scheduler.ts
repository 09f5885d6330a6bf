import type { Backlog } from "./backlog.ts";
import type { Executor, OpenStage } from "./executor.ts";
import type { Batch } from "./messages.ts";
import type { PackedStage } from "./serialise.ts";

/**
 * How long a slot is kept for a job that is between two stages. Without this, each of a job's many short stages would
 * wait for the end of somebody else's batch.
 */
const HOLD_MILLISECONDS = 30;
/** How much of the time that it did not use an owner, or a job, can claim later. */
const CREDIT_MILLISECONDS = 1000;

/** What an owner or a job has now, and has had. */
interface Account {
  slots: number;
  milliseconds: number;
}

interface Job extends Account {
  id: string;
  signal: AbortSignal;
  owner: Account & { name: string };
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

/** Negative where `first` has the better claim to a slot. */
function compareClaims(first: Job, second: Job): number {
  const compare = (a: Account, b: Account) => a.slots - b.slots || a.milliseconds - b.milliseconds;
  return compare(first.owner, second.owner) || compare(first, second);
}

function limitCredit(account: Account, rivals: Account[]): void {
  const least = Math.min(...rivals.filter((rival) => rival !== account).map((rival) => rival.milliseconds));
  if (least < Infinity) account.milliseconds = Math.max(account.milliseconds, least - CREDIT_MILLISECONDS);
}

/** Shares an executor evenly between owners, and each owner's share between their jobs, batch by batch. */
export class Scheduler {
  tasksDone = 0;
  readonly #jobs = new Set<Job>();
  readonly #work = new Set<Work>();
  #stages = 0;
  #busy = 0;

  constructor(private readonly executor: Executor) {
    executor.onMoreSlots = () => this.#dispatch();
  }

  get busy(): number {
    return Math.min(this.#busy, this.executor.workers);
  }

  /** Admits a job until its signal aborts, which it must also do when the job has ended well. */
  admit(name: string, signal: AbortSignal): ExecuteStage {
    const owner = this.#jobs.values().find((job) => job.owner.name === name)?.owner ??
      { name, slots: 0, milliseconds: 0 };
    const job: Job = { id: crypto.randomUUID(), signal, owner, slots: 0, milliseconds: 0 };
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
    const work = { job, stage, backlog, onBatch, end }, rivals = [...this.#work].map((rival) => rival.job);
    limitCredit(job.owner, rivals.map((rival) => rival.owner));
    limitCredit(job, rivals.filter((rival) => rival.owner === job.owner));
    this.#work.add(work);
    job.endHold?.();
    this.#dispatch();
    await promise;
  }

  #nextWork(): Work | undefined {
    let best: Work | undefined;
    for (const work of this.#work) {
      if (work.backlog.hasUnclaimed && (!best || compareClaims(work.job, best.job) < 0)) best = work;
    }
    return best;
  }

  #dispatch(): void {
    while (this.#busy < this.executor.slots) {
      const work = this.#nextWork();
      if (!work) return;
      this.#computeBatch(work);
    }
  }

  async #computeBatch(work: Work): Promise<void> {
    const { job, stage, backlog } = work, claim = backlog.claim(this.executor.slots), vacate = this.#occupy(job);
    try {
      const batch = await this.executor.compute(stage, claim);
      stage.signal.throwIfAborted();
      backlog.settle(claim, batch);
      this.tasksDone += batch.count;
      work.onBatch(batch);
      if (backlog.finished) work.end();
    } catch (error) {
      work.end(error);
    }
    vacate();
    if (backlog.finished) this.#holdFor(job);
    this.#dispatch();
  }

  /** Takes a slot, and returns the function that gives it up and charges for the time. */
  #occupy(job: Job): () => void {
    const began = performance.now();
    this.#busy++;
    for (const account of [job, job.owner]) account.slots++;
    return () => {
      this.#busy--;
      for (const account of [job, job.owner]) {
        account.slots--;
        account.milliseconds += performance.now() - began;
      }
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
