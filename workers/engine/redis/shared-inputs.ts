import type { Redis } from "ioredis";
import type { OpenStage } from "../executor.ts";
import { serialise } from "../serialise.ts";
import { asBuffer } from "./connection.ts";
import { KEEP_SECONDS, PREFIX, type SharedStage } from "./protocol.ts";

/** Arrays outlive their stage, since the next may use them again, but a long job must not fill Redis with old ones. */
const MAX_SPARE_ARRAYS = 64;

async function fieldOf(buffer: ArrayBuffer): Promise<string> {
  return `array:${new Uint8Array(await crypto.subtle.digest("SHA-256", buffer)).toHex()}`;
}

/** One job's inputs in Redis. Workers stop a stage's batches when they find its field gone. */
export class SharedInputs {
  readonly key: string;
  readonly #stages = new Map<OpenStage, { arrays: string[]; uploaded: Promise<void> }>();
  /** Fields of arrays, the most recently used last. */
  readonly #arrays = new Set<string>();

  constructor(private readonly redis: Redis, job: OpenStage["job"]) {
    this.key = `${PREFIX}:job:${job.id}`;
    job.signal.addEventListener("abort", () => this.#orLetExpire(redis.del(this.key)));
  }

  /** Resolves once the stage is in Redis. With `again`, whatever Redis has lost is put back. */
  share(stage: OpenStage, again: boolean): Promise<void> {
    const known = this.#stages.get(stage);
    if (known && !again) return known.uploaded;
    if (!known) stage.signal.addEventListener("abort", () => this.#withdraw(stage));
    // One after another, so that batches which were lost together do not each upload the input.
    const before = known?.uploaded.catch(() => {}) ?? Promise.resolve();
    const entry = known ?? { arrays: [], uploaded: before };
    this.#stages.set(stage, entry);
    return entry.uploaded = before.then(() => this.#upload(stage, entry));
  }

  async renew(): Promise<void> {
    await this.redis.expire(this.key, KEEP_SECONDS);
  }

  async #upload({ id, packed: { body, buffers }, signal }: OpenStage, entry: { arrays: string[] }): Promise<void> {
    const arrays = entry.arrays = await Promise.all(buffers.map(fieldOf));
    const present = new Set(await this.redis.hkeys(this.key));
    signal.throwIfAborted();
    const fields = new Map([[id, asBuffer(serialise({ body, arrays } satisfies SharedStage))]]);
    arrays.forEach((field, i) => {
      if (!present.has(field)) fields.set(field, asBuffer(new Uint8Array(buffers[i])));
      this.#arrays.delete(field);
      this.#arrays.add(field);
    });
    await Promise.all([this.redis.hset(this.key, fields), this.renew()]);
  }

  #withdraw(stage: OpenStage): void {
    this.#stages.delete(stage);
    const inUse = new Set(this.#stages.values().flatMap(({ arrays }) => arrays));
    const stale = [...this.#arrays.difference(inUse)].slice(0, -MAX_SPARE_ARRAYS);
    for (const field of stale) this.#arrays.delete(field);
    this.#orLetExpire(this.redis.hdel(this.key, stage.id, ...stale));
  }

  #orLetExpire(removal: Promise<unknown>): void {
    removal.catch(() => {});
  }
}
