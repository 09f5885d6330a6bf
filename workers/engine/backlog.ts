import type { Batch, Range } from "./messages.ts";

/** A batch shorter than this would cost more to hand out than to compute. */
const SHORTEST_BATCH_MILLISECONDS = 2;

/** The tasks of one stage that are still to be handed out. */
export class Backlog {
  /** In order, and never touching. */
  readonly #gaps: Range[] = [];
  #unclaimed = 0;
  #unfinished = 0;
  #taskMilliseconds = Infinity;

  /** Holds the tasks from `from` to `count` − 1, less those that are `done`, which must be in order. */
  constructor(from: number, count: number, done: Range[] = []) {
    for (const next of [...done, { start: count, count: 0 }]) {
      this.#add({ start: from, count: next.start - from });
      from = Math.max(from, next.start + next.count);
    }
    this.#unfinished = this.#unclaimed;
  }

  get hasUnclaimed(): boolean {
    return this.#unclaimed > 0;
  }

  get finished(): boolean {
    return this.#unfinished === 0;
  }

  /** Claims shrink as the stage nears its end, so that the workers finish together. */
  claim(slots: number): Range {
    const gap = this.#gaps[0], share = Math.ceil(this.#unclaimed / (2 * slots));
    const worthwhile = Math.ceil(SHORTEST_BATCH_MILLISECONDS / this.#taskMilliseconds);
    const claim = { start: gap.start, count: Math.min(gap.count, Math.max(share, worthwhile)) };
    gap.start += claim.count;
    gap.count -= claim.count;
    if (gap.count === 0) this.#gaps.shift();
    this.#unclaimed -= claim.count;
    return claim;
  }

  /** Takes back the part of a claim that its batch had no time for. */
  settle(claim: Range, { count, milliseconds }: Pick<Batch, "count" | "milliseconds">): void {
    this.#unfinished -= count;
    this.#taskMilliseconds = milliseconds / count;
    this.#add({ start: claim.start + count, count: claim.count - count });
  }

  #add(range: Range): void {
    if (range.count <= 0) return;
    const gaps = this.#gaps, index = gaps.findLastIndex((gap) => gap.start < range.start) + 1;
    this.#unclaimed += range.count;
    // What comes back follows a finished task, so it can touch only the gap after it.
    if (gaps[index]?.start === range.start + range.count) range.count += gaps.splice(index, 1)[0].count;
    gaps.splice(index, 0, range);
  }
}
