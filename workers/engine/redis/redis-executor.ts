import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { messageOf } from "../../../core/errors.ts";
import { BUILD } from "../build.ts";
import type { Executor, OpenStage } from "../executor.ts";
import type { Batch, Range } from "../messages.ts";
import { deserialise, unpackError } from "../serialise.ts";
import { WorkerLost } from "../thread.ts";
import { connect, repeat } from "./connection.ts";
import { describeChanges, leave, meet, type Member, newMember } from "./presence.ts";
import { PREFIX, QUEUE, type Reply, type Ticket } from "./protocol.ts";
import { SharedInputs } from "./shared-inputs.ts";

const ROUND_MILLISECONDS = 500;
/** A batch that is in no queue for this many rounds has been lost. For fewer, its reply may be on the way. */
const ROUNDS_MISSING = 3;

interface Pending extends PromiseWithResolvers<Batch> {
  stage: OpenStage;
  ticket: Ticket;
  /** Undefined while it is being sent. */
  roundsMissing?: number;
}

/**
 * Sends batches through BullMQ to `stipple worker` processes. Redis is trusted to remember nothing: a batch is this
 * side's concern until its reply is here, and is sent again if it goes missing. A second reply is ignored.
 */
export class RedisExecutor implements Executor {
  workers = 0;
  onMoreSlots?: () => void;
  readonly #self = newMember("server");
  readonly #replyTo = `${PREFIX}:replies:${this.#self.id}`;
  readonly #pending = new Map<string, Pending>();
  readonly #inputs = new Map<string, SharedInputs>();
  readonly #closing = new AbortController();
  readonly #queue: Queue<Ticket>;
  #members: Member[] = [];

  private constructor(
    private readonly redis: Redis,
    /** Spends its life waiting for replies. */
    private readonly listener: Redis,
    private readonly log: (message: string) => void,
  ) {
    this.#queue = new Queue(QUEUE, {
      connection: redis,
      prefix: PREFIX,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: 1000 },
      streams: { events: { maxLen: 100 } },
    });
    this.#queue.on("error", () => {}); // The connection reports them.
  }

  static async connect(url: string, log: (message: string) => void): Promise<RedisExecutor> {
    const redis = await connect(url, log);
    return new RedisExecutor(redis, redis.duplicate().on("error", () => {}), log);
  }

  /** With no worker, one batch waits in the queue for the first that comes. */
  get slots(): number {
    return Math.max(1, this.workers);
  }

  async warm(): Promise<void> {
    const settings = { signal: this.#closing.signal, log: this.log };
    await this.#makeRound();
    repeat(() => this.#takeReply(), { ...settings, pause: 0 });
    repeat(() => this.#makeRound(), { ...settings, pause: ROUND_MILLISECONDS });
  }

  async compute(stage: OpenStage, range: Range): Promise<Batch> {
    stage.signal.throwIfAborted();
    const id = crypto.randomUUID(), job = this.#inputsOf(stage).key;
    const ticket = { id, job, stage: stage.id, range, replyTo: this.#replyTo };
    const pending = { ...Promise.withResolvers<Batch>(), stage, ticket };
    const abandon = () => {
      pending.reject(stage.signal.reason);
      this.#queue.remove(id).catch(() => {}); // A worker that takes it finds its stage gone.
    };
    this.#pending.set(id, pending);
    stage.signal.addEventListener("abort", abandon);
    this.#send(pending, false);
    try {
      return await pending.promise;
    } finally {
      this.#pending.delete(id);
      stage.signal.removeEventListener("abort", abandon);
    }
  }

  async close(): Promise<void> {
    if (this.#closing.signal.aborted) return;
    this.#closing.abort();
    this.listener.disconnect();
    const farewell = leave(this.redis, this.#self).then(() => this.#queue.close()).catch(() => {});
    await Promise.race([farewell, sleep(1000, undefined, { ref: false })]);
    this.redis.disconnect();
  }

  #inputsOf({ job }: OpenStage): SharedInputs {
    if (!this.#inputs.has(job.id)) {
      this.#inputs.set(job.id, new SharedInputs(this.redis, job));
      job.signal.addEventListener("abort", () => this.#inputs.delete(job.id));
    }
    return this.#inputs.get(job.id)!;
  }

  async #send(pending: Pending, again: boolean): Promise<void> {
    const { stage, ticket } = pending;
    pending.roundsMissing = undefined;
    try {
      await this.#inputsOf(stage).share(stage, again);
      stage.signal.throwIfAborted();
      await this.#queue.add("batch", ticket, { jobId: ticket.id });
    } catch (error) {
      // Anything else passes, as when Redis is still loading, and then the batch is found missing.
      if (messageOf(error).includes("OOM")) pending.reject(new WorkerLost("Redis has no memory left for this job."));
      else if (!stage.signal.aborted) this.log(`Redis refused a batch: ${messageOf(error)}`);
    }
    pending.roundsMissing = 0;
  }

  async #takeReply(): Promise<void> {
    const popped = await this.listener.blpopBuffer(this.#replyTo, 5);
    if (!popped) return;
    const reply = deserialise<Reply>(popped[1]), pending = this.#pending.get(reply.id);
    if ("batch" in reply) pending?.resolve(reply.batch);
    else pending?.reject(reply.workerLost ? new WorkerLost(reply.error.message) : unpackError(reply.error));
  }

  async #makeRound(): Promise<void> {
    const members = await meet(this.redis, this.#self), before = this.slots;
    for (const news of describeChanges(this.#members, members)) this.log(news);
    this.#members = members;
    this.workers = members.reduce((sum, { build, threads }) => sum + (build === BUILD ? threads : 0), 0);
    if (this.slots > before) this.onMoreSlots?.();
    await Promise.all([
      ...this.#inputs.values().map((inputs) => inputs.renew()),
      ...this.#pending.values().map((pending) => this.#lookFor(pending)),
    ]);
  }

  async #lookFor(pending: Pending): Promise<void> {
    const { id } = pending.ticket, state = await this.#queue.getJobState(id);
    if (pending.roundsMissing === undefined || !this.#pending.has(id)) return;
    if (state === "failed") {
      const reason = (await this.#queue.getJob(id))?.failedReason;
      pending.reject(new WorkerLost(`The remote workers could not finish a batch of this job: ${reason}.`));
    } else if (state !== "unknown") pending.roundsMissing = 0;
    else if (++pending.roundsMissing >= ROUNDS_MISSING) this.#send(pending, true);
  }
}
