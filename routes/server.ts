import { InputError } from "../core/errors.ts";
import { type BackupOutcome, type BackupPlan, BackupSchedule } from "../store/backup-schedule.ts";
import { MEGABYTE } from "../store/blobs.ts";
import { signInAddress } from "../store/credentials.ts";
import { isOutOfRoom } from "../store/database.ts";
import { Store } from "../store/store.ts";
import { WaitingFiles } from "../store/waiting-files.ts";
import { createEngine } from "../workers/engine/create-engine.ts";
import { addMissingExamples } from "../workers/services/examples.ts";
import { ServiceLine } from "../workers/services/service-line.ts";
import { JobQueue } from "../workers/queue/job-queue.ts";
import type { Limits } from "../workers/queue/limits.ts";
import type { Log } from "../workers/engine/log.ts";
import { createApp } from "./app.ts";
import { readPages } from "./dashboard.ts";
import { EventStreams } from "./event-streams.ts";
import { Gate, type ProxySettings } from "./gate.ts";
import { Metrics } from "./metrics.ts";

export interface ServerSettings extends ProxySettings {
  port: number;
  host: string;
  folder: string;
  workers: number;
  redis?: string;
  limits: Limits;
  backups?: BackupPlan;
  /** Aborts when the server is told to stop, which may be before it has started. */
  stopping?: AbortSignal;
}

export interface RunningServer extends AsyncDisposable {
  /** Where it listens, as a URL that works on this machine. */
  address: string;
  /** For the first admin, until they have signed in. */
  welcome?: { name: string; link: string };
}

export type StartEngine = typeof createEngine;

/** How long a shutdown waits for requests that are under way. */
const GRACE_MILLISECONDS = 5000;

function listen(app: ReturnType<typeof createApp>, { port, host }: ServerSettings): Deno.HttpServer<Deno.NetAddr> {
  try {
    return Deno.serve(
      { port, hostname: host, onListen() {} },
      (request, { remoteAddr }) => app.fetch(request, { remoteAddress: remoteAddr.hostname }),
    );
  } catch (error) {
    const reason = error instanceof Deno.errors.AddrInUse ? "it is in use" : (error as Error).message;
    throw new InputError(`Cannot listen on ${host}, port ${port}: ${reason}. Choose another with --port or --host.`);
  }
}

async function stopListening(http: Deno.HttpServer): Promise<void> {
  const late = Promise.withResolvers<void>(), timer = setTimeout(late.resolve, GRACE_MILLISECONDS);
  await Promise.race([http.shutdown(), late.promise]);
  clearTimeout(timer);
}

function addressOf({ hostname, port }: Deno.NetAddr): string {
  const host = hostname === "0.0.0.0" ? "127.0.0.1" : hostname === "::" ? "::1" : hostname;
  return `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** Starts every part of a server. Disposing of it, or a failure on the way, stops them in the reverse order. */
export async function startServer(
  settings: ServerSettings,
  log: Log,
  startEngine: StartEngine = createEngine,
): Promise<RunningServer> {
  const { folder, workers, redis, limits, stopping } = settings;
  await using parts = new AsyncDisposableStack();
  const store = parts.adopt(new Store(folder), (store) => store.close());
  const heapMegabytes = Math.max(128, Math.floor(limits.memoryBytes / MEGABYTE));
  const tell = (message: string) => log("info", "workers", { message });
  const engine = parts.adopt(
    await startEngine({ workers, redis, heapMegabytes, log: tell, stopping }),
    (made) => made.close(),
  );
  // It must start on a full disk, or nobody could sign in to make room.
  const unlessFull = (error: Error): undefined => {
    if (!isOutOfRoom(error)) throw error;
    log("warning", "disk-full", { message: error.message });
  };
  const [pages] = await Promise.all([readPages(), addMissingExamples(store).catch(unlessFull)]);

  const options = { store, engine, limits, workers, log };
  const queue = parts.adopt(new JobQueue(options), (queue) => queue.close());
  await queue.start();
  const streams = parts.adopt(new EventStreams(store.database, queue, log), (streams) => streams.close());
  const services = new ServiceLine(engine, limits.checkSeconds);
  const waiting = parts.adopt(new WaitingFiles(folder), (waiting) => waiting.close());
  const app = createApp(
    { ...options, queue, streams, services, waiting, gate: new Gate(store, settings), metrics: new Metrics() },
    pages,
  );
  const http = parts.adopt(listen(app, settings), (http) => {
    streams.close();
    return stopListening(http);
  });

  const address = addressOf(http.addr), publicAddress = settings.url ?? address;
  const admin = await store.write("announce", publicAddress).catch(unlessFull);
  if (settings.backups) {
    const report = (outcome: BackupOutcome) =>
      "file" in outcome ? log("info", "backup-done", outcome) : log("error", "backup-failed", outcome);
    parts.adopt(new BackupSchedule(folder, settings.backups, report), (schedule) => schedule.close());
  }
  const running = parts.move();
  return {
    address,
    welcome: admin && { name: admin.name, link: signInAddress(publicAddress, admin.code) },
    [Symbol.asyncDispose]: () => running.disposeAsync(),
  };
}
