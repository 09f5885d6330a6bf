import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "bullmq";
import type { Redis } from "ioredis";
import { InputError } from "../../../core/errors.ts";
import { plural } from "../../../core/text/format.ts";
import { BUILD } from "../build.ts";
import { packError, serialise } from "../serialise.ts";
import { type ThreadOptions, WorkerLost } from "../thread.ts";
import { ThreadPool } from "../thread-pool.ts";
import { asBuffer, connect, repeat } from "./connection.ts";
import { InputCache } from "./input-cache.ts";
import { leave, meet, type Member, newMember } from "./presence.ts";
import { KEEP_SECONDS, PREFIX, QUEUE, type Reply, type Ticket } from "./protocol.ts";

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

/** A batch that gets no reply is sent again by its server, if it is still wanted. */
async function answer(ticket: Ticket, redis: Redis, cache: InputCache, pool: ThreadPool): Promise<void> {
  const { id, range, replyTo } = ticket, stage = await cache.open(ticket);
  if (!stage) return;
  const reply = await pool.compute(stage, range).then(
    (batch): Reply => ({ id, batch }),
    (error): Reply => ({ id, error: packError(error), workerLost: error instanceof WorkerLost }),
  );
  if (stage.signal.aborted) return;
  await Promise.all([redis.rpush(replyTo, asBuffer(serialise(reply))), redis.expire(replyTo, KEEP_SECONDS)]);
}

function takeTickets(connection: Redis, concurrency: number, take: (ticket: Ticket) => Promise<void>): Worker<Ticket> {
  return new Worker<Ticket>(QUEUE, ({ data }) => take(data), {
    connection,
    prefix: PREFIX,
    concurrency,
    // This thread never computes, so it renews its locks on time and they can be short.
    lockDuration: 5000,
    stalledInterval: 1000,
    // A batch that has been the end of this many workers fails its job.
    maxStalledCount: 3,
    runRetryDelay: 500,
  }).on("error", () => {}); // The connection reports them.
}

/** Computes the batches of any server behind a Redis, until the signal aborts or a server turns it away. */
export async function serveBatches({ signal, log, workers, ...options }: RemoteWorkerOptions): Promise<void> {
  const redis = await connect(options.redis, log), self = newMember("worker", workers), cache = new InputCache(redis);
  // Locks have a connection of their own, so that fetching a large input does not let them lapse.
  const queueConnection = redis.duplicate().on("error", () => {});
  const pool = new ThreadPool(workers, options, SLICE_MILLISECONDS);
  const turnedAway = new AbortController(), ended = AbortSignal.any([signal, turnedAway.signal]);
  async function makeRound(): Promise<void> {
    const [members] = await Promise.all([meet(redis, self), cache.prune()]), reason = refusal(members);
    if (reason) turnedAway.abort(reason);
  }
  let taker: Worker<Ticket> | undefined;
  try {
    await pool.warm();
    await makeRound();
    if (!ended.aborted) {
      taker = takeTickets(queueConnection, workers, async (ticket) => {
        if (!ended.aborted) await answer(ticket, redis, cache, pool);
      });
      log(`Stipple ${BUILD} is ready, with ${plural(workers, "worker")}.`);
      repeat(makeRound, { pause: ROUND_MILLISECONDS, signal: ended, log });
      await once(ended, "abort");
    }
    turnedAway.signal.throwIfAborted();
  } finally {
    cache.clear();
    await Promise.race([Promise.allSettled([leave(redis, self), taker?.close()]), sleep(2000, null, { ref: false })]);
    pool.close();
    redis.disconnect();
    queueConnection.disconnect();
  }
}
