import type { AnalysisRequest } from "../../core/run.ts";
import { formatNumber } from "../../core/text/format.ts";
import { quantile } from "../../core/numeric/summaries.ts";
import type { Result } from "../../core/results/result.ts";
import type { Engine, EngineJob } from "../../workers/engine/engine.ts";

export interface Timed<Value> {
  seconds: number;
  value: Value;
}

export async function timed<Value>(work: () => Value | Promise<Value>): Promise<Timed<Value>> {
  const began = performance.now(), value = await work();
  return { seconds: (performance.now() - began) / 1000, value };
}

/** A whole job: from the file's bytes to the result's JSON. */
export async function timeJob(
  engine: Engine,
  request: AnalysisRequest,
  how: Partial<EngineJob> = {},
): Promise<Timed<Result>> {
  const { seconds, value } = await timed(() =>
    engine.run({
      id: crypto.randomUUID(),
      owner: "bench",
      request: { ...request, params: { seed: 1, ...request.params } },
      signal: new AbortController().signal,
      onProgress: () => {},
      ...how,
    })
  );
  return { seconds, value: JSON.parse(new TextDecoder().decode(value.json)) };
}

/** The median time of each action. They take turns, after a round that is not counted. */
export async function medianSeconds(
  rounds: number,
  ...actions: (() => Promise<{ seconds: number }>)[]
): Promise<number[]> {
  const times = actions.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [i, action] of actions.entries()) times[i].push((await action()).seconds);
  }
  return times.map((seconds) => quantile(seconds.slice(1), 0.5));
}

export function showTime(seconds: number): string {
  return seconds < 1 ? `${formatNumber(1000 * seconds)} ms` : `${formatNumber(seconds)} s`;
}

export function showRatio(ratio: number): string {
  return `${formatNumber(ratio)}×`;
}
