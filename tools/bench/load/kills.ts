import { Buffer } from "node:buffer";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { runAnalysis } from "../../../core/run.ts";
import type { Source } from "../../../core/data/types.ts";
import { Random } from "../../../core/numeric/random.ts";
import type { Result } from "../../../core/results/result.ts";
import type { Database } from "../../../store/database.ts";
import type { apiClient } from "../../../tests/support/api-client.js";
import { changeStore, startServer } from "../../../tests/support/server.js";
import { ignoreBrokenConnection } from "./faults.ts";

type Client = ReturnType<typeof apiClient>;

/** Whatever the server has acknowledged, by id. A job has its `result` once that has been seen. */
interface Ledger {
  datasets: Map<string, Source>;
  jobs: Map<string, { data: Source; params: Record<string, unknown>; result?: Result }>;
}

/** This share of the kills falls while the server starts, and the rest before it has served this long. */
const SHARE_IN_START = 0.2, SERVING_MILLISECONDS = 4000;
const PAUSE_MILLISECONDS = 100;

function randomFile(random: Random): Source {
  const rows = Array.from({ length: 200 }, () => `${random.uniform()},${random.uniform()}`);
  // The padding makes some uploads long enough for a kill to fall within their transaction.
  const text = ["x,y,remark", ...rows].join("\n").replaceAll(/\d$/gm, `$&,${"-".repeat(10 ** (4 * random.uniform()))}`);
  return { name: "points.csv", bytes: new TextEncoder().encode(text), options: { window: [0, 1, 0, 1] } };
}

/** Uploads, submits and collects results until the server is gone. It keeps a long job running, and adds short ones. */
async function work(client: Client, ledger: Ledger, random: Random): Promise<void> {
  for (let step = 0; step < SERVING_MILLISECONDS / PAUSE_MILLISECONDS; step++, await sleep(PAUSE_MILLISECONDS)) {
    const data = randomFile(random), dataset = await client.upload(data, data.options);
    ledger.datasets.set(dataset.id, data);
    const isIdle = (await client.expect(200, "GET", "/api/jobs?state=running")).total === 0;
    if (isIdle || step % 5 === 4) {
      const { id, params } = await client.submit({
        analysis: "classify",
        dataset: dataset.id,
        params: { simulations: isIdle ? 7999 : 39, seed: ledger.datasets.size },
      });
      ledger.jobs.set(id, { data, params });
    }
    for (const { id } of (await client.expect(200, "GET", "/api/jobs?state=done")).items) {
      const job = ledger.jobs.get(id);
      if (job) job.result ??= await client.expect(200, "GET", `/api/jobs/${id}/result`);
    }
  }
}

/** Holds every dataset to its bytes, and every result to what was seen before and to a run that nothing interrupted. */
async function findFaults(client: Client, ledger: Ledger): Promise<string[]> {
  const faults: string[] = [];
  for (const [id, { bytes }] of ledger.datasets) {
    const reply = await client.get(`/api/datasets/${id}/file`, {});
    if (Buffer.compare(reply.bytes, bytes) !== 0) faults.push(`Dataset ${id} is lost or changed (${reply.status}).`);
  }
  for (const [id, { data, params, result: seen }] of ledger.jobs) {
    const direct = JSON.parse(JSON.stringify(await runAnalysis({ analysis: "classify", data, params })));
    const result = await client.result(id).catch((error: Error) => void faults.push(error.message));
    if (result && ![direct, seen ?? direct].every((other) => isDeepStrictEqual(result, other))) {
      faults.push(`The result of job ${id} has changed.`);
    }
  }
  return faults;
}

/** Kills a working server at random moments, prints what came of it, and says whether everything survived. */
export async function survivesKills(kills: number, seed: number): Promise<boolean> {
  await using cleanUp = new AsyncDisposableStack();
  const moments = new Random(seed, "moments"), files = new Random(seed, "files"), began = performance.now();
  const server = cleanUp.adopt(await startServer(), (server) => server.close());
  const startMilliseconds = performance.now() - began, client = server.addUser("ada");
  const ledger: Ledger = { datasets: new Map(), jobs: new Map() };
  const log: { storedTasks?: number }[] = [];
  let killsInStart = 0;

  await server.stop();
  for (let kill = 0; kill < kills; kill++) {
    const starting = server.restart(), isEarly = moments.uniform() < SHARE_IN_START;
    const working = starting.then(
      () => work(client, ledger, files).catch(ignoreBrokenConnection),
      () => void killsInStart++,
    );
    if (!isEarly) await starting;
    await sleep(moments.uniform() * (isEarly ? startMilliseconds : SERVING_MILLISECONDS));
    if (await server.kill() !== 137) throw new Error(`The server ended by itself: ${server.output.stderr}`);
    await working;
    log.push(...server.logLines());
  }
  await server.restart();
  const faults = await findFaults(client, ledger);
  const integrity = changeStore(server.folder, (database: Database) => database.value("PRAGMA integrity_check"));
  if (integrity !== "ok") faults.push(`The store is damaged: ${integrity}`);
  const resumed = [...log, ...server.logLines()].filter(({ storedTasks }) => storedTasks > 0).length;
  console.log(`${kills} kills, ${killsInStart} of them while the server was starting.
Acknowledged: ${ledger.datasets.size} datasets and ${ledger.jobs.size} jobs, which resumed from batches ${resumed} times.
Lost or changed: ${faults.length}.`);
  for (const fault of faults) console.log("%s", fault);
  return faults.length === 0;
}
