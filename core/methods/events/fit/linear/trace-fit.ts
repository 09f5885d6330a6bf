import { fade } from "../../model/fade.ts";
import { traceIntensity } from "../../model/linear/running-intensity.ts";
import type { IntensityTrace } from "../../model/trace.ts";
import type { ChosenModel } from "./estimates.ts";

/**
 * The chosen model's intensity and its integral at ascending times. For plain exponentials that are never clipped, as
 * most very long series have, both follow from the sums that the fit already holds.
 */
export function traceFit(
  { design, best, model, uncertainty }: ChosenModel,
  times: Float64Array,
  trials?: Uint32Array,
): IntensityTrace {
  const { timeline, background } = design, { knots, period, switches } = timeline, [mu] = model.baseline;
  const isUnbroken = switches.length === 2 && knots[switches[0]] === period[0] && knots[switches[1]] === period[1];
  if (!isUnbroken || uncertainty.isClipped || background.size > 1 || best.terms.some((terms) => terms > 1)) {
    return traceIntensity(model, timeline, times, trials);
  }
  const intensity = new Float64Array(times.length).fill(mu), integral = new Float64Array(times.length);
  for (let i = 0; i < times.length; i++) integral[i] = mu * (times[i] - period[0]);
  for (const { history } of design.blocksOf(best)) {
    const { sums, jumps, terms: stride, decay } = history,
      [mass] = model.responses[design.histories.indexOf(history)].masses;
    for (let i = 0, knot = 0, arrived = 0; i < times.length; i++) {
      for (; knots[knot] < times[i]; knot++) arrived += jumps[knot];
      const left = knots[knot] === times[i]
        ? sums[knot * stride]
        : (sums[(knot - 1) * stride] + jumps[knot - 1]) * fade(decay * (times[i] - knots[knot - 1]));
      intensity[i] += mass * decay * left;
      integral[i] += mass * (arrived - left);
    }
  }
  return { intensity, integral };
}
