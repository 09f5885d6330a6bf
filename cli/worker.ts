import { parseArgs } from "node:util";
import { InputError } from "../core/errors.ts";
import { writeLog } from "../workers/engine/log.ts";
import { serveBatches } from "../workers/engine/redis/remote-worker.ts";
import { runUnwatched } from "./long-running.ts";
import { columns } from "./terminal.ts";
import { workerCount } from "./worker-count.ts";

export const usage = `Usage: stipple worker --redis URL [--workers N]

Computes for the server that was started with the same --redis URL, until it is stopped.

${
  columns([
    ["--redis URL", "Such as redis://:PASSWORD@HOST:6379. STIPPLE_REDIS may hold it instead."],
    ["--workers N", "How many threads to compute on. One for each core by default."],
  ])
}`;

export async function command(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { redis: { type: "string" }, workers: { type: "string" } } });
  const redis = values.redis ?? Deno.env.get("STIPPLE_REDIS"), workers = workerCount(values.workers);
  if (!redis) throw new InputError(`--redis is missing.\n\n${usage}`, "redis");
  const signal = runUnwatched();
  await serveBatches({ redis, workers, signal, log: (message) => writeLog("info", "workers", { message }) });
  writeLog("info", "stopped", { signal: signal.reason });
}
