import { createWindow, sides } from "../geometry/window.ts";
import { canReject } from "../inference/monte-carlo-test.ts";
import { unitBallVolume } from "../numeric/special.ts";
import type { Futility } from "../analysis/analysis.ts";
import { formatNumber, formatQuantity, plural } from "../text/format.ts";
import type { CurveSet } from "./curve-set.ts";
import type { EnvelopeTest } from "./envelope-test.ts";
import { type BandedCurve, type CurvePlan, summaryFunction } from "./summary-function.ts";

/** Distances within which a random pattern has fewer pairs than this are surely a mistake. */
const HARDLY_A_PAIR = 1e-3;

function isOverDistance({ statistic }: CurvePlan): boolean {
  return summaryFunction(statistic).argument === "r";
}

function diameterOf({ window }: CurveSet): number {
  return Math.hypot(...sides(createWindow(window)));
}

function wrongDistances({ count, window, curves }: CurveSet, unit?: string): Futility {
  const { volume, dimension } = createWindow(window), { at } = curves.find(isOverDistance) ?? curves[0];
  const spacing = formatQuantity((volume / count) ** (1 / dimension), unit);
  return {
    message: `distances of ${formatNumber(at[0])} to ${formatQuantity(at.at(-1)!, unit)} say nothing of points about ` +
      `${spacing} apart`,
    field: "r",
  };
}

export function tooFewSimulations(simulations: number, alpha: number): Futility | undefined {
  if (canReject(simulations, alpha)) return undefined;
  const needed = formatNumber(Math.ceil(1 / alpha - 1e-9) - 1);
  return {
    message: `${plural(simulations, "simulation")} can never reach the level ${alpha}, which takes at least ${needed}`,
    field: "simulations",
  };
}

/** Why an envelope test will not be able to find anything, where that can be told before it runs. */
export function foreseeUndecided(
  set: CurveSet,
  simulations: number,
  alpha: number,
  unit?: string,
): Futility | undefined {
  const diameter = diameterOf(set);
  const isFutile = ({ at, dimension, intensity }: CurvePlan) =>
    at.every((r) =>
      r > diameter || set.count / 2 * intensity * unitBallVolume(dimension) * r ** dimension < HARDLY_A_PAIR
    );
  return tooFewSimulations(simulations, alpha) ??
    (set.curves.every((plan) => isOverDistance(plan) && isFutile(plan)) ? wrongDistances(set, unit) : undefined);
}

/** Whether the patterns' curves differ at all, at distances that the window holds. */
export function isInformative(set: CurveSet, { plan, observed, lower, upper }: BandedCurve): boolean {
  const furthest = isOverDistance(plan) ? diameterOf(set) : Infinity;
  return plan.at.some((r, i) => r <= furthest && Math.min(lower[i], observed[i]) < Math.max(upper[i], observed[i]));
}

/** Why a finished test could not have found anything, if it could not. */
export function whyUndecided(set: CurveSet, test: EnvelopeTest, alpha: number, unit?: string): Futility | undefined {
  const fewSimulations = tooFewSimulations(test.simulations, alpha);
  if (fewSimulations || test.curves.some((curve) => isInformative(set, curve))) return fewSimulations;
  return wrongDistances(set, unit);
}
