import type { MapOptions } from "../../../tasks/context.ts";
import type { Potential } from "../model/potential.ts";
import type { GibbsSetting } from "../model/setting.ts";
import { affordable } from "./chains.ts";

/** At an effort of 1: the standard error that is aimed at, and the most work that is spent on it. */
const WANTED_ERROR = 0.025, MAX_WORK = 2e7;

export interface PartitionEstimate {
  value: number;
  error: number;
}

export interface PartitionOptions {
  effort: number;
  /** A pattern that is about at equilibrium under the potential. */
  start: Float64Array;
  preview?: MapOptions<unknown>["preview"];
}

/** Runs a pilot, and then as many more samples as its error calls for. `sample` adds to what it already has. */
export async function sharpen(
  potential: Potential,
  setting: GibbsSetting,
  effort: number,
  sample: (samples: number, stage: string) => Promise<PartitionEstimate>,
): Promise<PartitionEstimate> {
  // Most samples are of a pattern less crowded than the one in question.
  const typical = { ...potential, length: 0.7 * potential.length };
  const most = affordable(MAX_WORK * effort, typical, setting, 600, 2e5 * effort), first = Math.min(most, 4000);
  const pilot = await sample(first, "Estimating the partition function");
  const more = Math.min(most, first * effort * (pilot.error / WANTED_ERROR) ** 2) - first;
  return more < first / 4 ? pilot : await sample(more, "Sharpening the partition function");
}
