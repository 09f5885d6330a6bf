import type { Section } from "../../../results/section.ts";
import type { Context, MapOptions } from "../../../tasks/context.ts";
import { clusterIntegral } from "../model/cluster-integral.ts";
import { familyOf } from "../model/families.ts";
import { cutoffOf, type Potential, sizeOf } from "../model/potential.ts";
import { type GibbsSetting, neighbourhoodRadius } from "../model/setting.ts";
import { affordable, leanness, runChains, splitPlan, warmPlan } from "./chains.ts";
import { candidateResolution } from "./fit-setting.ts";
import { logPartitionByInsertion } from "./insertion.ts";
import { climbOptions, extrapolatedLikelihood, type LikelihoodSource, reweightedLikelihood } from "./likelihood.ts";
import { type DistanceGrid, pairTabulator, totalEnergy } from "./pair-table.ts";
import { freeCount, type ParameterSpace, type PotentialEstimate, type PotentialLikelihood } from "./parameter-space.ts";
import type { PartitionEstimate, PartitionOptions } from "./partition-estimate.ts";
import { logPartitionByPath } from "./path-sampling.ts";
import type { PotentialProblem } from "./problem.ts";
import { type LikelihoodProfile, profileOf } from "./profile.ts";
import { addSamples, emptyPool, reweight, type SamplePool } from "./sample-pool.ts";
import { fineGrid } from "./virial.ts";

export interface MonteCarloFit extends PotentialEstimate {
  /** The standard error of the log-likelihood. */
  error: number;
  method: PartitionMethod;
  isConverged: boolean;
  source: Required<LikelihoodSource>;
  /** A pattern at equilibrium near the estimate. */
  state: Float64Array;
}

const MAX_SEARCHES = 16, MAX_REFINEMENTS = 5;

type PartitionMethod = "particle insertion" | "path sampling";

/** Where N a / |V| is above these, a further point too seldom finds room. */
const MAX_PACKING = { hardCore: 2.3, soft: 5 };

/** log(Z / |V|^N). Insertion has by far the smaller error for its work, until the points are tightly packed. */
async function logPartition(
  potential: Potential,
  setting: GibbsSetting,
  options: PartitionOptions,
  context: Context,
): Promise<PartitionEstimate & { method: PartitionMethod }> {
  const { hasHardCore, size, well } = familyOf(potential);
  // A well lowers a without making any room.
  const core = hasHardCore && well(potential.shape)
    ? { ...potential, shape: 0, length: potential.length * size(potential.shape) }
    : potential;
  const packing = setting.count * clusterIntegral(core, setting.dimension) / setting.volume;
  return packing > (hasHardCore ? MAX_PACKING.hardCore : MAX_PACKING.soft)
    ? { ...await logPartitionByPath(potential, setting, options, context), method: "path sampling" }
    : { ...await logPartitionByInsertion(potential, setting, options, context), method: "particle insertion" };
}

class Clumped extends Error {}

/** One candidate's search for the maximum of the full likelihood. */
class MonteCarloSearch {
  #state: Float64Array;
  #preview: MapOptions<unknown>["preview"];
  readonly #profiles: LikelihoodProfile[] = [];

  constructor(
    private readonly space: ParameterSpace,
    private readonly problem: PotentialProblem,
    private readonly context: Context,
  ) {
    this.#state = problem.coordinates;
  }

  async fit(start: Potential): Promise<MonteCarloFit> {
    const { setting, pairs, effort } = this.problem, isFree = freeCount(this.space.candidate) > 0;
    const { potential, isConverged, source } = await this.#refine(isFree ? await this.#approach(start) : start);
    const options = { effort, start: this.#state, preview: this.#preview };
    const { value, error, method } = await logPartition(potential, setting, options, this.context);
    const logLikelihood = -totalEnergy(pairs.fine, potential, fineGrid(setting)) - value;
    return { potential, logLikelihood, error, method, isConverged, source, state: this.#state };
  }

  /** Long steps on few samples. Reweighting alone would need more rounds the more points there are. */
  async #approach(potential: Potential): Promise<Potential> {
    const { space } = this, { setting, coordinates, effort } = this.problem, lean = leanness(effort);
    let trust = 1, lastMove: number[] = [];
    for (let round = 1; round <= MAX_SEARCHES; round++) {
      const empty = emptyPool(this.#gridFor(potential)), table = pairTabulator(setting, empty.grid)(coordinates);
      const samples = affordable(1e6 * lean ** 2, potential, setting, 60 * lean, 400 * lean);
      const pool = await this.#sample(empty, potential, samples, `Searching, round ${round}`);
      const objective = extrapolatedLikelihood(table, pool, space, trust), from = space.positionOf(potential);
      const peak = space.climb(objective, potential, climbOptions(setting, 0.02));
      const logLikelihoodRatio = peak.logLikelihood - objective(potential);
      const move = space.positionOf(peak.potential).map((value, axis) => value - from[axis]);
      this.#show(objective, peak);
      potential = peak.potential;
      if (!(logLikelihoodRatio > 0.2 / lean)) break;
      if (move.reduce((dot, part, axis) => dot + part * lastMove[axis], 0) < 0) trust /= 2;
      lastMove = move;
    }
    return potential;
  }

  /** Maximises by reweighting, and samples again at the maximum until that is among the potentials sampled. */
  async #refine(potential: Potential): Promise<Pick<MonteCarloFit, "potential" | "isConverged" | "source">> {
    const { space } = this, { setting, coordinates, effort } = this.problem;
    let pool = emptyPool(this.#gridFor(potential)), isConverged = false;
    const table = pairTabulator(setting, pool.grid)(coordinates);
    for (let round = 1; round <= MAX_REFINEMENTS && !isConverged; round++) {
      const samples = affordable(
        4e6 * effort,
        potential,
        setting,
        160 * leanness(effort),
        Math.min(2500 * effort, 25_000),
      );
      pool = await this.#sample(pool, potential, samples, `Sharpening the likelihood, round ${round}`);
      const objective = reweightedLikelihood(table, pool, setting);
      const peak = space.climb(objective, potential, climbOptions(setting, 0.003));
      this.#show(objective, peak);
      potential = peak.potential;
      const isInside = space.around(potential, 0.002).every((near) =>
        !space.allows(near) || objective(near) > -Infinity
      );
      // A fit of low effort is taken from its first round, where the estimate stayed among the samples.
      isConverged = (round > 1 || effort < 1) && isInside && reweight(pool, potential).effectiveSize > samples / 2;
    }
    return { potential, isConverged, source: { table, pool } };
  }

  /** With room for the longer potentials that the samples will be reweighted to. */
  #gridFor(potential: Potential): DistanceGrid {
    const { setting } = this.problem,
      wanted = Math.max(1.2 * cutoffOf(potential, 1e-4), 4 * sizeOf(potential), neighbourhoodRadius(setting, 12));
    return { range: Math.min(setting.diameter, wanted), step: candidateResolution(this.space.candidate) };
  }

  async #sample(pool: SamplePool, potential: Potential, samples: number, stage: string): Promise<SamplePool> {
    const { setting } = this.problem;
    const plans = splitPlan(warmPlan(potential, setting, this.#state, samples), setting, 2);
    const input = { setting, grid: pool.grid, plans };
    const runs = await this.context.map(runChains, input, plans.length, { stage, preview: this.#preview });
    if (runs.some((run) => run.hasClumped)) throw new Clumped();
    this.#state = runs[0].end;
    return addSamples(pool, [{ potential, tables: runs.flatMap((run) => run.tables) }]);
  }

  /** A profile is costly, so it is drawn only once someone is shown it. */
  #show(objective: PotentialLikelihood, peak: PotentialEstimate): void {
    if (freeCount(this.space.candidate) === 0) return;
    let figures: Section | undefined;
    this.#preview = () => {
      if (figures) return figures;
      this.#profiles.push(profileOf(objective, this.space, peak.potential));
      return figures = this.problem.show.profiles(this.#profiles);
    };
  }
}

/** The maximum of the full likelihood uphill from `start`; undefined if the simulated patterns fall into clumps. */
export async function fitByMonteCarlo(
  space: ParameterSpace,
  start: Potential,
  problem: PotentialProblem,
  context: Context,
): Promise<MonteCarloFit | undefined> {
  try {
    return await new MonteCarloSearch(space, problem, context).fit(start);
  } catch (error) {
    if (error instanceof Clumped) return undefined;
    throw error;
  }
}
