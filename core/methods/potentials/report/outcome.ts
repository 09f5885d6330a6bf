import type { Pattern } from "../../../data/types.ts";
import type { Assessment } from "../fit/assess.ts";
import type { Tests } from "../fit/compare.ts";
import type { Fit } from "../fit/fit-candidate.ts";
import type { Study } from "../fit/study.ts";

/** Everything that `fit-potential` found, before it is put into words and tables. The assessment is of `best`. */
export interface Outcome extends Assessment {
  pattern: Pattern;
  study: Study;
  fits: Fit[];
  /** The potential of lowest AIC. */
  best: Fit;
  /** Whether a comparison preferred Poisson even to that. */
  isPoisson: boolean;
  tests: Tests;
  simulations: number;
}

const LEVEL = 0.05;

/** Whether the test against Poisson rejects. Undefined where there were too few simulations for it to be able to. */
export function significanceOf({ tests: { pValue }, simulations }: Outcome): boolean | undefined {
  return simulations + 1 >= 1 / LEVEL ? pValue! <= LEVEL : undefined;
}

/** AIC alone prefers a potential on most random patterns, so the test must not speak against it either. */
export function beatsPoisson(outcome: Outcome): boolean {
  return outcome.best.aic < 0 && significanceOf(outcome) !== false;
}
