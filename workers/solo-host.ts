import type { Cost } from "../core/analyses/analysis.ts";
import { Interrupted } from "../core/tasks/checkpoint.ts";
import type { Deliver, Host, Progress } from "../core/tasks/host.ts";
import type { Stage } from "../core/tasks/task.ts";
import { Backlog } from "./backlog.ts";
import type { LiveProgress } from "./engine.ts";
import { ProgressMeter } from "./progress-meter.ts";
import { QuickStages } from "./quick-stages.ts";
import { type ExecuteStage, Scheduler } from "./scheduler.ts";
import { deserialise, packStage } from "./serialise.ts";
import { type ThreadOptions, WorkerLost } from "./thread.ts";
import { ThreadPool } from "./thread-pool.ts";

/** Roughly what workers take to start, load the analyses and compile their code. */
const START_MILLISECONDS = 400;
/** The first tasks run before their code is compiled, so their rate is not judged sooner than this. */
const TRIAL_MILLISECONDS = 150;
/** With fewer tasks than this for each worker, trying one alone could cost much of the stage's time. */
const FEW_TASKS = 4;

export interface SoloOptions extends ThreadOptions {
  /** Returns how many workers a job of this cost may have, or throws to refuse it. */
  admit(cost: Cost): number;
  onProgress(progress: LiveProgress): void;
}

/** The host of a process with one job, whose `run` is on the main thread. It starts workers only once they will pay. */
export class SoloHost implements Host {
  readonly #quick = new QuickStages();
  readonly #over = new AbortController();
  readonly #meter: ProgressMeter;
  #workers = 1;
  #executeOnPool?: ExecuteStage;
  /** What workers would have saved so far. */
  #missedMilliseconds = 0;

  constructor(private readonly options: SoloOptions) {
    this.#meter = new ProgressMeter(options.onProgress);
  }

  admit(cost: Cost): void {
    this.#workers = this.options.admit(cost);
  }

  report(progress: Progress): void {
    this.#meter.report(progress);
  }

  async execute(stage: Stage, deliver: Deliver): Promise<void> {
    const from = this.#executeOnPool ? this.#quick.computeIfQuick(stage, deliver) : this.#computeAlone(stage, deliver);
    if (from === stage.count) return;
    this.#executeOnPool ??= this.#startPool();
    await this.#executeOnPool(packStage(stage), new Backlog(from, stage.count), (batch) => {
      this.#quick.observe(stage, batch);
      deliver(batch.start, deserialise(batch.outputs));
    }).catch((error) => {
      // An analysis may catch a task's error and go on, but lets this kind through.
      throw error instanceof WorkerLost ? new Interrupted(error.message) : error;
    });
  }

  close(): void {
    this.#meter.close();
    this.#over.abort();
  }

  #computeAlone(stage: Stage, deliver: Deliver): number {
    const spared = 1 - 1 / Math.min(this.#workers, stage.count), began = performance.now();
    const workersPay = (left: number) => this.#missedMilliseconds + spared * left > START_MILLISECONDS;
    const fewTasks = stage.count < FEW_TASKS * this.#workers;
    if (spared > 0 && workersPay(this.#quick.expectedMilliseconds(stage) ?? (fewTasks ? Infinity : 0))) return 0;
    const goOn = (spent: number, left: number) => spared === 0 || spent < TRIAL_MILLISECONDS || !workersPay(left);
    const done = this.#quick.computeWhile(stage, deliver, goOn);
    this.#missedMilliseconds += spared * (performance.now() - began);
    return done;
  }

  #startPool(): ExecuteStage {
    const pool = new ThreadPool(this.#workers, this.options), { signal } = this.#over;
    const execute = new Scheduler(pool).admit("", signal);
    signal.addEventListener("abort", () => pool.close());
    return execute;
  }
}
