import { after, before } from "node:test";
import { readSettings } from "../../cli/serve-settings.ts";
import { runAnalysis } from "../../core/run.ts";
import { startServer } from "../../routes/server.ts";
import { databasePath } from "../../store/open-database.ts";
import { addUser } from "../../store/users.ts";
import { services } from "../../workers/services/services.ts";
import { apiClient, until } from "../support/api-client.js";
import { changeStore } from "../support/server.js";

/** With the stand-in engine, a job that has this seed runs until the test lets it go. */
const HELD_SEED = 4040;

export const quickJob = (dataset = "redwood", params = {}) => ({
  analysis: "curve",
  dataset,
  params: { statistic: "G", ...params },
});
export const heldJob = (dataset) => quickJob(dataset, { seed: HELD_SEED });

/** Does its work on this thread, so that it costs nothing to start. It counts each job as one task. */
export function standInEngine(held) {
  let tasksDone = 0;
  return {
    async run(job) {
      tasksDone++;
      if (job.request.params.seed === HELD_SEED) {
        const { promise, resolve, reject } = Promise.withResolvers();
        job.signal.addEventListener("abort", () => reject(job.signal.reason));
        held.set(job.id, { ...job, release: resolve });
        await promise.finally(() => held.delete(job.id));
      }
      const result = await runAnalysis(job.request);
      return { headline: result.headline, json: new TextEncoder().encode(JSON.stringify(result)) };
    },
    call: async (name, args) => await services[name](...structuredClone(args)),
    status: () => ({ workers: 1, busy: held.size, tasksDone }),
    close: async () => {},
  };
}

/** A server in this process. `held` gives a held job once it has started, with its `release`. */
export async function serveFolder(folder, { flags = [], startEngine } = {}) {
  const held = new Map(), logs = [];
  const settings = readSettings(["--port", "0", "--workers", "2", "--data", folder, ...flags]);
  const log = (level, event, details) => logs.push({ level, event, ...details });
  const running = await startServer(settings, log, startEngine ?? (() => standInEngine(held)));
  const client = (token) => apiClient((path, init) => fetch(running.address + path, init), token);
  return {
    ...running,
    folder,
    logs,
    url: running.address,
    client,
    stranger: client(),
    addUser: (name, admin = false) => client(changeStore(folder, (database) => addUser(database, name, admin))),
    held: (id) => until(() => held.get(id), `job ${id} to start`),
  };
}

/** Such a server for the length of the suite: on a copy of the file `store`, or with alice, bob and the admin root. */
export function useServer({ store, ...options } = {}) {
  const server = {};
  before(async () => {
    const folder = Deno.makeTempDirSync();
    if (store) Deno.writeFileSync(databasePath(folder), Deno.readFileSync(store));
    Object.assign(server, await serveFolder(folder, options));
    for (const name of store ? [] : ["alice", "bob", "root"]) server[name] = server.addUser(name, name === "root");
  });
  after(async () => {
    await server[Symbol.asyncDispose]();
    await Deno.remove(server.folder, { recursive: true });
  });
  return server;
}

/** Reads a stream until an event meets the condition, and gives every event up to and including it. */
export async function eventsUntil(stream, isLast) {
  const events = [];
  for (let next = await stream.next(); !next.done; next = await stream.next()) {
    events.push(next.value);
    if (isLast(next.value)) return events;
  }
  throw new Error(`The stream ended early, after ${JSON.stringify(events)}`);
}

export function cookieOf({ headers }) {
  return { Cookie: headers.get("Set-Cookie").split(";")[0] };
}
