import type { Context, MapOptions } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { type Draw, equilibriumSampler } from "../model/equilibrium.ts";
import type { Fit } from "./fit-candidate.ts";
import { climbOptions, reweightedLikelihood } from "./likelihood.ts";
import { pairTabulator } from "./pair-table.ts";
import { type Candidate, ParameterSpace } from "./parameter-space.ts";
import type { Potential } from "../model/potential.ts";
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
