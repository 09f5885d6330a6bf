import { Random } from "../numeric/random.ts";
import { presentPreview } from "../results/present.ts";
import { joinSections, type Section } from "../results/section.ts";
import { checkpoint } from "../checkpoint.ts";
import type { Host, JobSpan } from "./host.ts";
import type { Task } from "./task.ts";

export interface Update {
  stage: string;
  done?: number;
  total?: number;
  preview?: () => Section;
}

export interface MapOptions<Output> {
  /** What people read while it runs, such as "Simulating random patterns". */
  stage?: string;
  /** Figures from the outputs that have arrived so far, of which there is at least one. */
  preview?: (finished: Output[]) => Section;
  /** For a stage that is one round of several: tasks done in earlier rounds, and tasks in all rounds. */
  within?: { before: number; total: number };
}

/** What `run` may ask of the world. Everything random in a job comes from here. */
export class Context {
  readonly #uses = new Map<string, number>();
  #allotted = 0;
  #span: JobSpan;

  constructor(
    private readonly host: Host,
    readonly seed: number,
    private readonly path = "",
    private readonly heading = "",
    private readonly whole: JobSpan = [0, 1],
    private readonly pinned?: Section,
  ) {
    this.#span = whole;
  }

  /**
   * Says that what follows, up to the next call, should take about this share of this context's time. It changes no
   * number: it lets progress and the time left be told for the whole job. Work of one long stage needs none.
   */
  allot(share: number): void {
    const [start, end] = this.whole, place = () => start + (end - start) * Math.min(1, this.#allotted), from = place();
    this.#allotted += share;
    this.#span = [from, place()];
  }

  /** A new random stream, for work that `run` does itself. */
  random(purpose: string): Random {
    return new Random(this.seed, this.#keyFor(purpose));
  }

  /** Cheap, so call it often: the host decides which updates to pass on. */
  progress({ stage, done = 0, total = 0, preview }: Update): void {
    checkpoint();
    this.host.report({
      stage: this.heading + stage,
      done,
      total,
      span: this.#span,
      preview: (preview || this.pinned) && (() => presentPreview(joinSections(this.pinned, preview?.()))),
    });
  }

  /** Computes tasks 0 to `count` − 1, each with its own random stream, and returns their outputs in that order. */
  async map<Input, Output>(
    task: Task<Input, Output>,
    input: Input,
    count: number,
    { stage = task.name, preview, within = { before: 0, total: count } }: MapOptions<Output> = {},
  ): Promise<Output[]> {
    const key = this.#keyFor(task.name);
    const outputs = new Array<Output>(count);
    if (count === 0) return outputs;
    // `filter` skips the holes that unfinished tasks leave.
    const partial = preview && (() => preview(outputs.filter(() => true)));
    let done = within.before;
    this.progress({ stage, done, total: within.total });
    await this.host.execute({ key, task: task.name, input, seed: this.seed, count }, (start, batch) => {
      batch.forEach((output, offset) => outputs[start + offset] = output as Output);
      done += batch.length;
      this.progress({ stage, done, total: within.total, preview: partial });
    });
    return outputs;
  }

  /**
   * The context for one step of a workflow: it has streams of its own, and its title leads its stages' names. The
   * figures of `pinned`, such as what earlier steps found, lead its previews.
   */
  step(title?: string, pinned = this.pinned): Context {
    const heading = title === undefined ? this.heading : `${this.heading}${title}: `;
    return new Context(this.host, this.seed, `${this.#keyFor("step")}/`, heading, this.#span, pinned);
  }

  /** Keys come from the order of calls, never from wording, so that rewording a stage changes no number. */
  #keyFor(name: string): string {
    const use = this.#uses.get(name) ?? 0;
    this.#uses.set(name, use + 1);
    return `${this.path}${name}#${use}`;
  }
}
