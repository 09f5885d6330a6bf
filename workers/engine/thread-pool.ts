import type { Executor, OpenStage } from "./executor.ts";
import type { Batch, Range } from "./messages.ts";
import { Thread, type ThreadOptions } from "./thread.ts";

/** Long enough that handing out a batch costs under 1%, short enough that nobody notices waiting for one. */
const SLICE_MILLISECONDS = 40;
const SURPLUS_IDLE_MILLISECONDS = 60_000;

/**
 * This machine's workers. Each starts when it is first needed, and one that is lost is replaced. Given more batches at
 * once than it has `workers`, it starts further threads, and ends them when they have been idle for a while.
 */
export class ThreadPool implements Executor {
  readonly slots: number;
  /** Every thread, with the stages whose input it holds. */
  readonly #stagesOf = new Map<Thread, Set<string>>();
  readonly #idle: Thread[] = [];
  #retiring?: ReturnType<typeof setTimeout>;
  #closed = false;

  constructor(
    readonly workers: number,
    private readonly options: ThreadOptions = {},
    private readonly sliceMilliseconds = SLICE_MILLISECONDS,
  ) {
    this.slots = workers;
  }

  /** Starts every worker now, so that no job has to wait for one. */
  async warm(): Promise<void> {
    while (this.#stagesOf.size < this.workers) this.#idle.push(this.#start());
    await Promise.all(this.#idle.map((thread) => thread.ready));
  }

  async compute(stage: Omit<OpenStage, "job">, range: Range): Promise<Batch> {
    stage.signal.throwIfAborted();
    const thread = this.#take(stage.id), { sliceMilliseconds } = this;
    const packed = this.#introduce(thread, stage) ? stage.packed : undefined;
    try {
      return await thread.ask({ kind: "compute", stage: stage.id, packed, range, sliceMilliseconds }, stage.signal);
    } catch (error) {
      // It may have failed before it had prepared the stage.
      this.#stagesOf.get(thread)?.delete(stage.id);
      throw error;
    } finally {
      if (thread.usable) this.#idle.push(thread);
      else if (!this.#closed) this.#idle.unshift(this.#replace(thread));
      clearTimeout(this.#retiring);
      if (this.#stagesOf.size > this.workers && !this.#closed) {
        this.#retiring = setTimeout(() => this.#retireSurplus(), SURPLUS_IDLE_MILLISECONDS);
      }
    }
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#retiring);
    for (const thread of this.#stagesOf.keys()) thread.close();
  }

  /** Prefers a thread that has the stage already, and then the one that worked last, whose code is compiled. */
  #take(id: string): Thread {
    if (this.#closed) throw new Error("The workers have been stopped.");
    const [thread] = this.#idle.splice(this.#idle.findLastIndex((idle) => this.#stagesOf.get(idle)!.has(id)), 1);
    if (!thread) return this.#start();
    return thread.usable ? thread : this.#replace(thread);
  }

  /** Whether the stage is new to the thread. */
  #introduce(thread: Thread, { id, signal }: Pick<OpenStage, "id" | "signal">): boolean {
    const stages = this.#stagesOf.get(thread)!;
    if (stages.has(id)) return false;
    stages.add(id);
    signal.addEventListener("abort", () => {
      stages.delete(id);
      thread.tell({ kind: "forget", stage: id });
    });
    return true;
  }

  #retireSurplus(): void {
    for (const thread of this.#idle.splice(0, this.#stagesOf.size - this.workers)) {
      this.#stagesOf.delete(thread);
      thread.close();
    }
  }

  #start(): Thread {
    const thread = new Thread(this.options);
    this.#stagesOf.set(thread, new Set());
    return thread;
  }

  #replace(lost: Thread): Thread {
    this.#stagesOf.delete(lost);
    return this.#start();
  }
}
