import { Interrupted } from "../../core/checkpoint.ts";
import type { Deliver, Host } from "../../core/tasks/host.ts";
import type { Stage } from "../../core/tasks/task.ts";
import type { Batch, JobEvent, Notice } from "./messages.ts";
import { ProgressMeter } from "./progress-meter.ts";
import { QuickStages } from "./quick-stages.ts";
import { deserialise, packStage, unpackError } from "./serialise.ts";

/** Counted over the thread's life, so that a late batch of one job is never taken for the next job's. */
let orders = 0;

interface Waiting extends PromiseWithResolvers<void> {
  take(batch: Batch): void;
}

/** A job's end of the line to the scheduler, on the thread that executes its `run`. */
export class JobLink {
  readonly host: Host;
  readonly #meter: ProgressMeter;
  readonly #waiting = new Map<number, Waiting>();
  readonly #quick = new QuickStages();
  #closed = false;

  constructor(private readonly send: (event: JobEvent) => void) {
    this.#meter = new ProgressMeter((progress) => send({ kind: "progress", progress }), { previews: true });
    this.host = {
      execute: (stage, deliver) => this.#execute(stage, deliver),
      report: (progress) => this.#closed || this.#meter.report(progress),
    };
  }

  receive(notice: Exclude<Notice, { kind: "forget" }>): void {
    if (notice.kind === "interrupt") {
      for (const { reject } of this.#waiting.values()) reject(new Interrupted("The computation was stopped."));
      return;
    }
    const waiting = this.#waiting.get(notice.order);
    if (!waiting) return;
    try {
      if (notice.kind === "batch") waiting.take(notice.batch);
      else if (notice.kind === "stored") this.#meter.untimed(() => notice.batches.forEach(waiting.take));
      else if (notice.error) waiting.reject(unpackError(notice.error));
      else waiting.resolve();
    } catch (error) {
      waiting.reject(error);
    }
  }

  close(): void {
    this.#closed = true;
    this.#meter.close();
  }

  async #execute(stage: Stage, deliver: Deliver): Promise<void> {
    if (this.#closed) throw new Interrupted("The job has ended.");
    const from = this.#quick.computeIfQuick(stage, deliver);
    if (from === stage.count) return;
    const take = ({ start, count, outputs, milliseconds }: Batch) => {
      this.#quick.observe(stage, { count, milliseconds });
      // A stored batch may reach back among the tasks that have just been computed here.
      const known = Math.max(0, from - start);
      if (known < count) deliver(start + known, deserialise<unknown[]>(outputs).slice(known));
    };
    const order = orders++, waiting = { ...Promise.withResolvers<void>(), take };
    this.send({ kind: "order", order, stage: { key: stage.key, from, count: stage.count, packed: packStage(stage) } });
    this.#waiting.set(order, waiting);
    await waiting.promise.finally(() => this.#waiting.delete(order));
  }
}
