import { logCrashes, logWarnings } from "../workers/engine/log.ts";

const IS_WINDOWS = Deno.build.os === "windows";
const STOP_SIGNALS: Deno.Signal[] = IS_WINDOWS ? ["SIGINT", "SIGBREAK"] : ["SIGINT", "SIGTERM"];

/**
 * Readies this process to run unwatched, as a server or a worker: all that it logs is JSON, and the signal that is
 * returned aborts, with the system's name for it, when the process is told to stop.
 */
export function runUnwatched(): AbortSignal {
  logWarnings();
  logCrashes();
  const stopping = new AbortController();
  for (const signal of STOP_SIGNALS) Deno.addSignalListener(signal, () => stopping.abort(signal));
  // A process that writes to a terminal ends with it. Any other, as under nohup, is meant to outlive the terminal.
  const hasTerminal = Deno.stdout.isTerminal() || Deno.stderr.isTerminal();
  if (!IS_WINDOWS) Deno.addSignalListener("SIGHUP", () => hasTerminal && stopping.abort("SIGHUP"));
  return stopping.signal;
}
