import type { Random } from "../../../numeric/random.ts";
import { unitBallVolume } from "../../../numeric/special.ts";
import { defineTask } from "../../../tasks/task.ts";
import { hasClumped } from "../model/collapse.ts";
import { settlingSweeps } from "../model/equilibrium.ts";
import { MetropolisChain } from "../model/metropolis.ts";
import { cutoffOf, type Potential } from "../model/potential.ts";
import type { GibbsSetting } from "../model/setting.ts";
import { type DistanceGrid, type PairTable, pairTabulator, totalEnergy } from "./pair-table.ts";

/** One run of the sampler. Plain data. */
export interface ChainPlan {
  potential: Potential;
  /** Uniform points when left out. */
  start?: Float64Array;
  burnIn: number;
  samples: number;
  /** Sweeps from one sample to the next. */
  thinning: number;
}

export interface ChainRun {
  tables: PairTable[];
  energies: Float64Array;
  acceptance: number;
  hasClumped: boolean;
  end: Float64Array;
}

/** The energies of chains at one potential. The first half of the chains start from the data, the rest from uniform points. */
export interface EnergyTrace {
  energies: Float64Array[];
  thinning: number;
  observedEnergy: number;
}

/** Work is counted in Metropolis steps of a sparse pattern. A task should take about this many. */
export const TASK_WORK = 2e6;

export function sweepWork(potential: Potential, { count, dimension, spacing }: GibbsSetting): number {
  const neighbours = unitBallVolume(dimension) * (cutoffOf(potential, 1e-4) / spacing) ** dimension;
  return (count + 10) * (1 + Math.min(count, 2 * neighbours) / 12);
}

/** For a chain that starts near equilibrium, as it does from the data or from another chain's end. */
export function warmPlan(potential: Potential, setting: GibbsSetting, start: Float64Array, samples: number): ChainPlan {
  const settling = settlingSweeps(potential, setting);
  return { potential, start, burnIn: Math.ceil(10 + settling / 8), samples, thinning: Math.ceil(settling / 80) };
}

/** The number of samples that so much work buys, kept within limits. */
export function affordable(
  work: number,
  potential: Potential,
  setting: GibbsSetting,
  least: number,
  most: number,
): number {
  const each = sweepWork(potential, setting) * (Math.ceil(settlingSweeps(potential, setting) / 80) + 0.5);
  return Math.ceil(Math.max(least, Math.min(most, work / each)));
}

/** The share of a run's least length that is kept at a low effort. The least is what a large pattern gets. */
export function leanness(effort: number): number {
  return Math.min(1, Math.max(0.4, effort));
}

/** Splits a plan into at least `least` chains, and into more where that keeps tasks short and costs little burn-in. */
export function splitPlan(plan: ChainPlan, setting: GibbsSetting, least: number): ChainPlan[] {
  const sweeps = Math.max(TASK_WORK / sweepWork(plan.potential, setting), 4 * plan.burnIn);
  const count = Math.max(least, Math.round(plan.samples * plan.thinning / sweeps));
  return new Array(count).fill({ ...plan, samples: Math.ceil(plan.samples / count) });
}

/** Follows a plan, and hands each sample's pairs to `read`. */
export function sampleChain<Sampled>(
  { potential, start, burnIn, samples, thinning }: ChainPlan,
  setting: GibbsSetting,
  grid: DistanceGrid,
  random: Random,
  read: (table: PairTable) => Sampled,
): { readings: Sampled[]; acceptance: number; end: Float64Array } {
  const chain = new MetropolisChain(potential, setting), tabulate = pairTabulator(setting, grid);
  const end = new Float64Array(setting.count * setting.dimension);
  let acceptance = 0;
  chain.start(random, start);
  chain.burnIn(burnIn, random);
  const readings = Array.from({ length: samples }, () => {
    acceptance += chain.run(thinning, random) / samples;
    return read(tabulate(chain.coordinates(end)));
  });
  return { readings, acceptance, end };
}

export interface ChainsInput {
  setting: GibbsSetting;
  grid: DistanceGrid;
  plans: ChainPlan[];
}

export const runChains = defineTask<ChainsInput, ChainRun>(
  "potential-chains",
  ({ setting, grid, plans }) => (random, index) => {
    const plan = plans[index], { potential } = plan;
    const { readings: tables, acceptance, end } = sampleChain(plan, setting, grid, random, (table) => table);
    const energies = Float64Array.from(tables, (table) => totalEnergy(table, potential, grid));
    return { tables, energies, acceptance, hasClumped: hasClumped(potential, setting, energies.at(-1)!), end };
  },
);
