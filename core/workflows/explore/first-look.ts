import { fitCluster } from "../../methods/clusters/analyses/fit-cluster.ts";
import { fitPotential } from "../../methods/potentials/analyses/fit-potential.ts";
import type { Data } from "../../data/types.ts";
import { prepareStep, type Step, withWarning } from "../steps.ts";

// A first look should not take hours, so large patterns get lighter settings than each analysis has alone.

const FEWEST_CHECKS = 39;
/** Up to this many points, every potential is fitted. */
const FULL_COMPARISON = 300;

/** A large pattern that departs from chance does so by a wide margin. Undefined leaves the test its own default. */
export function affordableSimulations(count: number, alpha: number): number | undefined {
  const needed = Math.ceil(2 / alpha - 1e-9) - 1;
  return count <= 5000 && needed <= 999 ? undefined : Math.max(needed, count <= 50_000 ? 199 : 99);
}

/** Left to itself the fit skips its check along with its refits, where those would take too long. Explore keeps it. */
export function planClusterFit(data: Data, bootstrap?: number): Step {
  const usual = prepareStep(fitCluster, data, { bootstrap });
  if (bootstrap !== undefined || usual.cost.simulations > 0) return usual;
  return withWarning(
    prepareStep(fitCluster, data, { bootstrap: 0, simulations: FEWEST_CHECKS }),
    "There are so many pairs that no intervals were sought. To have them, set bootstrap, or run fit-cluster with a " +
      "shorter range.",
  );
}

/** The sampling behind the full likelihood costs in proportion to the points, for each of five potentials. */
export function planPotentialFit(data: Data, count: number, bootstrap?: number): Step {
  if (count <= FULL_COMPARISON) return prepareStep(fitPotential, data, { bootstrap });
  return withWarning(
    prepareStep(fitPotential, data, { bootstrap: bootstrap ?? FEWEST_CHECKS, fixed: { alpha: 0 } }),
    "To save time on so many points, only the purely repulsive potentials were compared. " +
      "Run fit-potential for the full comparison.",
  );
}
