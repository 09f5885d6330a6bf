import { createWindow } from "../../../geometry/window.ts";
import { evenSteps, logSteps, mean, quantile, standardDeviation } from "../../../numeric/summaries.ts";
import type { ModelSpec } from "../../../simulation/model.ts";
import type { Context } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import type { ClusterQuantities } from "./fit-models.ts";
import { type ClusterPlan, plannedSampler } from "./fit-pattern.ts";
import { logOdds, type NeighbourDistances, neighbourDistances, shareOfOdds } from "./neighbour-likelihood.ts";

const BINS = 32;

/** For each bin of distance up to its edge: the neighbours met in it, and then the squared distance searched in it. */
function lifeTable({ seen, censored }: NeighbourDistances, edges: Float64Array): Float64Array {
  const table = new Float64Array(2 * BINS);
  const add = (r: number, met: number): void => {
    for (let bin = 0, start = 0; bin < BINS && start < r; start = edges[bin++]) {
      table[BINS + bin] += Math.min(r, edges[bin]) ** 2 - start * start;
      if (r <= edges[bin]) table[bin] += met;
    }
  };
  for (const r of seen) add(r, 1);
  for (const r of censored) add(r, 0);
  return table;
}

const simulateLifeTable = defineTask(
  "cluster-neighbours",
  ({ plan, specs, edges }: { plan: ClusterPlan; specs: ModelSpec[]; edges: Float64Array }) => {
    const setting = { range: plan.range, periodic: plan.periodic, window: createWindow(plan.shape) },
      samplers = specs.map((spec) => plannedSampler(plan, spec));
    return (random, index) => {
      return lifeTable(neighbourDistances(samplers[index % specs.length](random), setting), edges);
    };
  },
);

/** The likelihood of the observed table under the rates of the simulated ones. */
function likelihoodUnder(observed: Float64Array, simulated: Float64Array[]): number {
  const pooled = (at: number) => simulated.reduce((total, table) => total + table[at], 0);
  let total = 0, rate = observed[0] / observed[BINS];
  for (let bin = 0; bin < BINS; bin++) {
    // Half a neighbour at the last bin's rate keeps a bin that no simulation reached from ruling the data out.
    rate = (pooled(bin) + 0.5) / (pooled(BINS + bin) + 0.5 / rate);
    total += observed[bin] * Math.log(rate) - rate * observed[BINS + bin];
  }
  return total;
}

/**
 * The paper's route: the density of nearest-neighbour distances is estimated from simulated patterns. Returns the
 * function that gives each model's log-likelihood from the simulations that `keep` chooses.
 */
export async function simulatedNeighbourLikelihoods(
  distances: NeighbourDistances,
  { plan, specs, simulations }: { plan: ClusterPlan; specs: ModelSpec[]; simulations: number },
  context: Context,
): Promise<(keep?: (simulation: number) => boolean) => number[]> {
  const longest = [...distances.seen, ...distances.censored].reduce((most, r) => Math.max(most, r));
  // The margin keeps the last bit of a distance, and so the unit, from deciding its bin.
  const edges = logSteps(quantile(distances.seen, 0.03), longest, BINS).map((edge) => edge * (1 + 1e-9));
  const observed = lifeTable(distances, edges);
  const constant = distances.seen.reduce((total, r) => total + Math.log(2 * r), 0);
  const tables = await context.map(simulateLifeTable, { plan, specs, edges }, specs.length * simulations, {
    stage: "Simulating nearest-neighbour distances",
  });
  return (keep = () => true) =>
    specs.map((_, model) => {
      const own = tables.filter((_, index) => index % specs.length === model && keep(Math.floor(index / specs.length)));
      return constant + likelihoodUnder(observed, own);
    });
}

export const SIMULATED_SHARES = evenSteps(0.025, 0.975, 39);
const JACKKNIFE_GROUPS = 10;

/** The top of the least-squares parabola, in log odds, through the seven values about the highest. */
function smoothedMaximum(likelihoods: number[]): number {
  const highest = likelihoods.indexOf(Math.max(...likelihoods)), first = Math.max(0, highest - 3);
  const y = likelihoods.slice(first, highest + 4), odds = y.map((_, i) => logOdds(SIMULATED_SHARES[first + i]));
  const centre = mean(odds), x = odds.map((value) => value - centre);
  const along = (values: number[], basis: number[]) =>
    mean(values.map((value, i) => value * basis[i])) / mean(basis.map((value) => value * value));
  const squares = x.map((value) => value * value), tilt = along(squares, x), level = mean(squares);
  const curvature = along(y, squares.map((square, i) => square - tilt * x[i] - level));
  const top = centre + (tilt - along(y, x) / curvature) / 2;
  return curvature < 0 && top > odds[0] && top < odds.at(-1)! ? shareOfOdds(top) : SIMULATED_SHARES[highest];
}

export interface SimulatedShare {
  a: number;
  /** The Monte Carlo standard error of `a`. */
  error: number;
  atLimit: boolean;
  /** At each of `SIMULATED_SHARES`. */
  likelihoods: number[];
}

export async function simulatedShare(
  distances: NeighbourDistances,
  { plan, palm, simulations }: { plan: ClusterPlan; palm: ClusterQuantities; simulations: number },
  context: Context,
): Promise<SimulatedShare> {
  const specs = Array.from(SIMULATED_SHARES, (a) => ({ name: "two-thomas", ...palm, a }));
  const likelihoodsOf = await simulatedNeighbourLikelihoods(distances, { plan, specs, simulations }, context);
  const likelihoods = likelihoodsOf(), a = smoothedMaximum(likelihoods);
  const withoutEachGroup = Array.from(
    { length: JACKKNIFE_GROUPS },
    (_, group) => smoothedMaximum(likelihoodsOf((simulation) => simulation % JACKKNIFE_GROUPS !== group)),
  );
  const error = standardDeviation(withoutEachGroup) * (JACKKNIFE_GROUPS - 1) / Math.sqrt(JACKKNIFE_GROUPS);
  return { a, error, atLimit: a <= SIMULATED_SHARES[0] || a >= SIMULATED_SHARES.at(-1)!, likelihoods };
}
