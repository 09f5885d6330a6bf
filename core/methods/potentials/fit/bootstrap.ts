import type { Context, MapOptions } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { type EquilibriumDraw, equilibriumSampler } from "../model/equilibrium.ts";
import type { Potential, PotentialCandidate } from "../model/potential.ts";
import type { PotentialFit } from "./fit-candidate.ts";
import type { FitSetting } from "./fit-setting.ts";
import { climbOptions, reweightedLikelihood, tabulatedPartition } from "./likelihood.ts";
import { pairTabulator } from "./pair-table.ts";
import { ParameterSpace } from "./parameter-space.ts";
import type { SamplePool } from "./sample-pool.ts";
import { chooseMaximum, VirialSearch } from "./virial-search.ts";
import { coarseGrid } from "./virial.ts";

export interface PotentialRefit {
  potential: Potential;
  /** Whether its pattern reached equilibrium, and its refit a maximum. */
  isSound: boolean;
}

interface BootstrapInput {
  setting: FitSetting;
  candidate: PotentialCandidate;
  potential: Potential;
  /** For the full likelihood. Z does not depend on the data, so one pool serves every refit. */
  pool?: SamplePool;
  /** A pattern at equilibrium, which spares each draw most of its run. */
  start?: Float64Array;
}

function refitter({ setting, candidate, potential, pool }: BootstrapInput): (draw: EquilibriumDraw) => PotentialRefit {
  if (!pool) {
    const search = new VirialSearch(candidate, setting), tabulate = pairTabulator(setting, coarseGrid(setting));
    return ({ coordinates }) => {
      const best = chooseMaximum(search.maxima(tabulate(coordinates)), candidate);
      return { potential: best.potential, isSound: best.limit !== "reach" };
    };
  }
  const space = new ParameterSpace(candidate, setting), tabulate = pairTabulator(setting, pool.grid);
  const partition = tabulatedPartition(pool, space);
  return ({ coordinates }) => {
    const likelihood = reweightedLikelihood(tabulate(coordinates), pool, setting, partition),
      options = climbOptions(setting, 0.1);
    const best = space.climb(likelihood, potential, { ...options, step: 2 * options.step }).potential;
    const isSound = space.around(best, 2 * options.tolerance).every((near) => likelihood(near) > -Infinity);
    return { potential: best, isSound };
  };
}

const refitSimulated = defineTask("potential-bootstrap", (input: BootstrapInput) => {
  const sample = equilibriumSampler(input.potential, input.setting, input.start), refit = refitter(input);
  return (random): PotentialRefit => {
    const draw = sample(random), { potential, isSound } = refit(draw);
    return { potential, isSound: isSound && draw.state === "settled" };
  };
});

/** Simulates from the fit, and estimates again by the same likelihood. */
export function bootstrap(
  { candidate, potential, monteCarlo }: PotentialFit,
  { setting, pool, count }: { setting: FitSetting; pool?: SamplePool; count: number },
  preview: MapOptions<PotentialRefit>["preview"],
  context: Context,
): Promise<PotentialRefit[]> {
  const stage = "Refitting simulated patterns";
  return context.map(refitSimulated, { setting, candidate, potential, pool, start: monteCarlo?.state }, count, {
    stage,
    preview,
  });
}
