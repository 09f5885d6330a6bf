import { Buffer } from "node:buffer";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { InputError, messageOf } from "../../../core/errors.ts";

const GREETING_SECONDS = 10;

/** Where a URL points, without its password. */
function addressOf(url: string): string {
  const parsed = URL.parse(url);
  if (parsed && /^rediss?:$/.test(parsed.protocol) && parsed.host) return parsed.host;
  throw new InputError("The Redis URL must look like redis://HOST:6379 or rediss://:PASSWORD@HOST:6379.", "redis");
}

/** Fails if Redis cannot be reached now. Later it reconnects for ever, and commands wait until it has. */
export async function connect(url: string, log: (message: string) => void = () => {}): Promise<Redis> {
  const address = addressOf(url);
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    keepAlive: 10_000,
    retryStrategy: (attempts) => Math.min(100 * attempts, 1000),
  });
  let problem: unknown;
  redis.on("error", (error) => problem ??= error);
  // Whatever takes the connection and then says nothing would otherwise be waited for without end.
  const silence = Promise.withResolvers<never>();
  const timer = setTimeout(silence.reject, 1000 * GREETING_SECONDS, `no answer in ${GREETING_SECONDS} seconds`);
  try {
    // A database that cannot be selected is reported only as an event, which the ping gives time to come.
    await Promise.race([redis.connect().then(() => redis.ping()), silence.promise]);
    if (problem) throw problem;
  } catch (error) {
    redis.disconnect();
    throw new Error(`Cannot use Redis at ${address}: ${messageOf(problem ?? error)}`);
  } finally {
    clearTimeout(timer);
  }
  let connected = true;
  redis.on("reconnecting", () => {
    if (connected) log(`Lost Redis at ${address}. Work will go on when it is back.`);
    connected = false;
  });
  redis.on("ready", () => {
    if (!connected) log(`Redis at ${address} is back.`);
    connected = true;
  });
  return redis;
}

/** ioredis would write any other bytes as text. */
export function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}

/** Runs `action` until the signal aborts, pausing in between. A failure is logged once, until there is another kind. */
export async function repeat(
  action: () => Promise<unknown>,
  { pause, signal, log }: { pause: number; signal: AbortSignal; log(message: string): void },
): Promise<void> {
  let lastProblem: string | undefined;
  while (!signal.aborted) {
    const problem = await action().then(() => undefined, messageOf);
    if (problem && problem !== lastProblem && !signal.aborted) log(`Redis refused a command: ${problem}`);
    lastProblem = problem;
    if (pause > 0 || problem) await sleep(pause || 1000, undefined, { signal }).catch(() => {});
  }
}
