import { checkpoint } from "../../../checkpoint.ts";
import type { ConditionalIntensity } from "./event-family.ts";
import type { Timeline } from "./timeline.ts";

/** Takes in all that happens at a knot to which the intensity has advanced. */
export function arriveAt(running: ConditionalIntensity, { knots, jumps }: Timeline, knot: number): void {
  running.reach(knots[knot]);
  for (let source = 0; source < jumps.length; source++) {
    if (jumps[source][knot] !== 0) running.receive(source, jumps[source][knot]);
  }
}

/** Brings an intensity to the end of a record without trials. */
export function followHistory(running: ConditionalIntensity, timeline: Timeline): void {
  const { knots } = timeline;
  for (let knot = 0; knot < knots.length; knot++) {
    if ((knot & 0x3fff) === 0) checkpoint();
    if (knot > 0) running.advance(knots[knot] - knots[knot - 1]);
    arriveAt(running, timeline, knot);
  }
}

export interface IntensityTrace {
  /** Clipped, and from the strict past. */
  intensity: Float64Array;
  /** Of the clipped intensity, over all the time observed before, in earlier trials too. */
  integral: Float64Array;
}

/** An intensity and its integral at ascending times within the period, trial after trial. */
export function traceOver(
  running: ConditionalIntensity,
  timeline: Timeline,
  times: Float64Array,
  trials?: Uint32Array,
): IntensityTrace {
  const { knots, observed, period } = timeline;
  const intensity = new Float64Array(times.length), integral = new Float64Array(times.length);
  let now = period[0], total = 0, knot = 0, trial = 0;
  for (let i = 0; i < times.length; i++) {
    const wanted = trials ? trials[i] : 0;
    while (trial < wanted || now < times[i]) {
      if (knots[knot] === now) {
        if ((knot & 0x3fff) === 0) checkpoint();
        arriveAt(running, timeline, knot++);
      }
      if (now === period[1]) {
        running.rewind();
        now = period[0];
        trial++;
        continue;
      }
      const next = trial < wanted ? knots[knot] : Math.min(times[i], knots[knot]);
      if (observed[knot - 1] === 1) total += running.advanceIntegrating(next - now);
      else running.advance(next - now);
      now = next;
    }
    intensity[i] = Math.max(0, running.value);
    integral[i] = total;
  }
  return { intensity, integral };
}
