import { setTimeout as sleep } from "node:timers/promises";
import { runAnalysis } from "../../core/run.ts";
import "./probe-analysis.js";

export const preload = [import.meta.resolve("./probe-analysis.js")];

/** A job that outlasts any test. */
export const ENDLESS = { tasks: 1_000_000, taskMilliseconds: 5 };

/** Starts a job, of the probe unless told. Its `result` may be left to reject unheard. */
export function startJob(engine, params, { owner = "ada", batches, analysis = "probe", data, inputs } = {}) {
  const controller = new AbortController(), updates = [];
  const result = engine.run({
    id: crypto.randomUUID(),
    owner,
    request: { analysis, data, inputs, params: { seed: 1, ...params } },
    signal: controller.signal,
    onProgress: (progress) => updates.push(progress),
    batches,
  }).then(({ json }) => JSON.parse(new TextDecoder().decode(json)));
  const ended = result.catch((error) => error);
  return {
    result,
    updates,
    done: () => updates.at(-1)?.done ?? 0,
    /** Resolves to whatever the job ended with. */
    cancel(reason) {
      controller.abort(reason);
      return ended;
    },
  };
}

/** The probe's tables as this thread computes them, without the waiting. */
export async function inlineTables(params) {
  return (await runAnalysis({ analysis: "probe", params: { seed: 1, ...params, taskMilliseconds: 0 } })).tables;
}

export async function until(condition) {
  for (const deadline = Date.now() + 90_000; !await condition(); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
  }
}
