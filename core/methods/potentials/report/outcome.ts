import type { Departure } from "../../../curves/departures.ts";
import { fitStanding } from "../../../curves/fit-standing.ts";
import type { Pattern } from "../../../data/types.ts";
import { canReject } from "../../../inference/monte-carlo-test.ts";
import type { Assessment } from "../fit/assess.ts";
import type { PotentialTests } from "../fit/compare.ts";
import type { PotentialFit } from "../fit/fit-candidate.ts";
import type { FitSetting } from "../fit/fit-setting.ts";
import { interactionOf } from "../model/potential.ts";

/** Everything that `fit-potential` found, before it is put into words and tables. The assessment is of `best`. */
export interface PotentialOutcome extends Assessment {
  pattern: Pattern;
  setting: FitSetting;
  fits: PotentialFit[];
  /** The potential that is reported: as a rule, that of lowest AIC. */
  best: PotentialFit;
  /** Whether a comparison preferred Poisson even to that. */
  isPoisson: boolean;
  tests: PotentialTests;
  simulations: number;
}

/** Whether the test against Poisson rejects. Undefined where there were too few simulations for it to be able to. */
export function significanceOf({ tests: { pValue }, simulations }: PotentialOutcome): boolean | undefined {
  return canReject(simulations, 0.05) ? pValue! <= 0.05 : undefined;
}

/** AIC alone prefers a potential on most random patterns, so the test must not speak against it either. */
export function isInteractionFound(outcome: PotentialOutcome): boolean {
  return outcome.best.aic < 0 && significanceOf(outcome) !== false;
}

/** Whether the potential can stand as the answer. */
export function isUsablePotential(outcome: PotentialOutcome): boolean {
  const { best, check } = outcome;
  return isInteractionFound(outcome) && !best.collapses && best.limit !== "reach" &&
    fitStanding(check) !== "rejected" && interactionOf(best.potential) !== "none";
}

/** The distances over which the curves leave a random pattern's band, in each direction, the shortest first. */
export function departureRanges(
  { againstChance }: PotentialOutcome,
): { direction: string; from: number; to: number }[] {
  const all = againstChance?.departures ?? [];
  // A regular pattern's G can cross its band again as it nears 1, at distances where L still shows the regularity.
  const isCrossing = ({ statistic, direction, from, to }: Departure) =>
    statistic === "G" &&
    all.some((other) =>
      other.statistic === "L" && other.direction !== direction && other.from <= to && from <= other.to
    );
  return [...Map.groupBy(all.filter((departure) => !isCrossing(departure)), ({ direction }) => direction)].map((
    [direction, departures],
  ) => ({
    direction,
    from: Math.min(...departures.map(({ from }) => from)),
    to: Math.max(...departures.map(({ to }) => to)),
  })).sort((a, b) => a.from - b.from);
}

/** Random patterns often give the best potential an AIC of a few units below zero, and seldom one below this. */
export const CHANCE_AIC = -12;
