import { setTimeout as sleep } from "node:timers/promises";
import { type AnalysisRequest, runAnalysis } from "../../../core/run.ts";
import { startServer } from "../../../tests/support/server.js";
import { dataFile } from "../../validation/notebook.ts";
import type { Engine } from "../../../workers/engine/engine.ts";
import { runCommand } from "./command-line.ts";
import { uniformPoints, UNIT_SQUARE } from "./data.ts";
import type { Engines } from "./run-race.ts";
import { medianSeconds, showRatio, showTime, timed, timeJob } from "./timing.ts";

type Row = { Measure: string; Result: string; Target?: string };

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

async function secondWorker({ all, one }: Engines): Promise<Row> {
  const request = uniform(4999);
  const [together, alone] = await medianSeconds(5, () => timeJob(all, request), () => timeJob(one, request));
  return {
    Measure: `${all.status().workers} workers beside one: \`classify\`, 1,000 points, 4,999 simulations`,
    Result: `${showRatio(alone / together)}: ${showTime(together)} and ${showTime(alone)}`,
    Target: "1.8× for two",
  };
}

async function commandLine(): Promise<Row> {
  const [seconds] = await medianSeconds(7, () => runCommand(redwoods(999)));
  return { Measure: "`stipple run classify` on the redwoods, start to exit", Result: showTime(seconds), Target: "1 s" };
}

async function smallJob(): Promise<Row> {
  const server = await startServer(), client = server.addUser("ada"), request = redwoods(99);
  try {
    const served = async () => {
      const { id } = await client.submit({ analysis: "classify", dataset: "redwood", params: request.params });
      const { data } = (await Array.fromAsync(await client.events(`/api/jobs/${id}/events`))).at(-1)!;
      if (data.state !== "done") throw new Error(`The small job ended as ${JSON.stringify(data)}.`);
    };
    const [whole, computing] = await medianSeconds(21, () => timed(served), () => timed(() => runAnalysis(request)));
    return {
      Measure: "A small job from its request to `done` on the event stream, less its computing",
      Result: `${showTime(whole - computing)}: ${showTime(whole)} less ${showTime(computing)}`,
      Target: "50 ms",
    };
  } finally {
    await server.close();
  }
}

async function behindLongJob(engine: Engine): Promise<Row[]> {
  const short = uniform(999), cancelling = new AbortController();
  const [alone] = await medianSeconds(3, () => timeJob(engine, short));
  const long = timeJob(engine, uniform(99_999), { owner: "other", signal: cancelling.signal }).catch(() => {});
  const [behind] = await medianSeconds(3, () => timeJob(engine, short));
  const { seconds } = await timed(async () => {
    cancelling.abort();
    await long;
    while (engine.status().busy > 0) await sleep(1);
  });
  return [
    { Measure: "A short job behind another user's long one", Result: `${showTime(behind)}; ${showTime(alone)} alone` },
    { Measure: "Cancelling the long one, until every worker is free", Result: showTime(seconds), Target: "1 s" },
  ];
}

/** What the engine, the server and the command line add to a computation. */
export async function waiting(engines: Engines): Promise<Row[]> {
  return [await secondWorker(engines), await commandLine(), await smallJob(), ...await behindLongJob(engines.all)];
}
