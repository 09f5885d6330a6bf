import { quantile } from "../../../numeric/summaries.ts";
import { families } from "../model/families.ts";
import type { Fit } from "./fit-candidate.ts";
import { MAX_SEARCHED_ALPHA } from "./parameter-space.ts";
import { parametersOf, type Potential, reachOf } from "../model/potential.ts";

export type Quantity = "alpha" | "beta" | "sigma" | "reach";

export function quantityOf(potential: Potential, quantity: Quantity): number {
  return quantity === "reach" ? reachOf(potential) : parametersOf(potential)[quantity]!;
}

/**
 * Spans the refits' central 95% and its mirror image about the estimate, which is the basic bootstrap interval. The
 * first alone carries the estimator's bias twice over, and the second alone fails near a bound.
 */
function span(estimate: Potential, refits: Potential[], quantity: Quantity): [number, number] {
  const values = refits.map((refit) => quantityOf(refit, quantity)), count = values.length;
  // The k-th of n values leaves k/(n + 1) below it, which the usual quantile does not allow for.
  const tail = Math.max(0, (0.025 * (count + 1) - 1) / Math.max(1, count - 1));
  const ends = [tail, 1 - tail].map((probability) => quantile(values, probability));
  const centre = quantityOf(estimate, quantity);
  const mirrored = ends.map((end) => quantity === "alpha" ? 2 * centre - end : end > 0 ? centre ** 2 / end : centre);
  return [Math.min(...ends, ...mirrored), Math.max(...ends, ...mirrored)];
}

/** A 95% interval from refits of simulated patterns. An end that the data do not bound is infinite, or 0 for σ. */
export function intervalOf(
  { potential: estimate, candidate: { fixed } }: Pick<Fit, "potential" | "candidate">,
  refits: Potential[],
  quantity: Quantity,
): [number, number] {
  const [lower, upper] = span(estimate, refits, quantity);
  if (!families[estimate.family].hasHardCore) return [Math.max(0, lower), upper];
  // As α falls and σ with it, the potential tends to a plain sixth power, so nothing tells large values apart.
  const isOpen = fixed.alpha === undefined && span(estimate, refits, "alpha")[0] < -0.99 * MAX_SEARCHED_ALPHA;
  return isOpen && quantity !== "reach" ? [quantity === "alpha" ? -Infinity : 0, upper] : [lower, upper];
}
