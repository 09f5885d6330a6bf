import { getHeapStatistics } from "node:v8";
import { workerData } from "node:worker_threads";
import { type AnalysisRequest, runAnalysis } from "../../core/run.ts";
import { checkpoint, watchForInterrupt } from "../../core/checkpoint.ts";
import { resultToJson } from "../../core/results/result-size.ts";
import { openStage } from "../../core/tasks/task.ts";
import { JobLink } from "./job-link.ts";
import { logWarnings } from "./log.ts";
import type { Batch, FromThread, Notice, Request, ThreadData } from "./messages.ts";
import { packError, serialise, unpackStage } from "./serialise.ts";

const { port, interrupt, modules } = workerData as ThreadData;
const stages = new Map<string, (index: number) => unknown>();
let job: JobLink | undefined;

function send(message: FromThread, transfer: ArrayBufferLike[] = []): void {
  port.postMessage(message, transfer as ArrayBuffer[]);
}

/** Takes tasks in order until the slice of time is spent, so the batch fits whatever its tasks turn out to cost. */
function computeBatch({ stage, packed, range, sliceMilliseconds }: Request & { kind: "compute" }): Batch {
  if (packed) stages.set(stage, openStage(unpackStage(packed)));
  const compute = stages.get(stage)!, outputs: unknown[] = [], began = performance.now();
  do outputs.push(compute(range.start + outputs.length)); while (
    outputs.length < range.count && performance.now() - began < sliceMilliseconds
  );
  const milliseconds = performance.now() - began;
  return { start: range.start, count: outputs.length, outputs: serialise(outputs), milliseconds };
}

async function runJob(request: AnalysisRequest): Promise<{ headline: string; json: Uint8Array }> {
  job = new JobLink(send);
  try {
    const result = await runAnalysis(request, job.host);
    return { headline: result.headline, json: new TextEncoder().encode(resultToJson(result)) };
  } finally {
    job.close();
    job = undefined;
  }
}

async function callService(name: string, args: unknown[]): Promise<unknown> {
  const { services } = await import("../services/services.ts");
  return (services as Record<string, (...args: never[]) => unknown>)[name](...args as never[]);
}

async function answer(request: Request): Promise<void> {
  try {
    checkpoint();
    if (request.kind === "compute") {
      const batch = computeBatch(request);
      send({ kind: "returned", value: batch }, [batch.outputs.buffer]);
    } else if (request.kind === "run") {
      const result = await runJob(request.request);
      send({ kind: "returned", value: result }, [result.json.buffer]);
    } else send({ kind: "returned", value: await callService(request.name, request.args) });
  } catch (error) {
    send({ kind: "threw", error: packError(error) });
  }
}

function receive(message: Request | Notice): void {
  if (message.kind === "compute" || message.kind === "run" || message.kind === "call") answer(message);
  else if (message.kind === "forget") stages.delete(message.stage);
  else job?.receive(message);
}

/**
 * When a heap runs out in a message handler or after an `await`, Deno abandons the code and tells nobody. The one
 * trace is that it has raised the limit in order to do so.
 */
function watchHeap(): void {
  const limit = getHeapStatistics().heap_size_limit;
  setInterval(() => getHeapStatistics().heap_size_limit > limit && send({ kind: "exhausted" }), 250);
}

logWarnings();
watchHeap();
watchForInterrupt(interrupt);
for (const url of modules) await import(url);
port.onmessage = ({ data }) => receive(data);
send({ kind: "ready" });
