// Times what the engine adds to a computation: deno run -A bench/workers.ts
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { type AnalysisRequest, runAnalysis } from "../core/analyses/run-analysis.ts";
import { tableToCsv } from "../core/data/write-csv.ts";
import { createEngine } from "../workers/create-engine.ts";
import type { Engine } from "../workers/engine.ts";

const REDWOOD = fileURLToPath(new URL("../examples/redwood.csv", import.meta.url));
const redwood = { name: "redwood.csv", bytes: Deno.readFileSync(REDWOOD), options: { window: [0, 1, -1, 0] } };
const { tables } = await runAnalysis({
  analysis: "simulate",
  params: { model: { name: "uniform", n: 1000 }, seed: 1 },
});
const uniform = { name: "uniform.csv", bytes: new TextEncoder().encode(tableToCsv(tables.points)) };

function classify(data: AnalysisRequest["data"], simulations: number): AnalysisRequest {
  return { analysis: "classify", data, params: { simulations, seed: 1 } };
}

function run(engine: Engine, request: AnalysisRequest, owner = "ada", signal = new AbortController().signal) {
  return engine.run({ id: crypto.randomUUID(), owner, request, signal, onProgress() {} });
}

/** The median milliseconds of each action. They take turns, after a round that is not timed. */
async function medians(rounds: number, ...actions: (() => Promise<unknown>)[]): Promise<number[]> {
  const times = actions.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [i, action] of actions.entries()) {
      const began = performance.now();
      await action();
      if (round > 0) times[i].push(performance.now() - began);
    }
  }
  return times.map((list) => Math.round(list.sort((a, b) => a - b)[list.length >> 1]));
}

async function commandLine(): Promise<void> {
  const args = ["run", "-A", import.meta.resolve("../main.ts"), "run", "classify", REDWOOD, "--window", "0,1,-1,0"];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
}

const [start] = await medians(7, commandLine);
console.log(`stipple run classify on the redwoods, from start to exit: ${start} ms`);

const one = await createEngine({ workers: 1 }), two = await createEngine({ workers: 2 });

const small = classify(redwood, 99);
const [inline, pooled] = await medians(21, () => runAnalysis(small), () => run(one, small));
console.log(`99 simulations of the redwoods: ${inline} ms on the calling thread, ${pooled} ms through one worker`);

const long = classify(uniform, 3999), [alone, shared] = await medians(3, () => run(one, long), () => run(two, long));
const gain = (alone / shared).toFixed(2);
console.log(`3,999 simulations of 1,000 points: ${alone} ms on one worker, ${shared} ms on two (${gain} times)`);

const short = classify(uniform, 999), [idle] = await medians(3, () => run(two, short, "bo"));
const cancelling = new AbortController();
const endless = run(two, classify(uniform, 99_999), "ada", cancelling.signal).catch(() => {});
const [behind] = await medians(3, () => run(two, short, "bo"));
console.log(`999 of them on two workers: ${idle} ms alone, ${behind} ms behind another user's long job`);

const began = performance.now();
cancelling.abort();
await endless;
while (two.status().busy > 0) await sleep(1);
console.log(`Cancelling that job, until every worker is free: ${Math.round(performance.now() - began)} ms`);

await Promise.all([one.close(), two.close()]);
