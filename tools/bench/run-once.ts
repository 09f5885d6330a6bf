// Runs the job in a file, as a server's thread would, and prints its estimate beside the memory that it took.
import process from "node:process";
import { resultToJson } from "../../core/results/result-size.ts";
import { type AnalysisRequest, runAnalysis } from "../../core/run.ts";
import type { Cost } from "../../core/tasks/cost.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { deserialise } from "../../workers/engine/serialise.ts";
import { peakMegabytes } from "./peak-memory.ts";

export interface MemoryUse {
  cost: Cost;
  seconds: number;
  /** What the process's peak rose by: in reading the files, and in all. */
  readingMegabytes: number;
  megabytes: number;
  resultBytes: number;
}

// The space for short-lived objects is the thread's and no job's, so it is filled once beforehand.
const recent: number[][] = [];
for (let i = 0; i < 2e6; i++) recent[i % 8] = [i, i, i, i];

const before = peakMegabytes(), began = process.cpuUsage();
let cost!: Cost, readingMegabytes = 0;
function admit(estimate: Cost): void {
  cost = estimate;
  readingMegabytes = peakMegabytes() - before;
}
const request = deserialise<AnalysisRequest>(Deno.readFileSync(Deno.args[0]));
const json = new TextEncoder().encode(resultToJson(await runAnalysis(request, { ...inlineHost(), admit })));
const { user, system } = process.cpuUsage(began), megabytes = peakMegabytes() - before;
const use: MemoryUse = { cost, seconds: (user + system) / 1e6, readingMegabytes, megabytes, resultBytes: json.length };
console.log(JSON.stringify(use));
