import { checkpoint } from "../../../../checkpoint.ts";
import type { Block, LinearDesign } from "./design.ts";

/** A concave function at a point. `curvature` is the lower triangle of minus its Hessian, stored by rows. */
export interface Expansion {
  value: number;
  gradient: Float64Array;
  curvature: Float64Array;
}

/** An event is impossible below this, in units of the mean rate. */
export const MIN_INTENSITY = 1e-100;

/** Events are taken in batches, so that the inner loops are long and their data stay in the cache. */
const BATCH = 256;
const inverses = new Float64Array(BATCH);
const columns: Float64Array[] = [inverses];

/** The length is rounded up to a multiple of four. */
function dot(a: Float64Array, b: Float64Array, length: number): number {
  let first = 0, second = 0, third = 0, fourth = 0;
  for (let i = 0; i < length; i += 4) {
    first += a[i] * b[i];
    second += a[i + 1] * b[i + 1];
    third += a[i + 2] * b[i + 2];
    fourth += a[i + 3] * b[i + 3];
  }
  return first + second + third + fourth;
}

/** Puts each regressor in its column, and the intensity in `inverses`. */
function gather(
  design: LinearDesign,
  blocks: Block[],
  coefficients: Float64Array,
  first: number,
  length: number,
): void {
  const { eventKnots } = design.timeline;
  inverses.fill(coefficients[0]);
  design.backgroundColumns.forEach((values, k) => {
    const column = columns[k + 1], coefficient = coefficients[k + 1];
    for (let i = 0; i < length; i++) inverses[i] += coefficient * (column[i] = values[first + i]);
  });
  for (const { history: { sums, terms: stride }, offset, terms, scale } of blocks) {
    for (let k = 0; k < terms; k++) {
      const column = columns[offset + k], coefficient = coefficients[offset + k];
      for (let i = 0; i < length; i++) {
        inverses[i] += coefficient * (column[i] = scale * sums[eventKnots[first + i] * stride + k]);
      }
    }
  }
}

/** Inverts the intensities and returns the sum of their logarithms, which it takes of products to save time. */
function invert(length: number, into: Expansion): number {
  let logarithm = 0, product = 1, total = 0;
  for (let i = 0; i < length; i++) {
    const intensity = inverses[i];
    if (!(intensity > MIN_INTENSITY)) return -Infinity;
    product *= intensity;
    total += inverses[i] = 1 / intensity;
    if (product > 1e150 || product < 1e-150) {
      logarithm += Math.log(product);
      product = 1;
    }
  }
  into.gradient[0] += total;
  return logarithm + Math.log(product);
}

function addDerivatives(length: number, { gradient, curvature }: Expansion): void {
  const size = gradient.length;
  for (let row = 0; row < size; row++) {
    const column = columns[row];
    if (row > 0) {
      let total = 0;
      for (let i = 0; i < length; i++) total += column[i] *= inverses[i];
      gradient[row] += total;
    }
    for (let i = length; i % 4 !== 0; i++) column[i] = 0;
    for (let k = 0; k <= row; k++) curvature[row * size + k] += dot(column, columns[k], length);
  }
}

/** Adds Σ log λ over the events to an expansion. Its value becomes −∞ if the intensity is not positive at one. */
export function addEventSum(design: LinearDesign, blocks: Block[], coefficients: Float64Array, into: Expansion): void {
  while (columns.length < coefficients.length) columns.push(new Float64Array(BATCH));
  for (let first = 0; first < design.count; first += BATCH) {
    if (first % (64 * BATCH) === 0) checkpoint();
    const length = Math.min(BATCH, design.count - first);
    gather(design, blocks, coefficients, first, length);
    into.value += invert(length, into);
    if (into.value === -Infinity) return;
    addDerivatives(length, into);
  }
}

// A constant and one exponential is the usual model for a very long series, so it has loops of its own.
export function isLoneExponential({ background }: LinearDesign, coefficients: Float64Array): boolean {
  return background.size === 1 && coefficients.length === 2;
}

/** Does the work of `addEventSum`. */
export function addExponentialSum(
  design: LinearDesign,
  [block]: Block[],
  coefficients: Float64Array,
  into: Expansion,
): void {
  const { eventKnots } = design.timeline, { history: { sums, terms: stride }, scale } = block;
  const constant = coefficients[0], slope = scale * coefficients[1];
  let logarithm = 0, product = 1, byConstant = 0, bySlope = 0, constantSquared = 0, mixed = 0, slopeSquared = 0;
  checkpoint();
  for (let i = 0; i < eventKnots.length; i++) {
    const past = sums[eventKnots[i] * stride], intensity = constant + slope * past;
    if (!(intensity > MIN_INTENSITY)) {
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
  design: LinearDesign,
  [block]: Block[],
  coefficients: Float64Array,
  into: Expansion,
): boolean {
  const { rate, timeline: { knots, observed } } = design,
    { history: { sums, jumps, decay, terms: stride }, scale } = block;
  const constant = coefficients[0], slope = scale * coefficients[1], atZero = -constant / slope;
  let length = 0, fall = 0, zeros = 0, isClipped = false;
  for (let i = 1; i < knots.length; i++) {
    if (observed[i - 1] === 0) continue;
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
