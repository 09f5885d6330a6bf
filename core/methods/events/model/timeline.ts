import type { Observations } from "./impulses.ts";

/** Every source on one grid of knots, between which the intensity is smooth. */
export interface Timeline {
  period: [number, number];
  /** The distinct times of all sources, and both ends of the period. */
  knots: Float64Array;
  /** For each source, the weight that arrives at each knot. It acts only after the knot: the past is strict. */
  jumps: Float64Array[];
  /** The knot of each of the first source's events. */
  eventKnots: Int32Array;
}

export function mergeSources({ period, sources }: Observations): Timeline {
  const most = sources.reduce((count, { times }) => count + times.length, 2);
  const knots = new Float64Array(most), jumps = sources.map(() => new Float64Array(most));
  const eventKnots = new Int32Array(sources[0].times.length), taken = new Int32Array(sources.length);
  let count = 0;
  for (let time = period[0];;) {
    let next = period[1];
    for (let source = 0; source < sources.length; source++) {
      const { times, weights } = sources[source];
      let i = taken[source];
      for (; i < times.length && times[i] <= time; i++) {
        jumps[source][count] += weights ? weights[i] : 1;
        if (source === 0) eventKnots[i] = count;
      }
      if (i < times.length && times[i] < next) next = times[i];
      taken[source] = i;
    }
    knots[count++] = time;
    if (time >= period[1]) break;
    time = next;
  }
  return { period, knots: knots.subarray(0, count), jumps: jumps.map((all) => all.subarray(0, count)), eventKnots };
}
