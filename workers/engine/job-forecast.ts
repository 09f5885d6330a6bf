import type { JobSpan } from "../../core/tasks/host.ts";

/** What is known of the present stage's time, in seconds. */
export interface StageTime {
  left: number;
  /** What its tasks that were done before a restart would have taken. */
  inherited: number;
}

/** Part of a span is always held back for stages that may follow: this many seconds' worth, and this share of its time. */
const RESERVE_SECONDS = 0.5, RESERVE_SHARE = 0.05;
/** A stage that cannot tell its time is taken to need this long, or as long again as its span has had. */
const UNKNOWN_SECONDS = 5;
/** Less of a job than this says little about the rest. */
const LEAST_TELLING_SHARE = 0.03;

/** How far a whole job has come, which never falls, and how long it still needs. */
export class JobForecast {
  #share = 0;
  #span: JobSpan = [0, 1];
  #spanBegan = 0;
  #last = 0;
  #inherited = 0;

  /** Moves on for work that was done before a restart: `part` of a stage in this span. */
  resume([from, to]: JobSpan, part: number): void {
    this.#share = Math.max(this.#share, from + (to - from) * part * (1 - RESERVE_SHARE));
  }

  /** `now` is in seconds from the job's start. The share moves towards the span's end at the pace that would reach it on time. */
  update(now: number, span: JobSpan, stage?: StageTime): { jobShare: number; jobSecondsLeft: number | null } {
    const [from, to] = span, step = now - this.#last;
    if (from !== this.#span[0] || to !== this.#span[1]) [this.#span, this.#spanBegan] = [span, this.#last];
    const inSpan = now - this.#spanBegan, reserve = RESERVE_SECONDS + RESERVE_SHARE * inSpan;
    const ahead = stage ? stage.left + reserve : Math.max(UNKNOWN_SECONDS, inSpan), start = Math.max(this.#share, from);
    this.#share = start + Math.max(0, to - start) * step / (step + ahead);
    this.#last = now;
    this.#inherited = Math.max(this.#inherited, stage?.inherited ?? 0);
    const spent = now + this.#inherited;
    const left = stage && to > 0
      ? stage.left + (spent + stage.left) * (1 - to) / to
      : from >= LEAST_TELLING_SHARE && this.#share < 1
      ? spent * (1 - this.#share) / this.#share
      : undefined;
    return {
      jobShare: Math.floor(1000 * this.#share) / 1000,
      jobSecondsLeft: left === undefined ? null : Math.round(10 * left) / 10,
    };
  }
}
