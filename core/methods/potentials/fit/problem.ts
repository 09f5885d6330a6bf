import type { DraftTable, Preview } from "../../../results/result.ts";
import type { Profile } from "./profile.ts";
import type { Study } from "./study.ts";
import type { Pairs } from "./virial.ts";

/** What every stage of a fit works from. */
export interface Problem {
  study: Study;
  coordinates: Float64Array;
  pairs: Pairs;
  /** Multiplies the length of every Monte Carlo run. */
  effort: number;
  /** Figures of a Monte Carlo fit's profiles so far, the latest last. */
  showProfiles(profiles: Profile[]): Preview<DraftTable>;
}
