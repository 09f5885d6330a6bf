import type { Preview } from "../../core/results/result.ts";
import { Interrupted } from "../../core/checkpoint.ts";
import type { Progress } from "../../core/tasks/host.ts";
import type { LiveProgress } from "./engine.ts";
import { JobForecast, type StageTime } from "./job-forecast.ts";

const INTERVAL_MILLISECONDS = 100;
/** A stage's first and last updates do not wait for the interval to end, unless this many have already gone. */
const MAX_IN_AN_INTERVAL = 8;
/** The share of a job's time that previews may take. The one that completes a stage may take twice that. */
const PREVIEW_SHARE = 0.03;
/** A rate that has been watched for less than this says little. */
const SETTLING_MILLISECONDS = 300, SETTLING_TASKS = 4;
const MAX_STAGES_TIMED = 64;

/** Where a stage stood when its timing began, and where it stands now. */
interface Pace {
  since: number;
  doneThen: number;
  done: number;
}

/** Thins a job's updates on the thread that makes them, and adds the time left and the previews that it can afford. */
export class ProgressMeter {
  readonly #began = performance.now();
  readonly #paces = new Map<string, Pace>();
  readonly #forecast = new JobForecast();
  #previews: boolean;
  #previewMilliseconds = 0;
  #intervalEnd = 0;
  #sentInInterval = 0;
  #untimed = false;
  #unsent?: Progress;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly send: (progress: LiveProgress) => void, { previews = false } = {}) {
    this.#previews = previews;
  }

  report(progress: Progress): void {
    const { stage, done, total } = progress, now = performance.now();
    const pace = this.#paces.get(stage), first = !pace || done < pace.done;
    if (first || this.#untimed) {
      if (this.#paces.size >= MAX_STAGES_TIMED) this.#paces.clear();
      this.#paces.set(stage, { since: now, doneThen: done, done });
    } else pace.done = done;
    if (this.#untimed && total > 0) this.#forecast.resume(progress.span ?? [0, 1], done / total);
    const urgent = (first || (total > 0 && done >= total)) && this.#sentInInterval < MAX_IN_AN_INTERVAL;
    this.#unsent = progress;
    // The timer cannot fire while `run` is busy, but then further reports come instead.
    if (urgent || now >= this.#intervalEnd) this.#flush();
    else this.#timer ??= setTimeout(() => this.#flush(), Math.ceil(this.#intervalEnd - now));
  }

  /** What is reported during `action` was done earlier, and says nothing of the rate. */
  untimed(action: () => void): void {
    this.#untimed = true;
    try {
      action();
    } finally {
      this.#untimed = false;
    }
  }

  /** Passes on the update that was waiting, if there is one. */
  close(): void {
    this.#previews = false;
    this.#flush();
  }

  #flush(): void {
    clearTimeout(this.#timer);
    const progress = this.#unsent, now = performance.now();
    this.#timer = this.#unsent = undefined;
    if (!progress) return;
    if (now >= this.#intervalEnd) {
      this.#intervalEnd = now + INTERVAL_MILLISECONDS;
      this.#sentInInterval = 0;
    }
    this.#sentInInterval++;
    const { stage, done, total, span = [0, 1] } = progress, preview = this.#affordablePreview(progress, now);
    const time = this.#stageTime(progress, now), job = this.#forecast.update((now - this.#began) / 1000, span, time);
    this.send({
      stage,
      done,
      total,
      secondsLeft: time ? Math.round(10 * time.left) / 10 : null,
      ...job,
      ...preview && { preview },
    });
    if (preview) this.#previewMilliseconds += performance.now() - now;
  }

  #stageTime({ stage, done, total }: Progress, now: number): StageTime | undefined {
    if (total === 0) return undefined;
    if (done >= total) return { left: 0, inherited: 0 };
    const { since, doneThen } = this.#paces.get(stage)!;
    if (done - doneThen < Math.min(SETTLING_TASKS, total / 50) || now - since < SETTLING_MILLISECONDS) return undefined;
    const each = (now - since) / (done - doneThen) / 1000;
    return { left: each * (total - done), inherited: each * doneThen };
  }

  #affordablePreview({ preview, done, total }: Progress, now: number): Preview | undefined {
    const age = now - this.#began, share = total > 0 && done >= total ? 2 * PREVIEW_SHARE : PREVIEW_SHARE;
    // A job that ends within one interval has its result on the screen as soon as a preview would be.
    if (!this.#previews || age < INTERVAL_MILLISECONDS || this.#previewMilliseconds > share * age) return;
    try {
      return preview?.();
    } catch (error) {
      // The result does not depend on the previews, so a fault in one is not worth the job.
      this.#previews = false;
      if (!(error instanceof Interrupted)) console.error("A preview failed, and the job goes on without them.", error);
    }
  }
}
