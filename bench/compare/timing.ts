import type { AnalysisRequest } from "../../core/analyses/run-analysis.ts";
import { formatNumber } from "../../core/format.ts";
import type { Result } from "../../core/results/result.ts";
import type { Engine } from "../../workers/engine.ts";

export interface Timed<Value> {
  seconds: number;
  value: Value;
}

export async function timed<Value>(work: () => Value | Promise<Value>): Promise<Timed<Value>> {
  const began = performance.now(), value = await work();
  return { seconds: (performance.now() - began) / 1000, value };
}

/** A whole job: from the file's bytes to the result's JSON. */
export async function timeJob(engine: Engine, request: AnalysisRequest): Promise<Timed<Result>> {
  const { seconds, value } = await timed(() =>
    engine.run({
      id: crypto.randomUUID(),
      owner: "bench",
      request: { ...request, params: { seed: 1, ...request.params } },
      signal: new AbortController().signal,
      onProgress: () => {},
    })
  );
  return { seconds, value: JSON.parse(new TextDecoder().decode(value.json)) };
}

export function showTime(seconds: number): string {
  return seconds < 1 ? `${formatNumber(1000 * seconds)} ms` : `${formatNumber(seconds)} s`;
}

export function showRatio(ratio: number): string {
  return `${formatNumber(ratio)}×`;
}
