import type { Source } from "../../core/data/types.ts";
import { Random } from "../../core/numeric/random.ts";
import { tableFile } from "../validation/notebook.ts";

export const UNIT_SQUARE = [0, 1, 0, 1];

export function uniformPoints(count: number): Source {
  const random = new Random(1, "points", count), column = () => new Float64Array(count).map(() => random.uniform());
  return tableFile({ x: column(), y: column() });
}

/** A series with μ = 1 and the response 1 × exp(−2t), so that half its events are set off by others. */
export function excitedEvents(count: number): { times: Float64Array; data: Source; period: [number, number] } {
  const random = new Random(1, "events", count), times = new Float64Array(count);
  for (let i = 0, time = 0, excitement = 0; i < count;) {
    const bound = 1 + excitement, wait = -Math.log(1 - random.uniform()) / bound;
    time += wait;
    excitement *= Math.exp(-2 * wait);
    if (random.uniform() * bound > 1 + excitement) continue;
    times[i++] = time;
    excitement++;
  }
  return { times, data: tableFile({ time: times }), period: [0, Math.ceil(times[count - 1])] };
}

/** 128 even steps, as peers.R takes them. */
export function distancesTo(greatest: number): number[] {
  return Array.from({ length: 128 }, (_, i) => greatest * (i + 1) / 128);
}

/** The yardstick of event fits: the exponential model's log-likelihood, with one exp and one log for each event. */
export function plainPass(times: Float64Array, end: number, mu: number, mass: number, decay: number): number {
  let logs = 0, excitement = 0, last = 0;
  for (let i = 0; i < times.length; i++) {
    excitement *= Math.exp(-decay * (times[i] - last));
    logs += Math.log(mu + mass * decay * excitement);
    excitement++;
    last = times[i];
  }
  return logs - mu * end - mass * (times.length - excitement * Math.exp(-decay * (end - last)));
}
