import type { OpenStage } from "../executor.ts";
import { deserialise } from "../serialise.ts";
import type { SharedStage, Ticket } from "./protocol.ts";
import type { Session } from "./session.ts";

interface Field {
  bytes: Promise<Uint8Array<ArrayBuffer> | undefined>;
  gone: AbortController;
}

/** What a worker process holds of its jobs' inputs: each field of their hashes, fetched once and kept while it lasts. */
export class InputCache {
  readonly #jobs = new Map<string, Map<string, Field>>();

  /** Undefined where the stage is over, or Redis has lost it. Its signal aborts when that comes to be so. */
  async open({ job, stage }: Ticket, session: Session): Promise<Omit<OpenStage, "job"> | undefined> {
    const { bytes, gone } = this.#field(job, stage, session), found = await bytes;
    if (!found) return;
    const { body, arrays } = deserialise<SharedStage>(found);
    const parts = await Promise.all(arrays.map((field) => this.#field(job, field, session).bytes));
    if (!parts.every((part) => part !== undefined)) return;
    return { id: stage, packed: { body, buffers: parts.map((part) => part.buffer) }, signal: gone.signal };
  }

  /** Drops whatever is no longer in Redis. This is how a worker learns that a job was cancelled. */
  async prune({ control }: Session): Promise<void> {
    await Promise.all([...this.#jobs].map(async ([job, fields]) => {
      const held = [...fields.keys()], present = new Set(await control.hkeys(job));
      for (const field of held) if (!present.has(field)) this.#drop(job, field);
    }));
  }

  clear(): void {
    for (const [job, fields] of this.#jobs) for (const field of fields.keys()) this.#drop(job, field);
  }

  #field(job: string, name: string, session: Session): Field {
    if (!this.#jobs.has(job)) this.#jobs.set(job, new Map());
    const fields = this.#jobs.get(job)!;
    if (!fields.has(name)) fields.set(name, { bytes: this.#fetch(job, name, session), gone: new AbortController() });
    return fields.get(name)!;
  }

  async #fetch(job: string, name: string, session: Session): Field["bytes"] {
    const bytes = await session.watch(session.bulk.hgetBuffer(job, name)).catch(() => null);
    // A copy, since what ioredis returns is a view of a larger buffer.
    if (bytes) return new Uint8Array(bytes);
    this.#drop(job, name);
  }

  #drop(job: string, name: string): void {
    const fields = this.#jobs.get(job);
    fields?.get(name)?.gone.abort("The stage is over.");
    fields?.delete(name);
    if (fields?.size === 0) this.#jobs.delete(job);
  }
}
