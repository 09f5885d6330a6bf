import { gaussLegendre } from "../../../numeric/quadrature.ts";
import { dot } from "../../../numeric/summaries.ts";
import type { Context } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { familyOf, resolutionOf } from "../model/families.ts";
import { cutoffOf, type Potential } from "../model/potential.ts";
import type { GibbsSetting } from "../model/setting.ts";
import { type ChainPlan, sampleChain, splitPlan, warmPlan } from "./chains.ts";
import { type DistanceGrid, nodeEnergies } from "./pair-table.ts";
import { integrateChains, type PartitionEstimate, type PartitionOptions } from "./partition-estimate.ts";

const NODES = 8;

/** ∂Φ/∂log(length) at a grid's nodes. */
function nodeSlopes(potential: Potential, grid: DistanceGrid, count: number): Float64Array {
  const step = 1e-5;
  const [shorter, longer] = [-step, step].map((change) =>
    nodeEnergies({ ...potential, length: potential.length * Math.exp(change) }, grid, count)
  );
  return longer.map((energy, node) => (energy - shorter[node]) / (2 * step));
}

/** Each task gives a chain's readings of ∂U/∂log(length). */
const sampleSlopes = defineTask(
  "potential-path",
  ({ setting, plans }: { setting: GibbsSetting; plans: ChainPlan[] }) => (random, index) => {
    const plan = plans[index], { potential } = plan;
    const range = Math.min(setting.diameter, Math.max(cutoffOf(potential), potential.length));
    const grid = { range, step: resolutionOf(familyOf(potential), potential.shape) / 5 };
    let slopes: Float64Array = new Float64Array(0);
    const { readings } = sampleChain(plan, setting, grid, random, ({ weights }) => {
      if (slopes.length < weights.length) slopes = nodeSlopes(potential, grid, 2 * weights.length);
      return dot(weights, slopes);
    });
    return Float64Array.from(readings);
  },
);

/**
 * log(Z / |V|^N) by path sampling. The path shrinks the potential's length by a factor u from 1 to 0, where the points
 * are Poisson, so log Z = −∫ E[∂U/∂log u] du/u. Scaling its strength instead would diverge at a core.
 */
export function logPartitionByPath(
  potential: Potential,
  setting: GibbsSetting,
  options: PartitionOptions,
  context: Context,
): Promise<PartitionEstimate> {
  const { nodes, weights } = gaussLegendre(NODES);
  const plans = (total: number) =>
    Array.from(nodes, (share, node) => {
      const shrunk = { ...potential, length: share * potential.length };
      return splitPlan(warmPlan(shrunk, setting, options.start, Math.max(20, total * weights[node])), setting, 1);
    });
  const term = (mean: number, node: number) => [-mean * weights[node] / nodes[node], weights[node] / nodes[node]];
  return integrateChains({ task: sampleSlopes, plans, term }, potential, setting, options, context);
}
