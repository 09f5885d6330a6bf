import { VERSION } from "../core/version.ts";
import { type RunningServer, type StartEngine, startServer } from "../routes/server.ts";
import type { Log } from "../workers/queue/types.ts";
import { flagHelp, readSettings } from "./serve-settings.ts";

export const usage = `stipple serve [options]

Serves the dashboard and the API until it is interrupted.

${flagHelp}

Each option is also a variable: STIPPLE_PORT, STIPPLE_MAX_UPLOAD_MB and so on.`;

const STOP_SIGNALS: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT", "SIGBREAK"] : ["SIGINT", "SIGTERM"];

/** One line of JSON for each event. A terminal is spared the requests that went well, which would bury the link. */
function createLog(): Log {
  const isTerminal = Deno.stderr.isTerminal();
  return (level, event, details) => {
    if (isTerminal && event === "request" && Number(details?.status) < 400) return;
    try {
      console.error("%s", JSON.stringify({ time: new Date().toISOString(), level, event, ...details }));
    } catch {
      // A full disk or a closed pipe must not stop the server.
    }
  };
}

function greet({ address, welcome }: RunningServer, folder: string): void {
  const lines = [`Stipple ${VERSION} is listening on ${address}`, `Its data are in ${folder}`];
  if (welcome) lines.push("", `Open this link to sign in as ${welcome.name}. It works once.`, `  ${welcome.link}`, "");
  else lines.push("For a sign-in link, run: stipple user link NAME");
  console.log("%s", lines.join("\n"));
}

export async function command(args: string[], startEngine?: StartEngine): Promise<void> {
  const settings = readSettings(args), log = createLog();
  const stopped = Promise.withResolvers<Deno.Signal>();
  for (const signal of STOP_SIGNALS) Deno.addSignalListener(signal, () => stopped.resolve(signal));
  {
    await using server = await startServer(settings, log, startEngine);
    const { folder, workers, limits } = settings;
    log("info", "started", { version: VERSION, address: server.address, folder, workers, limits });
    greet(server, folder);
    log("info", "stopping", { signal: await stopped.promise });
  }
  log("info", "stopped");
}
