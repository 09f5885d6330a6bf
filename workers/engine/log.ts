import process from "node:process";
import { formatWithOptions } from "node:util";
import { messageOf } from "../../core/errors.ts";

export type Log = (level: "info" | "warning" | "error", event: string, details?: Record<string, unknown>) => void;

const encoder = new TextEncoder();

export function logLine(...[level, event, details]: Parameters<Log>): string {
  return JSON.stringify({ time: new Date().toISOString(), level, event, ...details });
}

/** Writes one line of JSON to standard error, from any thread. */
export function writeLog(...entry: Parameters<Log>): void {
  try {
    let rest = encoder.encode(`${logLine(...entry)}\n`);
    while (rest.length > 0) rest = rest.subarray(Deno.stderr.writeSync(rest));
  } catch {
    // A full disk, a closed pipe or a terminal that has gone must not stop the process.
  }
}

/** From now on, what this thread's libraries would write to standard error goes into the log as an event. */
export function logWarnings(): void {
  const warn = (message: string) => writeLog("warning", "warning", { message });
  console.warn = console.error = (...parts) => warn(formatWithOptions({ colors: false }, ...parts));
  process.removeAllListeners("warning").on("warning", (warning) => warn(`${warning.name}: ${warning.message}`));
}

/** An error that nothing catches still ends the process with 1, but its last words are an event too. */
export function logCrashes(): void {
  function crash(error: unknown): never {
    writeLog("error", "crashed", { message: messageOf(error), stack: (error as Error | undefined)?.stack });
    Deno.exit(1);
  }
  addEventListener("error", (event) => crash(event.error ?? event.message));
  addEventListener("unhandledrejection", (event) => crash(event.reason));
}
