import { createWindow } from "../../../geometry/window.ts";
import { type MonteCarloOutcome, monteCarloPValue, monteCarloTest } from "../../../inference/monte-carlo-test.ts";
import type { Context } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { CROWDING_LIMIT, VIRIAL_LIMITS } from "../model/cluster-integral.ts";
import { equilibriumSampler } from "../model/equilibrium.ts";
import { lengthOf, type Potential, type PotentialCandidate } from "../model/potential.ts";
import { neighbourhoodRadius } from "../model/setting.ts";
import { affordable, runChains, splitPlan, warmPlan } from "./chains.ts";
import type { PotentialFit } from "./fit-candidate.ts";
import { candidateResolution, type FitSetting } from "./fit-setting.ts";
import { climbOptions, extrapolatedLikelihood } from "./likelihood.ts";
import { pairTabulator } from "./pair-table.ts";
import { freeCount, ParameterSpace } from "./parameter-space.ts";
import type { PotentialProblem } from "./problem.ts";
import { addSamples, emptyPool, type SamplePool } from "./sample-pool.ts";
import { chooseMaximum, VirialSearch } from "./virial-search.ts";
import { coarseGrid } from "./virial.ts";

export interface SimulationBudget {
  simulations: number;
  /** How far a borderline test may go on. */
  maxSimulations: number;
}

/** In a comparison, pairs are ranked out to where a point has this many neighbours in the plane. */
const RANKED_NEIGHBOURS = 100;

interface PoissonTest {
  setting: FitSetting;
  candidates: PotentialCandidate[];
}

/**
 * Each candidate's log-likelihood ratio against Poisson, less its free parameters. It is the virial one, maximised
 * on a grid and only where that holds: beyond, chance patterns have high false maxima that would drown a true one.
 */
function poissonStatistics({ setting, candidates }: PoissonTest): (coordinates: Float64Array) => number[] {
  const tabulate = pairTabulator(setting, coarseGrid(setting));
  const searches = candidates.map((candidate) =>
    new VirialSearch(candidate, setting, lengthOf(candidate.fixed) === undefined ? VIRIAL_LIMITS : undefined)
  );
  return (coordinates) => {
    const table = tabulate(coordinates);
    return searches.map((search, i) => Math.max(search.gridMaximum(table), -1e300) - freeCount(candidates[i]));
  };
}

const fitRandomPatterns = defineTask("potential-poisson-test", (test: PoissonTest) => {
  const { window, count, dimension } = test.setting,
    statistics = poissonStatistics(test),
    region = createWindow(window);
  const coordinates = new Float64Array(count * dimension);
  return (random) => {
    region.fillUniform(coordinates, random);
    return statistics(coordinates);
  };
});

/** A p-value for each candidate, and one for the best of them that allows for its having been chosen. */
export async function testAgainstPoisson(
  candidates: PotentialCandidate[],
  { setting, coordinates }: PotentialProblem,
  budget: SimulationBudget,
  context: Context,
): Promise<MonteCarloOutcome<number[]> & { each: number[] }> {
  const near = candidates.length > 1
    ? neighbourhoodRadius(setting, RANKED_NEIGHBOURS * 4 ** (setting.dimension - 2))
    : Infinity;
  const input = { setting: { ...setting, pairRange: Math.min(setting.pairRange, near) }, candidates };
  const each = poissonStatistics(input)(coordinates), statistic = (values: number[]) => Math.max(...values);
  const plan = { task: fitRandomPatterns, input, statistic, observed: statistic(each), ...budget, alpha: 0.05 };
  const outcome = await monteCarloTest({ ...plan, stage: "Testing against random patterns" }, context);
  return { ...outcome, each: each.map((value, i) => monteCarloPValue(value, outcome.outputs.map((row) => row[i]))) };
}

interface NestedTest {
  setting: FitSetting;
  /** The estimate with α = 0, in the family that is under test. */
  potential: Potential;
  /** Samples at that estimate, where the virial likelihood does not hold. */
  pool?: SamplePool;
  start?: Float64Array;
}

/** The log-likelihood ratio from freeing α. */
function nestedStatistic({ setting, potential, pool }: NestedTest): (coordinates: Float64Array) => number {
  const { family, powers } = potential, candidates = [{ alpha: 0 }, {}].map((fixed) => ({ family, fixed, powers }));
  const tabulate = pairTabulator(setting, pool?.grid ?? coarseGrid(setting));
  const searches = candidates.map((candidate) => new VirialSearch(candidate, setting));
  const spaces = candidates.map((candidate) => new ParameterSpace(candidate, setting));
  return (coordinates) => {
    const table = tabulate(coordinates);
    const [held, freed] = pool
      ? spaces.map((space) =>
        space.climb(extrapolatedLikelihood(table, pool, space, 2), potential, climbOptions(setting, 0.1))
      )
      : searches.map((search, i) => chooseMaximum(search.maxima(table), candidates[i]));
    const logLikelihoodRatio = freed.logLikelihood - held.logLikelihood;
    // Less is the optimiser's noise at the bound α = 0.
    return logLikelihoodRatio > 0.005 ? logLikelihoodRatio : 0;
  };
}

const fitRepulsivePatterns = defineTask("potential-nested-test", (test: NestedTest) => {
  const sample = equilibriumSampler(test.potential, test.setting, test.start), statistic = nestedStatistic(test);
  return (random) => statistic(sample(random).coordinates);
});

/** The p-value of α = 0 within a family, from patterns simulated under the repulsive fit. */
export async function testRepulsiveForm(
  repulsive: PotentialFit,
  problem: PotentialProblem,
  simulations: number,
  context: Context,
): Promise<number> {
  const { coordinates } = problem, { potential, monteCarlo, candidate } = repulsive;
  const setting = { ...problem.setting, coarseStep: Math.min(0.05, candidateResolution(candidate)) };
  const stage = "Testing α = 0", test: NestedTest = { setting, potential, start: monteCarlo?.state };
  if (monteCarlo && repulsive.crowding > CROWDING_LIMIT) {
    const { grid } = monteCarlo.source.pool, samples = affordable(2e6, potential, setting, 200, 500);
    const plans = splitPlan(warmPlan(potential, setting, monteCarlo.state, samples), setting, 2);
    const runs = await context.map(runChains, { setting, grid, plans }, plans.length, { stage });
    test.pool = addSamples(emptyPool(grid), [{ potential, tables: runs.flatMap((run) => run.tables) }]);
  }
  const observed = nestedStatistic(test)(coordinates);
  const plan = { task: fitRepulsivePatterns, input: test, statistic: Number, observed, simulations, stage };
  return observed === 0 ? 1 : (await monteCarloTest({ ...plan, alpha: 0.05 }, context)).pValue;
}
