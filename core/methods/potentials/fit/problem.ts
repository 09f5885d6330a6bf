import type { Section } from "../../../results/section.ts";
import type { Potential } from "../model/potential.ts";
import type { EnergyTrace } from "./chains.ts";
import type { FitSetting } from "./fit-setting.ts";
import type { LikelihoodProfile } from "./profile.ts";
import type { PairTables } from "./virial.ts";

/** What every stage of a fit works from. */
export interface PotentialProblem {
  setting: FitSetting;
  coordinates: Float64Array;
  pairs: PairTables;
  /** Multiplies the length of every Monte Carlo run. */
  effort: number;
  show: PotentialPreviews;
}

export interface PotentialSpread {
  draws?: Potential[];
  /** Drawn only for want of `draws`. */
  refits?: { potential: Potential }[];
}

/** What to show of work that is still going on. */
export interface PotentialPreviews {
  /** A Monte Carlo fit's profiles so far, the latest last. */
  profiles(profiles: LikelihoodProfile[]): Section;
  band(potential: Potential, spread: PotentialSpread): Section;
  energies(trace: EnergyTrace): Section;
}
