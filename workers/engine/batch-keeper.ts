import { BUILD } from "./build.ts";
import type { BatchStore } from "./engine.ts";
import type { Batch } from "./messages.ts";
import { joinBatches, splitBatches } from "./batch-bytes.ts";

/** The most work that a crash loses. A job that ends sooner never touches the disk. */
const SAVE_EVERY_MILLISECONDS = 500;
/** Roughly what saving costs: work that took less than this is cheaper done again. */
const SAVE_MILLISECONDS = 5, SAVED_BYTES_PER_MILLISECOND = 50_000;
/** How much more it counts while other jobs keep the disk busy. */
const BUSY_FACTOR = 10;

/** Groups batches into runs of consecutive tasks. */
function consecutiveRuns(batches: Batch[]): Batch[][] {
  const runs: Batch[][] = [];
  for (const batch of batches.toSorted((a, b) => a.start - b.start)) {
    const previous = runs.at(-1)?.at(-1);
    if (previous && previous.start + previous.count === batch.start) runs.at(-1)!.push(batch);
    else runs.push([batch]);
  }
  return runs;
}

function sum(batches: Batch[], amount: (batch: Batch) => number): number {
  return batches.reduce((total, batch) => total + amount(batch), 0);
}

/** Another build may compute other numbers, so its batches are never found. */
function storedKey(stageKey: string): string {
  return `${BUILD}/${stageKey}`;
}

/** Saves a job's batches, a few writes a second at most, and finds them again after a crash. */
export class BatchKeeper {
  #unsaved = new Map<string, Batch[]>();
  #timer?: ReturnType<typeof setTimeout>;

  constructor(private store?: BatchStore) {}

  /** What is already done of a stage of `count` tasks: in order, and no task twice. */
  load(stageKey: string, count: number): Batch[] {
    const saved = this.store?.load(storedKey(stageKey)).flatMap(({ outputs }) => splitBatches(outputs)) ?? [];
    let next = 0;
    return saved.sort((a, b) => a.start - b.start).filter((batch) => {
      const fits = batch.start >= next && batch.start + batch.count <= count;
      if (fits) next = batch.start + batch.count;
      return fits;
    });
  }

  add(stageKey: string, batch: Batch): void {
    if (!this.store) return;
    if (!this.#unsaved.has(stageKey)) this.#unsaved.set(stageKey, []);
    this.#unsaved.get(stageKey)!.push(batch);
    this.#timer ??= setTimeout(() => this.#save(), SAVE_EVERY_MILLISECONDS);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.store = undefined;
  }

  #save(): void {
    const unsaved = this.#unsaved;
    this.#unsaved = new Map();
    this.#timer = undefined;
    try {
      for (const [stageKey, batches] of unsaved) {
        for (const run of consecutiveRuns(batches)) this.#saveRun(stageKey, run);
      }
    } catch (error) {
      // They serve only to resume it, so a full disk need not end the job.
      console.error("A job's batches could not be saved, and it goes on without saving them.", error);
      this.close();
    }
  }

  #saveRun(stageKey: string, run: Batch[]): void {
    const writing = sum(run, (batch) => batch.outputs.length) / SAVED_BYTES_PER_MILLISECOND;
    const cost = SAVE_MILLISECONDS + (this.store?.isBusy?.() ? BUSY_FACTOR : 1) * writing;
    if (sum(run, (batch) => batch.milliseconds) < cost) return;
    const count = sum(run, (batch) => batch.count);
    this.store?.save(storedKey(stageKey), { start: run[0].start, count, outputs: joinBatches(run) });
  }
}
