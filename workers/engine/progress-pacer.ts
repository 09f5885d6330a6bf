import type { LiveProgress } from "./engine.ts";

const INTERVAL_MILLISECONDS = 100;
/** Room for the end of one stage, and the start and the present of the next. */
const MAX_WAITING = 3;

/** Spaces a job's updates a tenth of a second apart, keeping the first and the last of each stage where it can. */
export class ProgressPacer {
  #waiting: { progress: LiveProgress; first: boolean }[] = [];
  #stage?: string;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly send: (progress: LiveProgress) => void) {}

  push(progress: LiveProgress): void {
    const first = progress.stage !== this.#stage, waiting = this.#waiting;
    const supersedes = !first && waiting.at(-1)?.first === false;
    this.#stage = progress.stage;
    waiting.push({ progress, first });
    if (supersedes) this.#drop(waiting.length - 2);
    if (waiting.length > MAX_WAITING) this.#drop(0);
    if (this.#timer === undefined) this.#sendNext();
  }

  /** Sends the latest update at once, if it is still waiting. */
  flush(): void {
    while (this.#waiting.length > 1) this.#drop(0);
    clearTimeout(this.#timer);
    this.#sendNext();
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#waiting = [];
  }

  /** A dropped update hands its figures to the next, unless that has newer ones. */
  #drop(index: number): void {
    const [{ progress: { preview } }] = this.#waiting.splice(index, 1);
    if (preview) this.#waiting[index].progress.preview ??= preview;
  }

  #sendNext(): void {
    const next = this.#waiting.shift();
    this.#timer = next && setTimeout(() => this.#sendNext(), INTERVAL_MILLISECONDS);
    if (next) this.send(next.progress);
  }
}
