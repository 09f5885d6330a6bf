import { checkpoint } from "../../../checkpoint.ts";
import type { IntensityModel } from "./response.ts";
import { RunningIntensity } from "./running-intensity.ts";
import type { Timeline } from "./timeline.ts";

export interface Trace {
  /** Clipped, and from the strict past. */
  intensity: Float64Array;
  /** Of the clipped intensity, from the start of the period. */
  integral: Float64Array;
}

/** A model's intensity and its integral at ascending times within the period. */
export function traceIntensity(model: IntensityModel, { knots, jumps, period }: Timeline, times: Float64Array): Trace {
  const running = new RunningIntensity(model, period[1] - period[0]);
  const intensity = new Float64Array(times.length), integral = new Float64Array(times.length);
  let now = period[0], total = 0, knot = 0;
  for (let i = 0; i < times.length; i++) {
    while (now < times[i]) {
      if (knots[knot] === now) {
        if ((knot & 0x3fff) === 0) checkpoint();
        for (let source = 0; source < jumps.length; source++) running.receive(source, jumps[source][knot]);
        knot++;
      }
      const next = Math.min(times[i], knots[knot]);
      total += running.advanceIntegrating(next - now);
      now = next;
    }
    intensity[i] = Math.max(0, running.value);
    integral[i] = total;
  }
  return { intensity, integral };
}
