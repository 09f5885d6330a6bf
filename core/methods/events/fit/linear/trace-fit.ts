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
  const { timeline, background } = design, { knots, observed, period: [, end] } = timeline;
  if (uncertainty.isClipped || background.size > 1 || Math.max(...best.terms) !== 1) {
    return traceIntensity(model, timeline, times, trials);
  }
  const intensity = new Float64Array(times.length), integral = new Float64Array(times.length);
  design.blocksOf(best).forEach(({ history }, block) => {
    const { sums, jumps, terms: stride, decay } = history,
      [mass] = model.responses[design.histories.indexOf(history)].masses;
    const mu = block === 0 ? model.baseline[0] : 0;
    for (let i = 0, knot = 0, trial = 0, total = 0; i < times.length; i++) {
      const time = times[i], wanted = trials ? trials[i] : 0;
      for (; trial < wanted || knots[knot] < time; knot++) {
        const fall = sums[knot * stride] + jumps[knot] - sums[(knot + 1) * stride];
        if (observed[knot] === 1) total += mu * (knots[knot + 1] - knots[knot]) + mass * fall;
        else if (knots[knot] === end) trial++;
      }
      // The total has come to the next knot, which may lie beyond the time.
      const early = knots[knot] - time, atKnot = sums[knot * stride];
      const left = early === 0
        ? atKnot
        : (sums[(knot - 1) * stride] + jumps[knot - 1]) * fade(decay * (time - knots[knot - 1]));
      intensity[i] += mu + mass * decay * left;
      integral[i] += early > 0 && observed[knot - 1] === 1 ? total - mu * early - mass * (left - atKnot) : total;
    }
  });
  return { intensity, integral };
}
