import type { Deliver } from "../core/tasks/host.ts";
import { openStage, type Stage } from "../core/tasks/task.ts";

/**
 * Computes a stage's first tasks on this thread, for as long as `goOn` says, and returns how many that was. It is
 * told how long they have taken so far, and how long the rest would take at that rate.
 */
export function computeFirstTasks(
  stage: Stage,
  deliver: Deliver,
  goOn: (spentMilliseconds: number, leftMilliseconds: number) => boolean,
): number {
  const compute = openStage(stage), began = performance.now();
  for (let done = 1;; done++) {
    deliver(done - 1, [compute(done - 1)]);
    const spent = performance.now() - began;
    if (done === stage.count || !goOn(spent, spent / done * (stage.count - done))) return done;
  }
}
