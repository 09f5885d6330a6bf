import { once } from "node:events";
import { VERSION } from "../core/version.ts";
import { type RunningServer, type StartEngine, startServer } from "../routes/server.ts";
import { type Log, writeLog } from "../workers/engine/log.ts";
import { runUnwatched } from "./long-running.ts";
import { flagHelp, readSettings } from "./serve-settings.ts";

export const usage = `stipple serve [options]

Serves the dashboard and the API until it is interrupted.

${flagHelp}

Each option is also a variable: STIPPLE_PORT, STIPPLE_MAX_UPLOAD_MB and so on.`;

/** A terminal is spared the requests that went well, which would bury the link. */
function createLog(): Log {
  const isTerminal = Deno.stderr.isTerminal();
  return (level, event, details) => {
    if (!(isTerminal && event === "request" && Number(details?.status) < 400)) writeLog(level, event, details);
  };
}

function greet({ address, welcome }: RunningServer, folder: string): void {
  const lines = [`Stipple ${VERSION} is listening on ${address}`, `Its data are in ${folder}`];
  if (welcome) lines.push("", `Open this link to sign in as ${welcome.name}. It works once.`, `  ${welcome.link}`, "");
  else lines.push("For a sign-in link, run: stipple user link NAME");
  console.log("%s", lines.join("\n"));
}

export async function command(args: string[], startEngine?: StartEngine): Promise<void> {
  const settings = readSettings(args), log = createLog(), stopping = runUnwatched();
  {
    await using server = await startServer({ ...settings, stopping }, log, startEngine);
    const { folder, workers, limits } = settings;
    log("info", "started", { version: VERSION, address: server.address, folder, workers, limits });
    greet(server, folder);
    if (!stopping.aborted) await once(stopping, "abort");
    log("info", "stopping", { signal: stopping.reason });
  }
  log("info", "stopped");
}
