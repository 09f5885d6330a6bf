import { gaussLegendre } from "../../../numeric/quadrature.ts";
import type { Context } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { settlingSweeps } from "../model/equilibrium.ts";
import { MetropolisChain } from "../model/metropolis.ts";
import type { Potential } from "../model/potential.ts";
import { type GibbsSetting, withCount } from "../model/setting.ts";
import { type ChainPlan, splitPlan, warmPlan } from "./chains.ts";
import { integrateChains, type PartitionEstimate, type PartitionOptions } from "./partition-estimate.ts";

const NODES = 8;

/** Counts k and weights such that Σ weight × g(k) is g(1) + … + g(last), for any smooth g. */
export function summationRule(last: number): { count: number; weight: number }[] {
  if (last <= 2 * NODES) return Array.from({ length: last }, (_, i) => ({ count: i + 1, weight: 1 }));
  const counts = Array.from(gaussLegendre(NODES).nodes, (node) => Math.round(0.5 + last * node));
  return counts.map((count) => {
    // The nodes were rounded, so each weight is the sum of its Lagrange polynomial.
    const others = counts.filter((other) => other !== count);
    let weight = 0;
    for (let k = 1; k <= last; k++) weight += others.reduce((product, at) => product * (k - at) / (count - at), 1);
    return { count, weight };
  });
}

interface InsertionInput {
  setting: GibbsSetting;
  plans: (ChainPlan & { count: number })[];
}

/** Each task gives a chain's readings of the mean of exp(−energy) for one more point. */
const sampleInsertions = defineTask("potential-insertion", ({ setting, plans }: InsertionInput) => (random, index) => {
  const { potential, count, start, burnIn, samples, thinning } = plans[index];
  const chain = new MetropolisChain(potential, withCount(setting, count));
  chain.start(random, start);
  chain.burnIn(burnIn, random);
  return Float64Array.from({ length: samples }, () => {
    chain.run(thinning, random);
    return chain.insertionWeight(count + 32, random);
  });
});

/**
 * log(Z / |V|^N) by Widom's particle insertion: Z for k + 1 points is Z for k, times |V|, times the mean of
 * exp(−energy) for a further uniform point.
 */
export function logPartitionByInsertion(
  potential: Potential,
  setting: GibbsSetting,
  options: PartitionOptions,
  context: Context,
): Promise<PartitionEstimate> {
  const rule = summationRule(setting.count - 1);
  const plans = (total: number) =>
    rule.map(({ count, weight }) => {
      const part = withCount(setting, count), samples = Math.max(20, total * weight / (setting.count - 1));
      // Some of the points of a pattern at equilibrium are not at equilibrium by themselves.
      const plan = { ...warmPlan(potential, part, options.start, samples), burnIn: settlingSweeps(potential, part) };
      return splitPlan(plan, part, 1).map((piece) => ({ ...piece, count }));
    });
  const term = (mean: number, node: number) => [rule[node].weight * Math.log(mean), rule[node].weight / mean];
  return integrateChains({ task: sampleInsertions, plans, term }, potential, setting, options, context);
}
