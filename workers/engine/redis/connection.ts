import { Buffer } from "node:buffer";
import { Redis } from "ioredis";
import { InputError, messageOf } from "../../../core/errors.ts";
import { formatMegabytes } from "../../../store/storage.ts";

/** Where a URL points, without its password. */
export function addressOf(url: string): string {
  const parsed = URL.parse(url);
  if (!parsed || !/^rediss?:$/.test(parsed.protocol) || !parsed.host) {
    throw new InputError("The Redis URL must look like redis://HOST:6379 or rediss://:PASSWORD@HOST:6379.", "redis");
  }
  if (![parsed.pathname.slice(1), parsed.searchParams.get("db") ?? ""].every((part) => /^\d{0,9}$/.test(part))) {
    throw new InputError("After its port, a Redis URL can have only the number of a database, such as /2.", "redis");
  }
  try {
    decodeURIComponent(`${parsed.username}:${parsed.password}`);
  } catch {
    throw new InputError("In the name or password of a Redis URL, a % must be written as %25.", "redis");
  }
  return parsed.host;
}

/** A connection that is not yet open. It never retries, and its session gives it its time limits. */
export function createConnection(url: string): Redis {
  return new Redis(url, {
    lazyConnect: true,
    retryStrategy: () => null,
    maxRetriesPerRequest: null,
    connectTimeout: 0,
    disconnectTimeout: 0,
    keepAlive: 10_000,
    // These need INFO and CLIENT, which a managed Redis often forbids.
    enableReadyCheck: false,
    disableClientInfo: true,
  });
}

/** What went wrong, in a few words that are the same each time that it does. */
export function causeOf(error: unknown): string {
  const message = messageOf(error instanceof AggregateError ? error.errors[0] : error);
  const silence = message.match(/^Socket timeout.* (\d+)ms/);
  if (silence) return `no answer in ${Number(silence[1]) / 1000} seconds`;
  if (message.startsWith("Connection is closed")) return "the connection was closed";
  return message.replace(/^ERR Error running script .*?: -(?=[A-Z])/, "").split(/\.(?: |$)| script: /)[0];
}

export function isOutOfMemory(error: unknown): boolean {
  return /\bOOM\b/.test(messageOf(error));
}

/** Why a job fails, where Redis keeps refusing `what`: its data or its outputs. */
export function tooLargeForRedis(what: string, bytes: number, fault: unknown): string {
  const amount = `this job's ${what} (${formatMegabytes(bytes)})`;
  const problem = isOutOfMemory(fault)
    ? `Redis has no memory left for ${amount}`
    : `Redis keeps refusing ${amount}: ${causeOf(fault)}`;
  return `${problem}. Try less data, or ask an admin to give Redis more room.`;
}

/** ioredis would write any other bytes as text. */
export function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}
