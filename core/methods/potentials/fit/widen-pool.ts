import type { Random } from "../../../numeric/random.ts";
import type { Context } from "../../../tasks/context.ts";
import type { Potential } from "../model/potential.ts";
import { affordable, runChains, warmPlan } from "./chains.ts";
import type { PotentialFit } from "./fit-candidate.ts";
import { climbOptions, likelihoodOf, type LikelihoodSource } from "./likelihood.ts";
import type { MonteCarloFit } from "./monte-carlo-fit.ts";
import { ParameterSpace } from "./parameter-space.ts";
import { logPosterior, priorFor } from "./posterior.ts";
import type { PotentialProblem } from "./problem.ts";
import { type LikelihoodProfile, profileOf } from "./profile.ts";
import { randomWalk } from "./random-walk.ts";
import { addSamples } from "./sample-pool.ts";

const MAX_ROUNDS = 6;

/** The pool should reach every potential whose log-likelihood is within this of the highest: at low effort, and at full. */
const DEPTHS = { lean: 4.5, full: 7 };

/** The visited potentials that lie furthest out, in evenly spread directions. */
function outermost(positions: number[][], space: ParameterSpace): Potential[] {
  const potentials = positions.map((at) => space.potentialAt(at)),
    folded = potentials.map((potential) => space.positionOf(potential));
  const widths = folded[0].map((_, axis) =>
    Math.max(...folded.map((at) => at[axis])) - Math.min(...folded.map((at) => at[axis]))
  );
  const directions = widths.length === 1 ? [[-1], [1]] : [[1, 1], [1, -1], [-1, 1], [-1, -1], [0, 1], [0, -1]];
  const furthest = directions.map((direction) => {
    const along = folded.map((at) =>
      at.reduce((total, value, axis) => total + direction[axis] * value / (widths[axis] || 1), 0)
    );
    return along.indexOf(Math.max(...along));
  });
  return [...new Set(furthest)].map((index) => potentials[index]);
}

/** Wanders over the likely potentials, and returns places to sample next; none if it never met the pool's edge. */
function findFrontier(
  fit: PotentialFit,
  space: ParameterSpace,
  source: LikelihoodSource,
  depth: number,
  random: Random,
): Potential[] {
  const { setting } = space, likelihood = likelihoodOf(source, space), prior = priorFor(fit, setting);
  const known = logPosterior(likelihood, space, prior), possible = logPosterior(() => 0, space, prior);
  const start = space.positionOf(fit.potential), floor = known(start) - depth, { step } = climbOptions(setting, 1);
  const plateau = (position: number[]) => known(position) > floor ? 0 : -Infinity;
  const edge = outermost(randomWalk(plateau, start, { step: 2 * step, draws: 60 * start.length ** 2 }, random), space);
  return edge.filter((potential) => {
    const position = space.positionOf(potential), beyond = position.map((at, axis) => at + 0.3 * (at - start[axis]));
    return known(beyond) === -Infinity && possible(beyond) === 0 && known(position) > floor + 1;
  });
}

/** Samples further and further from the estimate, until reweighting covers the posterior and the bootstrap's refits. */
export async function widenPool(
  fit: PotentialFit,
  { source, state }: MonteCarloFit,
  problem: PotentialProblem,
  context: Context,
): Promise<Required<LikelihoodSource>> {
  const { setting, effort } = problem,
    space = new ParameterSpace(fit.candidate, setting),
    profiles: LikelihoodProfile[] = [];
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    const frontier = findFrontier(
      fit,
      space,
      source,
      effort < 0.25 ? DEPTHS.lean : DEPTHS.full,
      context.random("frontier"),
    );
    if (frontier.length === 0) break;
    const plans = frontier.map((potential) =>
      warmPlan(
        potential,
        setting,
        state,
        affordable(7e5 * effort, potential, setting, 80, Math.min(300 * effort, 2000)),
      )
    );
    const likelihood = likelihoodOf(source, space);
    const preview = () => {
      profiles[round] ??= profileOf(likelihood, space, fit.potential);
      return problem.show.profiles(profiles.filter(() => true));
    };
    const input = { setting, grid: source.pool.grid, plans };
    const runs = await context.map(runChains, input, plans.length, {
      stage: `Widening the likelihood, round ${round}`,
      preview,
    });
    const batches = runs.flatMap(({ tables, hasClumped }, i) => hasClumped ? [] : { potential: frontier[i], tables });
    source = { ...source, pool: addSamples(source.pool, batches) };
  }
  return source;
}
