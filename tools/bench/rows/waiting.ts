import { setTimeout as sleep } from "node:timers/promises";
import { type AnalysisRequest, runAnalysis } from "../../../core/run.ts";
import { startServer } from "../../../tests/support/server.js";
import { dataFile } from "../../validation/notebook.ts";
import type { Engine } from "../../../workers/engine/engine.ts";
import { runCommand } from "../command-line.ts";
import { uniformPoints, UNIT_SQUARE } from "../data.ts";
import { createEngine } from "../../../workers/engine/create-engine.ts";
import { bounded } from "../../bounds.ts";
import { type BenchRow, costBeside, fasterThan, type Measurement } from "../row.ts";
import { networkOf } from "./aftershocks.ts";
import { medianSeconds, showTime, timed, timeJob } from "../timing.ts";

const redwoods = (simulations: number): AnalysisRequest => ({
  analysis: "classify",
  data: dataFile("redwood.csv"),
  params: { window: [0, 1, -1, 0], simulations, seed: 1 },
});

const uniform = (simulations: number): AnalysisRequest => ({
  analysis: "classify",
  data: uniformPoints(1000),
  params: { window: UNIT_SQUARE, simulations },
});

async function withEngine<Value>(workers: number, use: (engine: Engine) => Promise<Value>): Promise<Value> {
  const engine = await createEngine({ workers });
  try {
    return await use(engine);
  } finally {
    await engine.close();
  }
}

function within(seconds: number, max: number, beside = "–"): Measurement {
  return { seconds, beside, outcome: bounded(seconds, { max }, showTime) };
}

function secondWorker(request: AnalysisRequest, least: number): Promise<Measurement> {
  return withEngine(2, (two) =>
    withEngine(1, async (one) => {
      const [together, alone] = await medianSeconds(3, () => timeJob(two, request), () => timeJob(one, request));
      return fasterThan("One worker", alone, together, least);
    }));
}

async function commandLine(): Promise<Measurement> {
  const [seconds] = await medianSeconds(7, () => runCommand(redwoods(999)));
  return within(seconds, 1);
}

async function smallJob(): Promise<Measurement> {
  const server = await startServer(), client = server.addUser("ada"), request = redwoods(99);
  try {
    const served = async () => {
      const { id } = await client.submit({ analysis: "classify", dataset: "redwood", params: request.params });
      const { data } = (await Array.fromAsync(await client.events(`/api/jobs/${id}/events`))).at(-1)!;
      if (data.state !== "done") throw new Error(`The small job ended as ${JSON.stringify(data)}.`);
    };
    const [whole, computing] = await medianSeconds(21, () => timed(served), () => timed(() => runAnalysis(request)));
    return within(whole - computing, 0.05, `Its computing: ${showTime(computing)}`);
  } finally {
    await server.close();
  }
}

async function behindLongJob(engine: Engine): Promise<{ behind: Measurement; cancelling: Measurement }> {
  const short = uniform(999), cancelling = new AbortController();
  const [alone] = await medianSeconds(3, () => timeJob(engine, short));
  const long = timeJob(engine, uniform(99_999), { owner: "other", signal: cancelling.signal }).catch(() => {});
  const [behind] = await medianSeconds(3, () => timeJob(engine, short));
  const { seconds } = await timed(async () => {
    cancelling.abort();
    await long;
    while (engine.status().busy > 0) await sleep(1);
  });
  return { behind: costBeside("Alone", alone, behind, 3), cancelling: within(seconds, 1) };
}

/** What the engine, the server and the command line add to a computation. These go by the clock. */
export const rows: BenchRow[] = [
  {
    job: "Two workers: `classify`, 1,000 points, 4,999 simulations",
    measure: () => secondWorker(uniform(4999), 1.7),
  },
  { job: "Two workers: a network of 25 series", measure: () => secondWorker(networkOf(25), 1.4) },
  { job: "`stipple run classify` on the redwoods, start to exit", measure: commandLine },
  { job: "A small job from its request to `done`, less its computing", measure: smallJob },
  {
    job: "A short job behind another user's long one",
    measure: async () => (await withEngine(2, behindLongJob)).behind,
  },
  {
    job: "Cancelling a long job, until every worker is free",
    measure: async () => (await withEngine(2, behindLongJob)).cancelling,
  },
];
