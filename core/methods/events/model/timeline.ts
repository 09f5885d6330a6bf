import { observedIntervals } from "../../../data/time/observed.ts";
import { type Observations } from "./impulses.ts";

/** Every source on one grid of knots, between which the intensity is smooth. */
export interface Timeline {
  period: [number, number];
  /** The distinct times of all sources, and the ends of the period and its intervals. They start again in each trial. */
  knots: Float64Array;
  /** For each source, the weight that arrives at each knot. It acts only after the knot: the past is strict. */
  jumps: Float64Array[];
  /** 1 where the span from a knot to the next was observed. */
  observed: Uint8Array;
  /** The knots at which observation starts and stops, in turn. */
  switches: number[];
  /** The knot of each of the first source's events that was observed. */
  eventKnots: Int32Array;
}

/** The usual long series, alone, unbroken and without ties, whose knots are its own times. */
function loneTimeline({ period, intervals, trialCount, sources }: Observations): Timeline | undefined {
  const [{ times, weights }] = sources, count = times.length;
  if (
    sources.length > 1 || intervals || trialCount || weights || !(times[0] > period[0] && times[count - 1] < period[1])
  ) return undefined;
  const eventKnots = new Int32Array(count), knots = new Float64Array(count + 2);
  for (let i = 0; i < count; i++) {
    if (i > 0 && times[i] === times[i - 1]) return undefined;
    eventKnots[i] = i + 1;
  }
  knots.set(times, 1);
  [knots[0], knots[count + 1]] = period;
  const jumps = [new Float64Array(count + 2).fill(1, 1, -1)], observed = new Uint8Array(count + 2).fill(1, 0, -1);
  return { period, knots, jumps, observed, switches: [0, count + 1], eventKnots };
}

/** @param breaks Further times that are knots in every trial. */
export function mergeSources(observations: Observations, breaks: number[] = []): Timeline {
  const lone = breaks.length === 0 && loneTimeline(observations);
  if (lone) return lone;
  const { period, sources, trialCount = 1 } = observations, ends = observedIntervals(observations).flat();
  const fixed = Float64Array.from(new Set([...period, ...ends, ...breaks])).sort()
    .filter((time) => time >= period[0] && time <= period[1]);
  const most = sources.reduce((count, { times }) => count + times.length, trialCount * fixed.length);
  const knots = new Float64Array(most), jumps = sources.map(() => new Float64Array(most));
  const observed = new Uint8Array(most), switches: number[] = [];
  const eventKnots = new Int32Array(sources[0].times.length), taken = new Int32Array(sources.length);
  const limits = new Int32Array(sources.length);
  let count = 0, events = 0;
  for (let trial = 0; trial < trialCount; trial++) {
    sources.forEach(({ times, trials }, source) => {
      taken[source] = limits[source];
      if (!trials) limits[source] = times.length;
      else while (trials[limits[source]] === trial) limits[source]++;
    });
    for (let time = period[0], nextFixed = 0, nextEnd = 0, isOn = 0;;) {
      const wasOn = isOn;
      if (time === fixed[nextFixed]) {
        nextFixed++;
        while (ends[nextEnd] <= time) nextEnd++;
        isOn = nextEnd & 1;
        if (isOn !== wasOn) switches.push(count);
      }
      let next = time < period[1] ? fixed[nextFixed] : time;
      for (let source = 0; source < sources.length; source++) {
        const { times, weights } = sources[source], limit = limits[source];
        let i = taken[source];
        for (; i < limit && times[i] <= time; i++) {
          jumps[source][count] += weights ? weights[i] : 1;
          if (source === 0 && (isOn | wasOn) === 1) eventKnots[events++] = count;
        }
        if (i < limit && times[i] < next) next = times[i];
        taken[source] = i;
      }
      observed[count] = isOn;
      knots[count++] = time;
      if (time >= period[1]) break;
      time = next;
    }
  }
  return {
    period,
    knots: knots.subarray(0, count),
    jumps: jumps.map((all) => all.subarray(0, count)),
    observed: observed.subarray(0, count),
    switches,
    eventKnots: eventKnots.subarray(0, events),
  };
}
