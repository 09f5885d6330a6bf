import { setTimeout as sleep } from "node:timers/promises";
import { quantile } from "../../../core/numeric/summaries.ts";
import { formatMegabytes } from "../../../store/storage.ts";
import type { Database } from "../../../store/database.ts";
import { type apiClient, metric, until } from "../../../tests/support/api-client.js";
import { addHistory } from "../../../tests/support/job-history.js";
import { changeStore, startServer } from "../../../tests/support/server.js";
import type { Listener } from "./listeners.ts";

type Client = ReturnType<typeof apiClient>;
type Requests = Record<string, () => Promise<unknown>>;

const USERS = ["ada", "ben", "cho", "dev"];
const FINISHED_JOBS = 10_000, QUEUED_JOBS = 2000, STREAMS = 1000;
const REQUESTS_PER_SECOND = 40, TARGET_MILLISECONDS = 100;

const classify = (simulations: number) => ({ analysis: "classify", dataset: "redwood", params: { simulations } });

/** What a dashboard or a script asks for. The jobs that it submits are run, so they cost next to nothing. */
function requestsOf(client: Client, finished: string): Requests {
  const get = (path: string) => () => client.expect(200, "GET", path);
  return {
    "Health check": get("/healthz"),
    "List jobs": get("/api/jobs"),
    "Search jobs": get("/api/jobs?search=redwood+clustered&offset=2000"),
    "List datasets": get("/api/datasets"),
    "Get a job": get(`/api/jobs/${finished}`),
    "Get a result": get(`/api/jobs/${finished}/result`),
    "Download a table": get(`/api/jobs/${finished}/tables/curve.csv`),
    "Submit a job": () => client.submit({ analysis: "curve", dataset: "cells", params: { statistic: "G" } }),
  };
}

/** Sends requests by the clock, whether or not earlier ones were answered, so that a stall counts in full. */
async function time(requests: Requests, seconds: number): Promise<Record<string, number[]>> {
  const names = Object.keys(requests), pending: Promise<unknown>[] = [], began = performance.now();
  const times = Object.fromEntries(names.map((name) => [name, [] as number[]]));
  for (let i = 0; i < seconds * REQUESTS_PER_SECOND; i++) {
    await sleep(Math.max(0, began + 1000 * i / REQUESTS_PER_SECOND - performance.now()));
    const name = names[i % names.length], sent = performance.now();
    pending.push(requests[name]().then(() => times[name].push(performance.now() - sent)));
  }
  await Promise.all(pending);
  return { ...times, "All requests": Object.values(times).flat() };
}

/** Asks the server once a second whether the load is really there. */
async function watchLoad(admin: Client, seconds: number) {
  const seen = { streams: Infinity, queued: Infinity, busy: 0 };
  for (let second = 0; second < seconds; second++, await sleep(1000)) {
    seen.streams = Math.min(seen.streams, await metric(admin, "event_streams"));
    seen.queued = Math.min(seen.queued, await metric(admin, 'jobs{state="queued"}'));
    seen.busy += await metric(admin, "workers_busy") / seconds;
  }
  return seen;
}

/** Half of the streams follow the whole list, and half a long job with its figures. Shorter jobs keep the queue moving. */
async function startLoad(url: string, admin: Client, users: Client[], seconds: number): Promise<Listener[]> {
  const long = await Promise.all(users.map((user) => user.submit(classify(500_000))));
  const spare = 20 + navigator.hardwareConcurrency * seconds;
  while (await metric(admin, 'jobs{state="queued"}') < QUEUED_JOBS + spare) {
    await Promise.all(users.map(async (user) => {
      for (let i = 0; i < 10; i++) await user.submit(classify(19_999));
    }));
  }
  return Array.from({ length: STREAMS }, (_, i) => ({
    url: i < STREAMS / 2 ? `${url}/api/events` : `${url}/api/jobs/${long[i % long.length].id}/events`,
    token: users[i % users.length].token,
  }));
}

function tell(thread: Worker, listeners: Listener[]): Promise<number> {
  thread.postMessage(listeners);
  return new Promise((resolve) => thread.onmessage = ({ data }) => resolve(data));
}

/** Times the same requests on an idle server and on a loaded one, prints both, and says whether the target was met. */
export async function staysPrompt(seconds: number): Promise<boolean> {
  await using cleanUp = new AsyncDisposableStack();
  const cores = navigator.hardwareConcurrency;
  const server = cleanUp.adopt(await startServer({ flags: [`--workers=${cores}`] }), (server) => server.close());
  const admin = server.addUser("root", { admin: true }), client = server.addUser("timer");
  const users = USERS.map((name) => server.addUser(name));
  changeStore(server.folder, (database: Database) => addHistory(database, USERS, FINISHED_JOBS));
  const { id } = await client.submit({ analysis: "curve", dataset: "redwood", params: { statistic: "L" } });
  await client.finished(id);

  const requests = requestsOf(client, id);
  await time(requests, 2); // Until the server's code is compiled.
  const idle = await time(requests, seconds);

  const thread = new Worker(new URL("./listeners.ts", import.meta.url), { type: "module" });
  cleanUp.defer(() => thread.terminate());
  await tell(thread, await startLoad(server.url, admin, users, seconds));
  await until(async () => await metric(admin, "event_streams") === STREAMS, "the streams to open");
  await time(requests, 2); // Until the new streams have had their first events.
  const [loaded, seen] = await Promise.all([time(requests, seconds), watchLoad(admin, seconds)]);

  console.log(
    "| Milliseconds | Idle median | Idle p99 | Loaded median | Loaded p99 |\n| --- | --: | --: | --: | --: |",
  );
  for (const name in idle) {
    const figures = [idle, loaded].flatMap((times) => [0.5, 0.99].map((at) => quantile(times[name], at).toFixed(1)));
    console.log(`| ${[name, ...figures].join(" | ")} |`);
  }
  const isLoaded = seen.streams >= STREAMS && seen.queued >= QUEUED_JOBS && seen.busy > 0.9 * cores;
  const isMet = isLoaded && quantile(loaded["All requests"], 0.99) < TARGET_MILLISECONDS;
  console.log(`
${idle["All requests"].length} requests in each state, with ${FINISHED_JOBS} finished jobs in the store.
Load: at least ${seen.streams} streams and ${seen.queued} queued jobs; ${
    seen.busy.toFixed(1)
  } of ${cores} workers busy; \
${formatMegabytes(await tell(thread, []))} of events.
The target, a p99 under ${TARGET_MILLISECONDS} ms at the full load, is ${isMet ? "met" : "MISSED"}.\n`);
  return isMet;
}
