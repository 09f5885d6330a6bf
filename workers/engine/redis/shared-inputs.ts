import type { OpenStage } from "../executor.ts";
import { serialise } from "../serialise.ts";
import { asBuffer } from "./connection.ts";
import { inputsKey, KEEP_SECONDS, type SharedStage } from "./protocol.ts";
import type { Session } from "./session.ts";

/** Arrays outlive their stage, since the next may use them again, but a long job must not fill Redis with old ones. */
const MAX_SPARE_ARRAYS = 64;

async function fieldOf(buffer: ArrayBuffer): Promise<string> {
  return `array:${new Uint8Array(await crypto.subtle.digest("SHA-256", buffer)).toHex()}`;
}

/** One job's inputs in Redis, as one session knows them. Workers stop a stage's batches when they find its field gone. */
export class SharedInputs {
  /** How many uploads are on their way. */
  uploads = 0;
  readonly #key: string;
  readonly #stages = new Map<OpenStage, { arrays: string[]; uploaded: Promise<void> }>();
  /** Fields of arrays, the most recently used last. */
  readonly #arrays = new Set<string>();

  constructor(private readonly session: Session, job: OpenStage["job"]) {
    this.#key = inputsKey(job.id);
  }

  /** Resolves once the stage is in Redis. With `again`, whatever Redis has lost is put back. */
  share(stage: OpenStage, again: boolean): Promise<void> {
    const known = this.#stages.get(stage);
    if (known && !again) return known.uploaded;
    if (!known) stage.signal.addEventListener("abort", () => this.#withdraw(stage), { signal: this.session.signal });
    // One after another, so that batches which were lost together do not each upload the input.
    const before = known?.uploaded ?? Promise.resolve();
    const entry = known ?? { arrays: [], uploaded: before };
    this.#stages.set(stage, entry);
    return entry.uploaded = before.then(() => this.#upload(stage, entry));
  }

  async renew(): Promise<void> {
    await this.session.control.expire(this.#key, KEEP_SECONDS);
  }

  async #upload({ id, packed: { body, buffers }, signal }: OpenStage, entry: { arrays: string[] }): Promise<void> {
    const { bulk } = this.session, arrays = entry.arrays = await Promise.all(buffers.map(fieldOf));
    const present = new Set(await bulk.hkeys(this.#key));
    if (signal.aborted) return;
    const fields = new Map([[id, asBuffer(serialise({ body, arrays } satisfies SharedStage))]]);
    arrays.forEach((field, i) => {
      if (!present.has(field)) fields.set(field, asBuffer(new Uint8Array(buffers[i])));
      this.#arrays.delete(field);
      this.#arrays.add(field);
    });
    // One that fails stays counted, to show whose data ended the session.
    this.uploads++;
    await Promise.all([bulk.hset(this.#key, fields), bulk.expire(this.#key, KEEP_SECONDS)]);
    this.uploads--;
  }

  #withdraw(stage: OpenStage): void {
    this.#stages.delete(stage);
    const inUse = new Set(this.#stages.values().flatMap(({ arrays }) => arrays));
    const stale = [...this.#arrays.difference(inUse)].slice(0, -MAX_SPARE_ARRAYS);
    for (const field of stale) this.#arrays.delete(field);
    this.session.send(this.session.bulk.hdel(this.#key, stage.id, ...stale));
  }
}
