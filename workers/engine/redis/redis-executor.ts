import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { sum } from "../../../core/numeric/summaries.ts";
import { BUILD } from "../build.ts";
import type { Executor, OpenStage } from "../executor.ts";
import type { Batch, Range } from "../messages.ts";
import { deserialise, unpackError } from "../serialise.ts";
import { WorkerLost } from "../thread.ts";
import { causeOf, isOutOfMemory, tooLargeForRedis } from "./connection.ts";
import { describeChanges, leave, meet, type Member, newMember } from "./presence.ts";
import { inputsKey, MAX_REFUSALS, PREFIX, QUEUE, QUEUE_OPTIONS, type Reply, type Ticket } from "./protocol.ts";
import { keepSessions, type Session } from "./session.ts";
import { SharedInputs } from "./shared-inputs.ts";

const ROUND_MILLISECONDS = 500;
/** A batch that is in no queue for this many rounds has been lost. For fewer, its reply may be on the way. */
const ROUNDS_MISSING = 3;

interface Pending extends PromiseWithResolvers<Batch> {
  stage: OpenStage;
  ticket: Ticket;
  /** Undefined while it is being sent. */
  roundsMissing?: number;
  /** Locks lapse while Redis is out of use, which BullMQ cannot tell from the death of a worker. */
  sawOutage?: boolean;
}

/** What lasts no longer than a session. */
interface Line {
  session: Session;
  queue: Queue<Ticket>;
  /** By the job's id. */
  inputs: Map<string, SharedInputs>;
}

function bytesOf({ packed: { body, buffers } }: OpenStage): number {
  return body.length + sum(buffers.map(({ byteLength }) => byteLength));
}

/**
 * Sends batches through BullMQ to `stipple worker` processes. Redis is trusted to remember nothing: a batch is this
 * side's concern until its reply is here, and is sent again if it goes missing. A second reply is ignored.
 */
export class RedisExecutor implements Executor {
  workers = 0;
  hindrance?: string;
  onMoreSlots?: () => void;
  onHindrance?: () => void;
  readonly #self = newMember("server");
  readonly #replyTo = `${PREFIX}:replies:${this.#self.id}`;
  readonly #pending = new Map<string, Pending>();
  /** For each job that has sent a batch, how many sessions its data have ended since one last came back. */
  readonly #refusals = new Map<string, number>();
  /** Jobs whose inputs are still to be removed from Redis. */
  readonly #unwanted = new Set<string>();
  readonly #closing = new AbortController();
  #line?: Line;
  #members: Member[] = [];
  #fault?: string;

  constructor(
    private readonly url: string,
    private readonly log: (message: string) => void,
    private readonly stopping?: AbortSignal,
  ) {}

  /** With no worker, one batch waits in the queue for the first that comes. */
  get slots(): number {
    return Math.max(1, this.workers);
  }

  /** Resolves too where Redis has a fault that may pass, so that the server can start and say what it waits for. */
  async warm(): Promise<void> {
    const known = Promise.withResolvers<void>();
    this.stopping?.addEventListener("abort", () => known.resolve());
    if (this.stopping?.aborted) known.resolve();
    keepSessions(this.url, {
      signal: this.#closing.signal,
      log: this.log,
      use: (session, working) =>
        this.#use(session, () => {
          working();
          known.resolve();
        }),
      onFault: (fault) => {
        this.#suffer(fault);
        known.resolve();
      },
    }).catch(known.reject);
    await known.promise;
  }

  async compute(stage: OpenStage, range: Range): Promise<Batch> {
    stage.signal.throwIfAborted();
    const id = crypto.randomUUID(), { job } = stage;
    const ticket = { id, job: inputsKey(job.id), stage: stage.id, range, replyTo: this.#replyTo };
    const pending = { ...Promise.withResolvers<Batch>(), stage, ticket };
    const abandon = () => {
      pending.reject(stage.signal.reason);
      this.#line?.queue.remove(id).catch(() => {}); // A worker that takes it finds its stage gone.
    };
    if (!this.#refusals.has(job.id)) {
      this.#refusals.set(job.id, 0);
      job.signal.addEventListener("abort", () => this.#forget(job.id));
    }
    this.#pending.set(id, pending);
    stage.signal.addEventListener("abort", abandon);
    this.#line?.session.send(this.#send(this.#line, pending, false));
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
    const session = this.#line?.session;
    if (session) {
      const farewell = Promise.allSettled([leave(session.control, this.#self), this.#removeUnwanted(session)]);
      await Promise.race([farewell, sleep(1000, undefined, { ref: false })]);
      session.end("The server is stopping.");
    }
  }

  async #use(session: Session, working: () => void): Promise<void> {
    const queue = new Queue<Ticket>(QUEUE, {
      ...QUEUE_OPTIONS,
      connection: session.control,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: 1000 },
      streams: { events: { maxLen: 100 } },
    }).on("error", (error) => session.end(error));
    const line: Line = { session, queue, inputs: new Map() };
    try {
      // Removing comes first, as a full Redis allows nothing else.
      await session.watch(this.#removeUnwanted(session));
      await session.watch(this.#meetOthers(session));
      this.#closing.signal.throwIfAborted();
      this.#line = line;
      const resend = async () => {
        await Promise.all([...this.#pending.values()].map((pending) => this.#send(line, pending, false)));
        working();
        this.#hinder(undefined);
      };
      await Promise.all([
        session.watch(resend()),
        session.repeat(() => this.#takeReply(session)),
        session.repeat(() => this.#makeRound(line), ROUND_MILLISECONDS),
      ]);
    } finally {
      queue.close().catch(() => {});
    }
  }

  /** Says why batches wait: for a fault of Redis, or else for a worker. */
  #hinder(fault: string | undefined): void {
    this.#fault = fault;
    const hindrance = fault ? `waiting for Redis: ${fault}` : this.workers === 0 ? "no worker is connected" : undefined;
    if (hindrance === this.hindrance) return;
    this.hindrance = hindrance;
    this.onHindrance?.();
  }

  #suffer(fault: unknown): void {
    const inputs = this.#line?.inputs;
    this.#line = undefined;
    this.workers = 0;
    this.#hinder(causeOf(fault));
    for (const pending of this.#pending.values()) pending.sawOutage = true;
    const suspects = [...this.#pending.values()]
      .filter(({ stage }) => isOutOfMemory(fault) || inputs?.get(stage.job.id)?.uploads);
    this.#blameLargest(suspects, fault);
  }

  /** One job's data can make Redis refuse everybody's commands, so the job that met the refusal may not be its cause. */
  #blameLargest(suspects: Pending[], fault: unknown): void {
    const [largest] = suspects.sort((a, b) => bytesOf(b.stage) - bytesOf(a.stage));
    if (!largest) return;
    const { id } = largest.stage.job, refusals = this.#refusals.get(id)! + 1;
    this.#refusals.set(id, refusals);
    this.#unwanted.add(id);
    if (refusals >= MAX_REFUSALS) {
      largest.reject(new WorkerLost(tooLargeForRedis("data", bytesOf(largest.stage), fault)));
    }
  }

  #forget(job: string): void {
    this.#refusals.delete(job);
    this.#unwanted.add(job);
    this.#line?.inputs.delete(job);
    this.#line?.session.send(this.#removeUnwanted(this.#line.session));
  }

  async #removeUnwanted({ bulk, control }: Session): Promise<void> {
    // Behind any upload that is on its way. A new session has none, and must notice soon if writes are held.
    const redis = this.#line ? bulk : control, jobs = [...this.#unwanted];
    if (jobs.length > 0) await redis.del(jobs.map(inputsKey));
    for (const job of jobs) this.#unwanted.delete(job);
  }

  async #send({ session, queue, inputs }: Line, pending: Pending, again: boolean): Promise<void> {
    const { stage, ticket } = pending;
    if (stage.signal.aborted) return;
    pending.roundsMissing = undefined;
    await inputs.getOrInsertComputed(stage.job.id, () => new SharedInputs(session, stage.job)).share(stage, again);
    // Adding a batch that is still in the queue changes nothing.
    if (!stage.signal.aborted) await queue.add("batch", ticket, { jobId: ticket.id });
    pending.roundsMissing = 0;
  }

  async #takeReply({ waiting }: Session): Promise<void> {
    const popped = await waiting.blpopBuffer(this.#replyTo, 5);
    if (!popped) return;
    const reply = deserialise<Reply>(popped[1]), pending = this.#pending.get(reply.id);
    if (!pending) return;
    this.#refusals.set(pending.stage.job.id, 0);
    if ("batch" in reply) pending.resolve(reply.batch);
    else pending.reject(reply.workerLost ? new WorkerLost(reply.error.message) : unpackError(reply.error));
  }

  async #meetOthers({ control, signal }: Session): Promise<void> {
    const members = await meet(control, this.#self), before = this.slots;
    if (signal.aborted) return;
    for (const news of describeChanges(this.#members, members)) this.log(news);
    this.#members = members;
    this.workers = members.reduce((sum, { build, threads }) => sum + (build === BUILD ? threads : 0), 0);
    this.#hinder(this.#fault);
    if (this.slots > before) this.onMoreSlots?.();
  }

  async #makeRound(line: Line): Promise<void> {
    if (this.#closing.signal.aborted) return;
    await this.#meetOthers(line.session);
    await Promise.all([
      ...line.inputs.values().map((inputs) => inputs.renew()),
      ...this.#pending.values().map((pending) => this.#lookFor(line, pending)),
    ]);
  }

  async #lookFor(line: Line, pending: Pending): Promise<void> {
    const { queue, session } = line, { id } = pending.ticket, state = await queue.getJobState(id);
    if (pending.roundsMissing === undefined || !this.#pending.has(id)) return;
    if (state === "failed" && pending.sawOutage) {
      pending.sawOutage = false;
      await queue.remove(id);
    } else if (state === "failed") {
      const reason = (await queue.getJob(id))?.failedReason;
      pending.reject(new WorkerLost(`The remote workers could not finish a batch of this job: ${reason}.`));
    } else if (state !== "unknown") pending.roundsMissing = 0;
    else if (++pending.roundsMissing >= ROUNDS_MISSING) session.send(this.#send(line, pending, true));
  }
}
