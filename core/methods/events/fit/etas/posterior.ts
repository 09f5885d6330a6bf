import { factorise } from "../../../../numeric/cholesky.ts";
import type { Random } from "../../../../numeric/random.ts";
import { dot, sum } from "../../../../numeric/summaries.ts";
import type { ShapeFit } from "./shape-search.ts";
import { JET, type Triggering } from "./triggering.ts";

export interface PosteriorDraw {
  shape: number[];
  share: number;
  /** Of the triggering with that shape. */
  integral: number;
}

/** Proposals spread more widely than the normal approximation, so that they reach the likelihood's tails. */
const WIDENING = 1.3, PROPOSALS_PER_DRAW = 2;
const SHARE_STEPS = 32, SHARE_ERRORS = 6;
/** The prior gives each order of magnitude of the background one weight, from this many events in the catalogue up. */
const FEWEST_BACKGROUND = 0.1;

/** The log-likelihood ratio to a constant rate, of a triggering whose jets have this scale to their mean. */
function logRatioAt(share: number, jets: Float64Array, scale: number): number {
  let logRatio = 0, product = 1;
  for (let row = 0; row < jets.length; row += JET) {
    product *= 1 + share * (scale * jets[row] - 1);
    if (product < 1e100 && product > 1e-100) continue;
    logRatio += Math.log(product);
    product = 1;
  }
  return logRatio + Math.log(product);
}

/** `count` places, evenly spaced from a random start, in the running total of the weights. */
function resample(logWeights: number[], count: number, random: Random): number[] {
  const most = logWeights.reduce((a, b) => Math.max(a, b)), weights = logWeights.map((each) => Math.exp(each - most));
  const step = sum(weights) / count, start = random.uniform();
  let at = 0, passed = weights[0];
  return Array.from({ length: count }, (_, i) => {
    while (passed < (start + i) * step && at < weights.length - 1) passed += weights[++at];
    return at;
  });
}

/**
 * Draws by importance resampling, with a prior that is flat in the shape. The normal approximation alone will not do:
 * in one sequence the background may be anything from nothing up, and its errors bend those of p.
 *
 * @param errors For each of the shape's three axes and the share, its part in each independent standard error.
 */
export function drawPosterior(
  triggering: Triggering,
  fit: ShapeFit,
  errors: number[][],
  count: number,
  random: Random,
): PosteriorDraw[] {
  const { min, max } = fit.box, jets = new Float64Array(JET * triggering.count);
  const free = [0, 1, 2].filter((axis) => errors[axis].some(Boolean));
  const factor = Float64Array.from(free.flatMap((j) => free.map((k) => dot(errors[j], errors[k]))));
  factorise(factor, free.length);
  const reach = SHARE_ERRORS * (Math.hypot(...errors[3]) || 1), background = 1 - fit.share;
  const least = Math.log(Math.max(FEWEST_BACKGROUND / triggering.count, background - reach));
  const step = (Math.log(Math.min(1, background + reach)) - least) / SHARE_STEPS;
  const draws: PosteriorDraw[] = [], logWeights: number[] = [];
  for (let tries = 0; draws.length < PROPOSALS_PER_DRAW * SHARE_STEPS * count && tries < 100 * count; tries++) {
    const normals = free.map(() => random.normal()), shape = [...fit.shape];
    for (const [row, axis] of free.entries()) {
      for (let k = 0; k <= row; k++) shape[axis] += WIDENING * factor[row * free.length + k] * normals[k];
    }
    if (shape.some((at, axis) => at < min[axis] || at > max[axis])) continue;
    const [integral] = triggering.evaluate(shape, jets), offset = random.uniform();
    if (!(integral > 0)) continue;
    for (let k = 0; k < SHARE_STEPS; k++) {
      const share = 1 - Math.exp(least + (k + offset) * step);
      draws.push({ shape, share, integral });
      logWeights.push(logRatioAt(share, jets, triggering.duration / integral) + dot(normals, normals) / 2);
    }
  }
  if (draws.length === 0) return Array(count).fill({ shape: fit.shape, share: fit.share, integral: fit.integral[0] });
  return resample(logWeights, count, random).map((at) => draws[at]);
}
