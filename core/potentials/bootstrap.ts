import { quantile } from "../numeric/summaries.ts";
import type { Context, MapOptions } from "../tasks/context.ts";
import { defineTask } from "../tasks/task.ts";
import { type Draw, equilibriumSampler } from "./equilibrium.ts";
import { families } from "./families.ts";
import type { Fit } from "./fit-candidate.ts";
import { climbOptions, reweightedLikelihood } from "./likelihood.ts";
import { pairTabulator } from "./pair-table.ts";
import { type Candidate, ParameterSpace } from "./parameter-space.ts";
import { parametersOf, type Potential, reachOf } from "./potential.ts";
import type { SamplePool } from "./sample-pool.ts";
import type { Study } from "./study.ts";
import { coarseLadder } from "./virial.ts";
import { chooseMaximum, VirialSearch } from "./virial-search.ts";

export interface Replicate {
  potential: Potential;
  /** Whether its pattern reached equilibrium, and its refit a maximum. */
  isSound: boolean;
}

interface BootstrapInput {
  study: Study;
  candidate: Candidate;
  potential: Potential;
  /** For the full likelihood. Z does not depend on the data, so one pool serves every refit. */
  pool?: SamplePool;
}

function refitter({ study, candidate, potential, pool }: BootstrapInput): (draw: Draw) => Replicate {
  if (!pool) {
    const search = new VirialSearch(candidate, study), tabulate = pairTabulator(study, coarseLadder(study));
    return ({ coordinates }) => {
      const best = chooseMaximum(search.maxima(tabulate(coordinates)), candidate);
      return { potential: best.potential, isSound: best.limit !== "reach" };
    };
  }
  const space = new ParameterSpace(candidate, study), tabulate = pairTabulator(study, pool.ladder);
  return ({ coordinates }) => {
    const likelihood = reweightedLikelihood(tabulate(coordinates), pool, study), options = climbOptions(study, 0.1);
    const best = space.climb(likelihood, potential, { ...options, step: 2 * options.step }).potential;
    const isSound = space.around(best, 2 * options.tolerance).every((near) => likelihood(near) > -Infinity);
    return { potential: best, isSound };
  };
}

const refitSimulated = defineTask("potential-bootstrap", (input: BootstrapInput) => {
  const sample = equilibriumSampler(input.potential, input.study), refit = refitter(input);
  return (random): Replicate => {
    const draw = sample(random), { potential, isSound } = refit(draw);
    return { potential, isSound: isSound && draw.state === "settled" };
  };
});

/** Simulates from the fit, and estimates again by the same likelihood. */
export function bootstrap(
  { candidate, potential }: Fit,
  { study, pool, count }: { study: Study; pool?: SamplePool; count: number },
  preview: MapOptions<Replicate>["preview"],
  context: Context,
): Promise<Replicate[]> {
  const stage = "Refitting simulated patterns";
  return context.map(refitSimulated, { study, candidate, potential, pool }, count, { stage, preview });
}

export type Quantity = "alpha" | "beta" | "sigma" | "reach";

export function quantityOf(potential: Potential, quantity: Quantity): number {
  return quantity === "reach" ? reachOf(potential) : parametersOf(potential)[quantity]!;
}

/**
 * A 95% interval: the replicates' percentiles, moved back by twice their median's bias. Plain percentiles would carry
 * the estimator's bias twice over, and the virial estimator has one.
 */
export function intervalOf(estimate: Potential, replicates: Replicate[], quantity: Quantity): [number, number] {
  const values = replicates.map(({ potential }) => quantityOf(potential, quantity)), count = values.length;
  // The k-th of n values leaves k/(n + 1) below it, which the usual quantile does not allow for.
  const tail = Math.max(0, (0.025 * (count + 1) - 1) / Math.max(1, count - 1));
  const [lower, median, upper] = [tail, 0.5, 1 - tail].map((probability) => quantile(values, probability));
  const centre = quantityOf(estimate, quantity), least = families[estimate.family].hasHardCore ? -Infinity : 0;
  const move = (end: number) =>
    quantity === "alpha"
      ? Math.max(least, end - 2 * (median - centre))
      : median > 0
      ? end * (centre / median) ** 2
      : end;
  // At the bound α = 0 the replicates can only err upwards, which is no bias to correct.
  return quantity === "alpha" && centre === least ? [lower, upper] : [move(lower), move(upper)];
}
