import type { Cost } from "../../core/tasks/cost.ts";
import type { Deliver, Host, Progress } from "../../core/tasks/host.ts";
import type { Stage } from "../../core/tasks/task.ts";
import type { LiveProgress } from "./engine.ts";
import { ProgressMeter } from "./progress-meter.ts";
import { QuickStages } from "./quick-stages.ts";
import type { SoloPool } from "./solo-pool.ts";
import type { ThreadOptions } from "./thread.ts";

/** The least that workers take to start, load the analyses and compile their code. */
const START_MILLISECONDS = 400;
/** The first tasks run before their code is compiled, so their rate is not judged sooner than this. */
const TRIAL_MILLISECONDS = 150;
/** With fewer tasks than this for each worker, trying one alone could cost much of the stage's time. */
const FEW_TASKS = 4;
/** While the workers start, this thread computes for this long between looks at them. */
const SLICE_MILLISECONDS = 20;

export interface SoloOptions extends ThreadOptions {
  /** Returns how many workers a job of this cost may have, or throws to refuse it. */
  admit(cost: Cost): number;
  onProgress(progress: LiveProgress): void;
  /** What this process took to start. A worker takes as long, which on a busy machine is far more than usual. */
  startMilliseconds?: number;
}

/** The host of a process with one job, whose `run` is on the main thread. It starts workers only once they will pay. */
export class SoloHost implements Host {
  readonly #quick = new QuickStages();
  readonly #meter: ProgressMeter;
  #workers = 1;
  #pool?: Promise<SoloPool>;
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
    let from = this.#pool ? this.#quick.computeIfQuick(stage, deliver) : this.#computeAlone(stage, deliver);
    if (from === stage.count) return;
    // Loaded only now, as most runs never need it.
    this.#pool ??= import("./solo-pool.ts").then(({ SoloPool }) => new SoloPool(this.#workers, this.options));
    const pool = await this.#pool;
    const taskMilliseconds = () => (this.#quick.expectedMilliseconds(stage) ?? Infinity) / stage.count;
    while (pool.isStarting && taskMilliseconds() < START_MILLISECONDS) {
      from = this.#quick.computeWhile(stage, deliver, (spent) => spent < SLICE_MILLISECONDS, from);
      if (from === stage.count) return;
      await new Promise((resolve) => setTimeout(resolve));
    }
    await pool.execute(stage, from, deliver, (batch) => this.#quick.observe(stage, batch));
  }

  close(): void {
    this.#meter.close();
    this.#pool?.then((pool) => pool.close(), () => {});
  }

  #computeAlone(stage: Stage, deliver: Deliver): number {
    const spared = 1 - 1 / Math.min(this.#workers, stage.count), began = performance.now();
    const price = Math.max(START_MILLISECONDS, this.options.startMilliseconds ?? 0);
    const workersPay = (left: number) => this.#missedMilliseconds + spared * left > price;
    const fewTasks = stage.count < FEW_TASKS * this.#workers;
    if (spared > 0 && workersPay(this.#quick.expectedMilliseconds(stage) ?? (fewTasks ? Infinity : 0))) return 0;
    const goOn = (spent: number, left: number) => spared === 0 || spent < TRIAL_MILLISECONDS || !workersPay(left);
    const done = this.#quick.computeWhile(stage, deliver, goOn);
    this.#missedMilliseconds += spared * (performance.now() - began);
    return done;
  }
}
