import type { Pattern } from "../../../data/types.ts";
import type { Assessment } from "../fit/assess.ts";
import type { PotentialTests } from "../fit/compare.ts";
import type { PotentialFit } from "../fit/fit-candidate.ts";
import type { FitSetting } from "../fit/fit-setting.ts";

/** Everything that `fit-potential` found, before it is put into words and tables. The assessment is of `best`. */
export interface PotentialOutcome extends Assessment {
  pattern: Pattern;
  setting: FitSetting;
  fits: PotentialFit[];
  /** The potential of lowest AIC. */
  best: PotentialFit;
  /** Whether a comparison preferred Poisson even to that. */
  isPoisson: boolean;
  tests: PotentialTests;
  simulations: number;
}

const LEVEL = 0.05;

/** Whether the test against Poisson rejects. Undefined where there were too few simulations for it to be able to. */
export function significanceOf({ tests: { pValue }, simulations }: PotentialOutcome): boolean | undefined {
  return simulations + 1 >= 1 / LEVEL ? pValue! <= LEVEL : undefined;
}

/** AIC alone prefers a potential on most random patterns, so the test must not speak against it either. */
export function isInteractionFound(outcome: PotentialOutcome): boolean {
  return outcome.best.aic < 0 && significanceOf(outcome) !== false;
}
