import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "bullmq";
import { InputError } from "../../../core/errors.ts";
import { plural } from "../../../core/text/format.ts";
import { BUILD } from "../build.ts";
import { packError, serialise } from "../serialise.ts";
import { type ThreadOptions, WorkerLost } from "../thread.ts";
import { ThreadPool } from "../thread-pool.ts";
import { addressOf, asBuffer, tooLargeForRedis } from "./connection.ts";
import { InputCache } from "./input-cache.ts";
import { leave, meet, type Member, newMember } from "./presence.ts";
import { KEEP_SECONDS, MAX_REFUSALS, QUEUE, QUEUE_OPTIONS, type Reply, type Ticket } from "./protocol.ts";
import { keepSessions, type Session } from "./session.ts";

/** Longer than a local slice, as a batch's round trip through Redis takes milliseconds. */
const SLICE_MILLISECONDS = 200;
/** How often a worker says that it is there, and looks for cancelled jobs. */
const ROUND_MILLISECONDS = 250;

export interface RemoteWorkerOptions extends ThreadOptions {
  redis: string;
  workers: number;
  signal: AbortSignal;
  log(message: string): void;
}

/** With no server there yet, a worker waits for one. */
function refusal(members: Member[]): InputError | undefined {
  const builds = members.filter(({ role }) => role === "server").map(({ build }) => build);
  if (builds.length === 0 || builds.includes(BUILD)) return;
  return new InputError(
    `This worker is Stipple ${BUILD}, but the server is Stipple ${builds[0]}. ` +
      "They could compute different numbers, so install the server's version here, on the same kind of system.",
  );
}

/** Computes batches and sends their replies. A batch outlives the session that brought it, so an outage wastes no work. */
class Answerer {
  readonly cache = new InputCache();
  /** By the ticket's id, as one whose lock has lapsed may come here again. */
  readonly #underWay = new Map<string, Promise<void>>();
  readonly #news = new EventEmitter().setMaxListeners(0);
  #session?: Session;

  constructor(private readonly pool: ThreadPool) {}

  replyThrough(session: Session): void {
    this.#session = session;
    this.#news.emit("session");
  }

  /** A batch that gets no reply is sent again by its server, if it is still wanted. */
  answer(ticket: Ticket, session: Session): Promise<void> {
    const start = () => this.#answer(ticket, session).finally(() => this.#underWay.delete(ticket.id));
    return this.#underWay.getOrInsertComputed(ticket.id, start);
  }

  async #answer(ticket: Ticket, session: Session): Promise<void> {
    const { id, range, replyTo } = ticket, stage = await this.cache.open(ticket, session);
    if (!stage) return;
    const failure = (error: unknown): Reply => ({
      id,
      error: packError(error),
      workerLost: error instanceof WorkerLost,
    });
    let bytes = serialise(await this.pool.compute(stage, range).then((batch): Reply => ({ id, batch }), failure));
    for (let refusals = 0; !stage.signal.aborted;) {
      const present = this.#session;
      if (!present || present.signal.aborted) {
        await once(this.#news, "session", { signal: stage.signal }).catch(() => {});
        continue;
      }
      try {
        const { bulk } = present;
        await present.watch(Promise.all([bulk.rpush(replyTo, asBuffer(bytes)), bulk.expire(replyTo, KEEP_SECONDS)]));
        return;
      } catch (fault) {
        if (++refusals !== MAX_REFUSALS) continue;
        bytes = serialise(failure(new WorkerLost(tooLargeForRedis("outputs", bytes.length, fault))));
      }
    }
  }
}

function takeTickets(session: Session, concurrency: number, take: (ticket: Ticket) => Promise<void>): Worker<Ticket> {
  // BullMQ would open its own connection to wait on, and hide that one's faults.
  const connection = Object.assign(session.control, { duplicate: () => session.waiting });
  const taker = new Worker<Ticket>(QUEUE, ({ data }) => take(data), {
    ...QUEUE_OPTIONS,
    connection,
    concurrency,
    // This thread never computes, so it renews its locks on time and they can be short.
    lockDuration: 5000,
    stalledInterval: 1000,
    // A batch that has been the end of this many workers fails its job.
    maxStalledCount: 3,
    runRetryDelay: 500,
  });
  // BullMQ retries a refused command without a pause, so it is closed at the first. A lost lock is no fault of Redis.
  session.signal.addEventListener("abort", () => taker.close(true).catch(() => {}));
  return taker.on(
    "error",
    (error) => /\block\b|Missing key|not in the \w+ state/i.test(error.message) || session.end(error),
  );
}

/** Computes the batches of any server behind a Redis, until the signal aborts or a server turns it away. */
export async function serveBatches({ signal, log, workers, redis, ...options }: RemoteWorkerOptions): Promise<void> {
  addressOf(redis);
  const self = newMember("worker", workers), pool = new ThreadPool(workers, options, SLICE_MILLISECONDS);
  const answerer = new Answerer(pool), { cache } = answerer;
  const turnedAway = new AbortController(), ended = AbortSignal.any([signal, turnedAway.signal]);
  let hasBeenReady = false;

  async function makeRound(session: Session): Promise<void> {
    if (ended.aborted) return;
    const [members] = await Promise.all([meet(session.control, self), cache.prune(session)]), reason = refusal(members);
    if (reason) turnedAway.abort(reason);
  }

  async function work(session: Session, taker: Worker<Ticket>, working: () => void): Promise<void> {
    // It is counted only once the queue has answered it.
    await session.watch(
      new Promise<unknown>((resolve) => taker.once("drained", () => resolve(0)).once("active", resolve)),
    );
    await session.watch(makeRound(session));
    if (ended.aborted) return;
    answerer.replyThrough(session);
    working();
    if (!hasBeenReady) log(`Stipple ${BUILD} is ready, with ${plural(workers, "worker")}.`);
    hasBeenReady = true;
    await session.repeat(() => makeRound(session), ROUND_MILLISECONDS);
  }

  async function use(session: Session, working: () => void): Promise<void> {
    const taker = takeTickets(session, workers, async (ticket) => {
      if (!ended.aborted) await answerer.answer(ticket, session);
    });
    session.send(work(session, taker, working));
    await once(ended, "abort", { signal: session.signal });
    cache.clear();
    await Promise.race([
      Promise.allSettled([leave(session.control, self), taker.close()]),
      sleep(2000, 0, { ref: false }),
    ]);
  }

  try {
    await pool.warm();
    await keepSessions(redis, { signal: ended, log, use });
    turnedAway.signal.throwIfAborted();
  } finally {
    cache.clear();
    pool.close();
  }
}
