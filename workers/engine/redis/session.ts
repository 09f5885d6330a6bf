import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { addressOf, causeOf, createConnection } from "./connection.ts";

/** How long Redis may leave a command unanswered, for each use of a connection. */
const SILENT_SECONDS = {
  control: 5,
  /** Its commands ask Redis to wait for five. */
  waiting: 15,
  /** Nothing comes back while 512 MB go out. */
  bulk: 300,
};
const RETRY_MILLISECONDS = 1000;

/** Refusals of a greeting that come from the right Redis, and pass. */
const PASSING = /max number of clients|LOADING|BUSY|MASTERDOWN|MISCONF/;
/** Those that show the account or the kind of Redis to be wrong. */
const WRONG_SETTINGS = /NOPERM|no permissions|can't (?:run|access)|unknown command|CROSSSLOT|MOVED/;

/**
 * One spell of contact with Redis. The first fault on any of its connections ends them all, so that every kind of fault
 * has one remedy: a pause, and a new session.
 */
export class Session implements Record<keyof typeof SILENT_SECONDS, Redis> {
  /** For small commands, which never wait behind large values, and so notice soon when Redis is silent. */
  readonly control: Redis;
  /** For the one command that blocks. */
  readonly waiting: Redis;
  /** For inputs and outputs. */
  readonly bulk: Redis;
  /** Whether Redis has answered at all. */
  greeted = false;
  readonly #ending = new AbortController();

  constructor(url: string) {
    const create = () =>
      createConnection(url)
        .on("error", (error) => this.end(error))
        // A command that Redis refused as it hung up tells more than the hanging up does.
        .on("end", () => setTimeout(() => this.end(new Error("Connection is closed.")), 0));
    this.control = create();
    this.waiting = create();
    this.bulk = create();
  }

  /** Aborts with the fault that ended it. */
  get signal(): AbortSignal {
    return this.#ending.signal;
  }

  async open(): Promise<void> {
    for (const use of ["control", "waiting", "bulk"] as const) {
      // Counted in short steps, so that time for which this thread stood still is not held against Redis.
      const silence = new Error(`no answer in ${SILENT_SECONDS.control} seconds`);
      let steps = 10 * SILENT_SECONDS.control;
      const timer = setInterval(() => --steps === 0 && this.end(silence), 100);
      // A database that cannot be selected is reported only as an event, which the ping gives time to come.
      await this.watch(this[use].ping()).finally(() => clearInterval(timer));
      this[use].options.socketTimeout = 1000 * SILENT_SECONDS[use];
      this.greeted = true;
    }
  }

  /** Settles no later than the session ends. A failure of `work` ends it. */
  watch<Value>(work: Promise<Value>): Promise<Value> {
    const { promise, resolve, reject } = Promise.withResolvers<Value>(), { signal } = this;
    const abandon = () => reject(signal.reason);
    if (signal.aborted) abandon();
    else signal.addEventListener("abort", abandon);
    work.then(resolve, (error) => this.end(error)).finally(() => signal.removeEventListener("abort", abandon));
    return promise;
  }

  /** For work that nobody waits for. */
  send(work: Promise<unknown>): void {
    work.catch((error) => this.end(error));
  }

  /** Runs `action` until the session ends, and then rejects with the reason. */
  async repeat(action: () => Promise<unknown>, pause = 0): Promise<never> {
    for (;;) {
      await this.watch(action());
      if (pause > 0) await this.watch(sleep(pause));
    }
  }

  end(reason: unknown): void {
    if (this.signal.aborted) return;
    this.#ending.abort(reason);
    for (const redis of [this.control, this.waiting, this.bulk]) redis.disconnect();
  }
}

export interface SessionUser {
  /** Ends the sessions. The one under way is left to `use`, which may have a farewell to send. */
  signal: AbortSignal;
  log(message: string): void;
  /** Works until the session ends or the signal aborts. It calls `working` once Redis has done all that it needs. */
  use(session: Session, working: () => void): Promise<unknown>;
  onFault?(fault: unknown): void;
}

/**
 * Holds one session after another until the signal aborts, and logs each cause of an outage once. It rejects only if the
 * first session shows that the address or the account is wrong.
 */
export async function keepSessions(url: string, { signal, log, use, onFault }: SessionUser): Promise<void> {
  const address = addressOf(url), causes = new Set<string>();
  let hasWorked = false;
  function working(): void {
    if (causes.size > 0) log(`Redis at ${address} is back.`);
    causes.clear();
    hasWorked = true;
  }
  while (!signal.aborted) {
    const session = new Session(url), stop = () => session.end(signal.reason);
    try {
      signal.addEventListener("abort", stop);
      await session.open().finally(() => signal.removeEventListener("abort", stop));
      await use(session, working);
    } catch (error) {
      session.end(error);
    }
    stop();
    if (signal.aborted) return;
    const fault = session.signal.reason, cause = causeOf(fault), isFirst = !hasWorked && causes.size === 0;
    if (isFirst && (session.greeted ? WRONG_SETTINGS.test(cause) : !PASSING.test(cause))) {
      throw new Error(`Cannot use Redis at ${address}: ${cause}.`);
    }
    if (!causes.has(cause)) {
      log(`${hasWorked ? "Lost" : "Waiting for"} Redis at ${address}: ${cause}. Work will go on when that passes.`);
    }
    causes.add(cause);
    onFault?.(fault);
    await sleep(RETRY_MILLISECONDS, undefined, { signal }).catch(() => {});
  }
}
