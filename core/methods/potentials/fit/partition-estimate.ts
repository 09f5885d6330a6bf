import { sum } from "../../../numeric/summaries.ts";
import { Context, type MapOptions } from "../../../tasks/context.ts";
import type { Task } from "../../../tasks/task.ts";
import type { Potential } from "../model/potential.ts";
import type { GibbsSetting } from "../model/setting.ts";
import { pooledMean } from "./chain-statistics.ts";
import { affordable, leanness } from "./chains.ts";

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

/** A quadrature over chains' mean readings. */
export interface ChainQuadrature<Plan> {
  task: Task<{ setting: GibbsSetting; plans: Plan[] }, Float64Array>;
  /** For each node: its chains, given the number of samples over all nodes. */
  plans(samples: number): Plan[][];
  /** A node's term of the sum, and its slope in the mean. */
  term(mean: number, node: number): number[];
}

/** Runs a pilot, and then as many more samples as its error calls for. */
export async function integrateChains<Plan>(
  { task, plans, term }: ChainQuadrature<Plan>,
  potential: Potential,
  setting: GibbsSetting,
  { effort, preview }: PartitionOptions,
  context: Context,
): Promise<PartitionEstimate> {
  const chains: Float64Array[][] = [];
  const sample = async (samples: number, stage: string): Promise<PartitionEstimate> => {
    const byNode = plans(samples), all = byNode.flat();
    const outputs = await context.map(task, { setting, plans: all }, all.length, { stage, preview });
    byNode.forEach(({ length }, node) => (chains[node] ??= []).push(...outputs.splice(0, length)));
    const means = chains.map(pooledMean), terms = means.map(({ mean }, node) => term(mean, node));
    const variances = terms.map(([, slope], node) => means[node].variance * slope ** 2);
    return { value: sum(terms.map(([value]) => value)), error: Math.sqrt(sum(variances)) };
  };
  // Most samples are of a pattern less crowded than the one in question.
  const typical = { ...potential, length: 0.7 * potential.length };
  const most = affordable(MAX_WORK * effort, typical, setting, 600 * leanness(effort) ** 1.5, 2e5 * effort),
    first = Math.min(most, 4000);
  const pilot = await sample(first, "Estimating the partition function");
  const more = Math.min(most, first * effort * (pilot.error / WANTED_ERROR) ** 2) - first;
  return more < first / 4 ? pilot : await sample(more, "Sharpening the partition function");
}
