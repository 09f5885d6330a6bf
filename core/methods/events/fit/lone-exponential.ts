// A constant and one exponential is the usual model for a very long series, so it has loops of its own.
import { checkpoint } from "../../../checkpoint.ts";
import type { Block, Design } from "./design.ts";
import { type Expansion, LEAST_INTENSITY } from "./event-sum.ts";

export function isLoneExponential({ trend }: Design, coefficients: Float64Array): boolean {
  return trend === 0 && coefficients.length === 2;
}

/** Does the work of `addEventSum`. */
export function addExponentialSum(design: Design, [block]: Block[], coefficients: Float64Array, into: Expansion): void {
  const { eventKnots } = design.timeline, { history: { sums, terms: stride }, scale } = block;
  const constant = coefficients[0], slope = scale * coefficients[1];
  let logarithm = 0, product = 1, byConstant = 0, bySlope = 0, constantSquared = 0, mixed = 0, slopeSquared = 0;
  checkpoint();
  for (let i = 0; i < eventKnots.length; i++) {
    const past = sums[eventKnots[i] * stride], intensity = constant + slope * past;
    if (!(intensity > LEAST_INTENSITY)) {
      into.value = -Infinity;
      return;
    }
    const inverse = 1 / intensity, share = past * inverse;
    byConstant += inverse;
    bySlope += share;
    constantSquared += inverse * inverse;
    mixed += inverse * share;
    slopeSquared += share * share;
    product *= intensity;
    if (product > 1e150 || product < 1e-150) {
      logarithm += Math.log(product);
      product = 1;
    }
  }
  into.value += logarithm + Math.log(product);
  into.gradient[0] += byConstant;
  into.gradient[1] += scale * bySlope;
  into.curvature[0] += constantSquared;
  into.curvature[2] += scale * mixed;
  into.curvature[3] += scale * scale * slopeSquared;
}

/**
 * Subtracts the integral of the clipped intensity, and says whether any was clipped. Between two knots the intensity
 * is monotone, so it has at most one zero, and that is always at the same value of the source's sum.
 */
export function subtractExponentialIntegral(
  design: Design,
  [block]: Block[],
  coefficients: Float64Array,
  into: Expansion,
): boolean {
  const { rate, timeline: { knots } } = design, { history: { sums, jumps, decay, terms: stride }, scale } = block;
  const constant = coefficients[0], slope = scale * coefficients[1], atZero = -constant / slope;
  let length = 0, fall = 0, zeros = 0, isClipped = false;
  for (let i = 1; i < knots.length; i++) {
    const first = sums[(i - 1) * stride] + jumps[i - 1], last = sums[i * stride], span = knots[i] - knots[i - 1];
    const startsOpen = constant + slope * first >= 0, endsOpen = constant + slope * last >= 0;
    if (startsOpen && endsOpen) {
      length += span;
      fall += first - last;
      continue;
    }
    isClipped = true;
    if (startsOpen === endsOpen) continue;
    const lag = Math.min(span, Math.log(Math.abs(first / atZero)) / decay);
    length += startsOpen ? lag : span - lag;
    fall += startsOpen ? first - atZero : atZero - last;
    zeros++;
  }
  const byConstant = rate * length, bySlope = rate * scale * fall / decay;
  into.value -= constant * byConstant + coefficients[1] * bySlope;
  into.gradient[0] -= byConstant;
  into.gradient[1] -= bySlope;
  if (zeros > 0) {
    const weight = zeros * Math.min(rate / Math.abs(decay * constant), 1e12);
    into.curvature[0] += weight;
    into.curvature[2] += weight * scale * atZero;
    into.curvature[3] += weight * (scale * atZero) ** 2;
  }
  return isClipped;
}
