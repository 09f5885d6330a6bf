import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { LIMITS } from "../core/data/limits.ts";
import { InputError } from "../core/errors.ts";
import { formatNumber } from "../core/text/format.ts";
import type { ServerSettings } from "../routes/server.ts";
import { MEGABYTE } from "../store/blobs.ts";
import { DATA_HELP, dataFolder } from "./data-folder.ts";
import { machineBytes } from "./run/memory.ts";
import { workerCount } from "./worker-count.ts";

/** Each flag's placeholder and help. One without a placeholder is a switch. */
const FLAGS = {
  port: ["N", "The port to listen on, or 0 for any free one (8000)"],
  host: ["ADDRESS", "The address to listen on; 0.0.0.0 lets other machines in (127.0.0.1)"],
  data: ["DIR", DATA_HELP],
  workers: ["N", "Threads that compute (one for each core)"],
  redis: ["URL", "Send tasks to the `stipple worker` processes behind this Redis"],
  url: ["URL", "Where people reach the server, if that is through a proxy"],
  "trust-proxy": ["", "Take each client's address from X-Forwarded-For"],
  "backup-dir": ["DIR", "Back up the store to this folder, by the clock"],
  "backup-hours": ["N", "The time between those backups (24)"],
  "backups-kept": ["N", "How many of them to keep (7)"],
  "max-upload-mb": ["N", "The largest upload (256)"],
  "max-storage-mb": ["N", "Each user's datasets and results together (10240)"],
  "max-queued-jobs": ["N", "Each user's waiting jobs (1000)"],
  "max-running-jobs": ["N", "Each user's running jobs (4)"],
  "max-simulations": ["N", "Simulations in one job (1000000)"],
  "max-run-seconds": ["N", "How long a job may run (86400)"],
  "max-check-seconds": ["N", "How long checking an upload or a submission may take (120)"],
  "max-memory-mb": ["N", "Memory for all running jobs together (half of the machine's)"],
} as const;

type Flag = keyof typeof FLAGS;

/** The longest that a timer can wait. */
const MAX_TIMER_SECONDS = 2_147_483;

export const flagHelp = Object.entries(FLAGS)
  .map(([flag, [placeholder, help]]) => `  ${`--${flag} ${placeholder}`.padEnd(24)}${help}`)
  .join("\n");

function originOf(url: string): string {
  const parsed = URL.parse(url);
  if (parsed && /^https?:$/.test(parsed.protocol) && parsed.pathname === "/") return parsed.origin;
  throw new InputError(`--url is "${url}", but must be like https://stipple.example.org, with no path.`);
}

/** Reads each setting from its flag, or else from its variable: STIPPLE_MAX_UPLOAD_MB for --max-upload-mb. */
export function readSettings(args: string[]): ServerSettings {
  const kinds = Object.entries(FLAGS).map((
    [flag, [placeholder]],
  ) => [flag, { type: placeholder ? "string" : "boolean" }]);
  const values: Record<string, unknown> = parseArgs({ args, options: Object.fromEntries(kinds) }).values;
  const text = (flag: Flag) =>
    values[flag]?.toString() || Deno.env.get(`STIPPLE_${flag.toUpperCase().replaceAll("-", "_")}`) || undefined;
  const count = (flag: Flag, min = 1, max = 1e9) => {
    const given = text(flag), value = Number(given);
    if (given === undefined) return undefined;
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InputError(`--${flag} is "${given}", but must be a whole number from ${min} to ${formatNumber(max)}.`);
  };
  const url = text("url"),
    backupFolder = text("backup-dir"),
    hours = count("backup-hours"),
    kept = count("backups-kept");
  if (!backupFolder && (hours || kept)) {
    throw new InputError("Scheduled backups need a folder. Name it with --backup-dir.");
  }
  return {
    port: count("port", 0, 65535) ?? 8000,
    host: text("host") ?? "127.0.0.1",
    folder: dataFolder(text("data")),
    workers: workerCount(text("workers")),
    redis: text("redis"),
    url: url && originOf(url),
    trustProxy: ["true", "1"].includes(text("trust-proxy") ?? ""),
    backups: backupFolder ? { folder: resolve(backupFolder), hours: hours ?? 24, kept: kept ?? 7 } : undefined,
    limits: {
      uploadBytes: MEGABYTE * (count("max-upload-mb", 1, LIMITS.bytes / MEGABYTE) ?? 256),
      storedBytes: MEGABYTE * (count("max-storage-mb") ?? 10_240),
      queuedJobs: count("max-queued-jobs") ?? 1000,
      runningJobs: count("max-running-jobs") ?? 4,
      simulations: count("max-simulations") ?? 1_000_000,
      runSeconds: count("max-run-seconds", 1, MAX_TIMER_SECONDS) ?? 86_400,
      checkSeconds: count("max-check-seconds", 1, MAX_TIMER_SECONDS) ?? 120,
      memoryBytes: MEGABYTE * (count("max-memory-mb") ?? Math.floor(machineBytes() / 2 / MEGABYTE)),
    },
  };
}
