import type { Pattern } from "../../data/types.ts";
import type { Assessment } from "../../potentials/assess.ts";
import type { Tests } from "../../potentials/compare.ts";
import type { Fit } from "../../potentials/fit-candidate.ts";
import type { Study } from "../../potentials/study.ts";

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
