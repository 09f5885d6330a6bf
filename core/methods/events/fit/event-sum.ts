import { checkpoint } from "../../../checkpoint.ts";
import type { Block, Design } from "./design.ts";
import { legendreValues, positionIn } from "../model/legendre.ts";

/** A concave function at a point. `curvature` is the lower triangle of minus its Hessian, stored by rows. */
export interface Expansion {
  value: number;
  gradient: Float64Array;
  curvature: Float64Array;
}

/** An event is impossible below this, in units of the mean rate. */
export const LEAST_INTENSITY = 1e-100;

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
function gather(design: Design, blocks: Block[], coefficients: Float64Array, first: number, length: number): void {
  const { eventKnots, knots, period } = design.timeline;
  inverses.fill(coefficients[0]);
  if (design.trend > 0) {
    const values = new Float64Array(design.trend + 1);
    for (let i = 0; i < length; i++) {
      legendreValues(positionIn(period, knots[eventKnots[first + i]]), values);
      for (let k = 1; k < values.length; k++) inverses[i] += coefficients[k] * (columns[k][i] = values[k]);
    }
  }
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
    if (!(intensity > LEAST_INTENSITY)) return -Infinity;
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
export function addEventSum(design: Design, blocks: Block[], coefficients: Float64Array, into: Expansion): void {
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
