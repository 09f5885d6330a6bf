import { Buffer } from "node:buffer";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { Random } from "../../../core/numeric/random.ts";
import { runAnalysis } from "../../../core/run.ts";
import type { Database } from "../../../store/database.ts";
import { type apiClient, until } from "../../../tests/support/api-client.js";
import { startStipple } from "../../../tests/support/command-line.js";
import { startRedis, stop } from "../../../tests/support/redis.js";
import { changeStore, startServer } from "../../../tests/support/server.js";
import { uniformPoints, UNIT_SQUARE } from "../data.ts";

type Client = ReturnType<typeof apiClient>;

/** Few kinds of job, so that each is computed only once more, to compare. */
const FILES = [60, 100, 140, 180].map(uniformPoints);
const PARAMS = { window: UNIT_SQUARE, simulations: 999, explain: false, seed: 1 };
const JOBS_AT_ONCE = 3, PAUSE_MILLISECONDS = 400;

/** A job may end with one of these, which name their cause, and is then counted apart. */
const STATED_ENDINGS = ["disk-full", "crashed", "worker-lost"];

/** What the server has acknowledged, and so must keep to. `file` is a place in `FILES`. */
class Ledger {
  readonly datasets = new Map<string, number>();
  readonly jobs = new Map<string, { file: number; mayBeCancelled?: boolean }>();
  /** Paths. */
  readonly deleted: string[] = [];

  constructor(private readonly client: Client, private readonly random: Random) {}

  #pick<Item>(items: Item[]): Item | undefined {
    return items[Math.floor(this.random.uniform() * items.length)];
  }

  async unfinished(): Promise<string[]> {
    const { items } = await this.client.expect(200, "GET", "/api/jobs?limit=20");
    return items.filter(({ state }: { state: string }) => /queued|running/.test(state)).map(({ id }: { id: string }) =>
      id
    );
  }

  /** Keeps some jobs under way. A refusal for a full disk acknowledges nothing. */
  async addWork(): Promise<void> {
    if ((await this.unfinished()).length >= JOBS_AT_ONCE) return;
    const file = this.#pick([...FILES.keys()])!;
    const upload = await this.client.post("/api/datasets?name=points.csv", FILES[file].bytes);
    if (!isAccepted(upload)) return;
    const dataset = upload.body.id;
    this.datasets.set(dataset, file);
    const job = await this.client.post("/api/jobs", { analysis: "classify", dataset, params: PARAMS });
    if (isAccepted(job)) this.jobs.set(job.body.id, { file });
  }

  async cancelOne(): Promise<void> {
    const id = this.#pick(await this.unfinished()), job = id && this.jobs.get(id);
    if (!job) return;
    job.mayBeCancelled = true;
    isAccepted(await this.client.post(`/api/jobs/${id}/cancel`));
  }

  /** One of the latest, which may be running. */
  async deleteOne(): Promise<void> {
    const id = this.#pick([...this.jobs.keys()].slice(-2 * JOBS_AT_ONCE)), path = `/api/jobs/${id}`;
    if (id && this.jobs.delete(id) && isAccepted(await this.client.delete(path, {}))) this.deleted.push(path);
  }

  async audit(): Promise<{ faults: string[]; endings: string[] }> {
    const { client } = this, faults: string[] = [], endings: string[] = [];
    const numbersOf = ({ summary, tables }: Record<string, unknown>) => JSON.parse(JSON.stringify([summary, tables]));
    const direct = await Array.fromAsync(FILES, (data) => runAnalysis({ analysis: "classify", data, params: PARAMS }));
    await until(async () => (await this.unfinished()).length === 0).catch(() => {});
    for (const [id, file] of this.datasets) {
      const { bytes } = await client.get(`/api/datasets/${id}/file`, {});
      if (Buffer.compare(bytes, FILES[file].bytes) !== 0) faults.push(`Dataset ${id} is lost or changed.`);
    }
    for (const path of this.deleted) if ((await client.get(path, {})).status !== 404) faults.push(`${path} came back.`);
    for (const [id, { file, mayBeCancelled }] of this.jobs) {
      const { state = "lost", error } = (await client.get(`/api/jobs/${id}`, {})).body;
      endings.push(state === "failed" ? `failed as ${error.code}` : state);
      if (state === "done") {
        const isSame = isDeepStrictEqual(numbersOf(await client.result(id)), numbersOf({ ...direct[file] }));
        if (!isSame) faults.push(`The result of job ${id} has changed.`);
      } else if (state === "cancelled" ? !mayBeCancelled : state !== "failed" || !STATED_ENDINGS.includes(error.code)) {
        faults.push(`Job ${id} is ${state}. ${error?.message ?? ""}`);
      }
    }
    return { faults, endings };
  }
}

function isAccepted({ status, body }: { status: number; body: unknown }): boolean {
  if (status >= 300 && status !== 507) throw new Error(`The server answered ${status}: ${JSON.stringify(body)}`);
  return status < 300;
}

/** A request that a kill cut off was never acknowledged. Any other failure is a fault. */
export function ignoreBrokenConnection(error: unknown): void {
  if (!(error instanceof TypeError)) throw error;
}

function tally(words: string[]): string {
  return [...Map.groupBy(words, (word) => word)].sort().map(([word, { length }]) => `${length} ${word}`).join(", ");
}

/** Strikes a server, its Redis and its worker at random moments, prints what came of it, and says whether all held. */
export async function survivesFaults(count: number, seed: number): Promise<boolean> {
  await using cleanUp = new AsyncDisposableStack();
  const random = new Random(seed, "faults"), redis = cleanUp.adopt(await startRedis(), (redis) => redis.close());
  // A write beyond the limit on a file's size then fails, as on a full disk.
  const how = { flags: ["--redis", redis.url], wrapper: ["sh", "-c", 'trap "" XFSZ; exec "$@"', "sh"] };
  const server = cleanUp.adopt(await startServer(how), (server) => server.close()), client = server.addUser("ada");
  const ledger = new Ledger(client, new Random(seed, "work"));

  let worker!: Deno.ChildProcess;
  /** As a service manager would. A worker also exits if it starts while Redis is away. */
  async function keepWorker(): Promise<void> {
    while (!cleanUp.disposed) {
      worker = startStipple(["worker", "--redis", redis.url, "--workers", "2"], { stderr: "null" });
      await worker.status;
    }
  }
  keepWorker();
  cleanUp.defer(async () => void await stop(worker));

  async function limitFiles(bytes: string): Promise<void> {
    const args = ["--pid", String((server.output as { child?: Deno.ChildProcess }).child!.pid), `--fsize=${bytes}:`];
    if (!(await new Deno.Command("prlimit", { args }).output()).success) throw new Error("prlimit failed.");
  }
  const aWhile = (seconds = 1.5) => sleep(1000 * seconds * random.uniform());
  const forAWhile = (begin: () => Promise<() => unknown>, seconds?: number) => async () => {
    const end = await begin();
    await aWhile(seconds);
    await end();
  };
  const { freeze, holdWrites, readOnly, failToSave, fill } = redis.faults;
  const oneOf = (choices: (() => Promise<void>)[]) => () => choices[Math.floor(random.uniform() * choices.length)]();
  const kinds: [string, () => Promise<unknown>][] = Object.entries({
    async "kills of the server"() {
      if (await server.kill() !== 137) throw new Error(`The server ended by itself: ${server.output.stderr}`);
      server.logLines();
      await server.restart();
    },
    "kills of the worker": () => stop(worker),
    "restarts of Redis": forAWhile(() => redis.kill().then(() => redis.start)),
    // Some outlast the limit on silence.
    "pauses of Redis": oneOf([freeze, holdWrites].map((fault) => forAWhile(fault, 7))),
    "refusals by Redis": oneOf([readOnly, failToSave, fill].map((fault) => forAWhile(fault))),
    "full disks": forAWhile(() => limitFiles("1").then(() => () => limitFiles("unlimited"))),
    "cancels": () => ledger.cancelOne(),
    "deletions": () => ledger.deleteOne(),
    async "dropped connections"() {
      await redis.redis.call("CLIENT", "KILL", "TYPE", "normal");
      for (const path of ["/api/events", "/api/jobs?limit=1000"]) await (await client.open("GET", path)).body!.cancel();
    },
  });

  const struck: string[] = [];
  let isOver = false;
  async function keepWorking(): Promise<void> {
    for (; !isOver; await sleep(PAUSE_MILLISECONDS)) await ledger.addWork().catch(ignoreBrokenConnection);
  }
  async function keepStriking(): Promise<void> {
    while (struck.length < count && !isOver) {
      await aWhile(2.5);
      const [kind, strike] = kinds[Math.floor(random.uniform() * kinds.length)];
      await strike();
      if (struck.push(kind) % 20 === 0) console.error(`${struck.length} faults so far.`);
    }
  }
  await Promise.all([keepWorking(), keepStriking()].map((loop) => loop.finally(() => isOver = true)));

  const { faults, endings } = await ledger.audit();
  const integrity = changeStore(server.folder, (database: Database) => database.value("PRAGMA integrity_check"));
  if (integrity !== "ok") faults.push(`The store is damaged: ${integrity}`);
  console.log(`${count} faults: ${tally(struck)}.
Acknowledged: ${ledger.datasets.size} datasets, ${ledger.deleted.length} deletions and ${endings.length} jobs (${
    tally(endings)
  }).
Lost, changed or stuck: ${faults.length}.\n`);
  for (const fault of faults) console.log("%s", fault);
  return faults.length === 0 && endings.includes("done");
}
