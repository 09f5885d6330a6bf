import { quantile } from "../../../numeric/summaries.ts";
import type { Context, MapOptions } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { type EquilibriumDraw, equilibriumSampler } from "../model/equilibrium.ts";
import { families } from "../model/families.ts";
import { parametersOf, type Potential, type PotentialCandidate, reachOf } from "../model/potential.ts";
import type { PotentialFit } from "./fit-candidate.ts";
import type { FitSetting } from "./fit-setting.ts";
import { climbOptions, reweightedLikelihood } from "./likelihood.ts";
import { pairTabulator } from "./pair-table.ts";
import { MAX_SEARCHED_ALPHA, ParameterSpace } from "./parameter-space.ts";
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
  return ({ coordinates }) => {
    const likelihood = reweightedLikelihood(tabulate(coordinates), pool, setting), options = climbOptions(setting, 0.1);
    const best = space.climb(likelihood, potential, { ...options, step: 2 * options.step }).potential;
    const isSound = space.around(best, 2 * options.tolerance).every((near) => likelihood(near) > -Infinity);
    return { potential: best, isSound };
  };
}

const refitSimulated = defineTask("potential-bootstrap", (input: BootstrapInput) => {
  const sample = equilibriumSampler(input.potential, input.setting), refit = refitter(input);
  return (random): PotentialRefit => {
    const draw = sample(random), { potential, isSound } = refit(draw);
    return { potential, isSound: isSound && draw.state === "settled" };
  };
});

/** Simulates from the fit, and estimates again by the same likelihood. */
export function bootstrap(
  { candidate, potential }: PotentialFit,
  { setting, pool, count }: { setting: FitSetting; pool?: SamplePool; count: number },
  preview: MapOptions<PotentialRefit>["preview"],
  context: Context,
): Promise<PotentialRefit[]> {
  const stage = "Refitting simulated patterns";
  return context.map(refitSimulated, { setting, candidate, potential, pool }, count, { stage, preview });
}

export type Quantity = "alpha" | "beta" | "sigma" | "reach";

export function quantityOf(potential: Potential, quantity: Quantity): number {
  return quantity === "reach" ? reachOf(potential) : parametersOf(potential)[quantity]!;
}

/**
 * Spans the refits' central 95% and its mirror image about the estimate, which is the basic bootstrap interval. The
 * first alone carries the estimator's bias twice over, and the second alone fails near a bound.
 */
function span(estimate: Potential, refits: Potential[], quantity: Quantity): [number, number] {
  const values = refits.map((refit) => quantityOf(refit, quantity)), count = values.length;
  // The k-th of n values leaves k/(n + 1) below it, which the usual quantile does not allow for.
  const tail = Math.max(0, (0.025 * (count + 1) - 1) / Math.max(1, count - 1));
  const ends = [tail, 1 - tail].map((probability) => quantile(values, probability));
  const centre = quantityOf(estimate, quantity);
  const mirrored = ends.map((end) => quantity === "alpha" ? 2 * centre - end : end > 0 ? centre ** 2 / end : centre);
  return [Math.min(...ends, ...mirrored), Math.max(...ends, ...mirrored)];
}

/** A 95% interval from refits of simulated patterns. An end that the data do not bound is infinite, or 0 for σ. */
export function intervalOf(
  { potential: estimate, candidate: { fixed } }: Pick<PotentialFit, "potential" | "candidate">,
  refits: Potential[],
  quantity: Quantity,
): [number, number] {
  const [lower, upper] = span(estimate, refits, quantity);
  if (!families[estimate.family].hasHardCore) return [Math.max(0, lower), upper];
  // As α falls and σ with it, the potential tends to a plain sixth power, so nothing tells large values apart.
  const isOpen = fixed.alpha === undefined && span(estimate, refits, "alpha")[0] < -0.99 * MAX_SEARCHED_ALPHA;
  return isOpen && quantity !== "reach" ? [quantity === "alpha" ? -Infinity : 0, upper] : [lower, upper];
}
