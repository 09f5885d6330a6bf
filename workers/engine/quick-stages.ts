import type { Deliver } from "../../core/tasks/host.ts";
import { openStage, type Stage } from "../../core/tasks/task.ts";

/** A stage that is expected to take less than this is quicker done than sent to warm workers. */
const QUICK_MILLISECONDS = 2;

/** Learns what a job's tasks cost, and computes on the job's own thread those that are not worth sending. */
export class QuickStages {
  /** A stage that is computed in several goes is prepared once. */
  readonly #opened = new WeakMap<Stage, (index: number) => unknown>();
  /** What one task of each name took when it was last seen. */
  readonly #taskMilliseconds = new Map<string, number>();

  /** Undefined for a task that has not been seen yet. */
  expectedMilliseconds({ task, count }: Stage): number | undefined {
    const each = this.#taskMilliseconds.get(task);
    return each === undefined ? undefined : each * count;
  }

  observe({ task }: Stage, { count, milliseconds }: { count: number; milliseconds: number }): void {
    this.#taskMilliseconds.set(task, milliseconds / count);
  }

  /** Returns how many of the first tasks it computed: none, all, or some where they were slower than expected. */
  computeIfQuick(stage: Stage, deliver: Deliver): number {
    if ((this.expectedMilliseconds(stage) ?? Infinity) > QUICK_MILLISECONDS) return 0;
    return this.computeWhile(stage, deliver, (spent) => spent < 2 * QUICK_MILLISECONDS);
  }

  /**
   * Computes tasks in order, and returns the number of the first that is left. `goOn` is told how long they have taken
   * so far, and how long the rest would take at that rate.
   */
  computeWhile(stage: Stage, deliver: Deliver, goOn: (spent: number, left: number) => boolean, from = 0): number {
    const began = performance.now(),
      compute = this.#opened.get(stage) ?? openStage(stage),
      prepared = performance.now();
    this.#opened.set(stage, compute);
    let next = from, now: number;
    do {
      deliver(next, [compute(next)]);
      next++;
      now = performance.now();
    } while (next < stage.count && goOn(now - began, (now - prepared) / (next - from) * (stage.count - next)));
    this.observe(stage, { count: next - from, milliseconds: now - began });
    return next;
  }
}
